import type { DeclarationId, Span } from './types.js';

/** A doc tag that nothing has read. Only the whole program shows whether it names an advice. */
export interface LooseTag {
  readonly name: string;
  readonly span: Span;
  /** Why it was not read: where it stands, a small first letter, a comment that opens with one star, or a factory's mapped result, at which `span` then points. */
  readonly obstacle: 'place' | 'case' | 'comment' | 'mapped';
  /** The names of the decorators on the same declaration. */
  readonly beside: readonly string[];
}

/** One use of the type `Named` or `Value`. */
export interface Asking {
  readonly alias: 'Named' | 'Value';
  /** The bean's name, or the setting's key without its default. */
  readonly name: string;
  readonly span: Span;
  readonly place: 'field' | 'parameter' | 'result' | 'nested' | 'other';
  /** The class that it stands in. */
  readonly holder?: { readonly id: DeclarationId };
}

/** What it takes, beside the plans, to tell whether each annotation of the source has an effect. */
export interface Ledger {
  readonly askings: readonly Asking[];
  /** The declarations that other programs can import, and whose plans may use them. */
  readonly offered: ReadonlySet<DeclarationId>;
  /** The source files that hold tests. */
  readonly tests: ReadonlySet<string>;
  /** The source files that a scan leaves out by a `!` pattern. */
  readonly excluded: ReadonlySet<string>;
}
