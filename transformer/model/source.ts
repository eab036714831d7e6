import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Declaration } from './declarations.js';
import type { ClassLayout } from './layout.js';
import type { ContextCall, Lookup, Silence } from './program.js';
import type { DeclarationId, Range } from './types.js';

/** A decorator to remove. Its options may move into a static method of the class. */
export interface Erasure extends Range {
  readonly replacement: string;
  readonly keep?: { readonly range: Range; readonly holder: string; readonly id: DeclarationId };
}

/** All that was read from one source file. It refers to other source files by id only. */
export interface SourceModel {
  readonly file: string;
  readonly text: string;
  /** Where generated imports go: after the file's leading ones, whose side effects come first. */
  readonly importsAt: number;
  readonly declarations: readonly Declaration[];
  /** What it needs of declaration files, with their bases. */
  readonly foreign: readonly Declaration[];
  readonly advices: readonly DeclarationId[];
  readonly contexts: readonly ContextCall[];
  readonly lookups: readonly Lookup[];
  readonly silences: readonly Silence[];
  readonly diagnostics: readonly Diagnostic[];
  readonly layouts: ReadonlyMap<DeclarationId, ClassLayout>;
  readonly erasures: readonly Erasure[];
  /** The arguments of look-ups, and the keys that replace them. */
  readonly keys: readonly (Range & { readonly key: string })[];
  /** Whether it was read from the bodies of other files' functions, so that any edit may outdate it. */
  readonly volatile: boolean;
}
