import type { DeclarationId, Span } from './types.js';

/** A doc tag that nothing has read. Only the whole program shows whether it names an advice. */
export interface LooseTag {
  readonly name: string;
  readonly span: Span;
  /** Why it was not read. For the `mapped` result of a factory, `span` is that of the factory. */
  readonly obstacle: 'place' | 'case' | 'comment' | 'example' | 'mapped';
  /** The names of the decorators on the same declaration. */
  readonly beside: readonly string[];
}

/** One use of the type `Named`, `Value` or `Arg`. */
export interface Asking {
  readonly alias: 'Named' | 'Value' | 'Arg';
  /** The bean's name, the setting's key without its default, or the type of an `Arg`. */
  readonly name: string;
  readonly span: Span;
  /** An `unset` field has no decorator, and no code of its class gives it a value. */
  readonly place: 'field' | 'unset' | 'parameter' | 'result' | 'base' | 'nested' | 'other';
  /** The name of an `unset` field. */
  readonly field?: string;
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
