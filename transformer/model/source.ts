import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { BodyCall } from './body-calls.js';
import type { Declaration } from './declarations.js';
import type { Flows } from './flows.js';
import type { ClassLayout } from './layout.js';
import type { Asking, LooseTag } from './ledger.js';
import type { ModuleFacts } from './modules.js';
import type { ContextCall, Lookup, Silence } from './program.js';
import type { DeclarationId, Range } from './types.js';

/** A decorator to remove. Its options may move into a static method of the class. */
export interface Erasure extends Range {
  readonly replacement: string;
  readonly keep?: { readonly range: Range; readonly holder: string; readonly id: DeclarationId };
}

/** The argument of a look-up, and the key that the compiled call passes. */
export interface LookupKey extends Range {
  readonly key: string;
  /** Why the argument stays: to be evaluated, or to be passed along with the key. Otherwise the key replaces it. */
  readonly kept?: 'effects' | 'value' | 'optional-value';
}

/** All that was read from one source file. It refers to other source files by id only. */
export interface SourceModel {
  readonly file: string;
  readonly text: string;
  /** Where generated imports go: after the file's leading ones, whose side effects come first. */
  readonly importsAt: number;
  readonly module: ModuleFacts;
  readonly declarations: readonly Declaration[];
  /** What it needs of declaration files, with their bases. */
  readonly foreign: readonly Declaration[];
  readonly advices: readonly DeclarationId[];
  readonly contexts: readonly ContextCall[];
  readonly lookups: readonly Lookup[];
  readonly bodyCalls: readonly BodyCall[];
  readonly looseTags: readonly LooseTag[];
  readonly askings: readonly Asking[];
  readonly silences: readonly Silence[];
  readonly diagnostics: readonly Diagnostic[];
  readonly layouts: ReadonlyMap<DeclarationId, ClassLayout>;
  readonly erasures: readonly Erasure[];
  readonly keys: readonly LookupKey[];
  /** Added once the file has been read. */
  readonly flows?: Flows;
  /** Whether it was read from the bodies of other files' functions, so that any edit may outdate it. */
  readonly volatile: boolean;
}
