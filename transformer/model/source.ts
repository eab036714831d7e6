import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Declaration } from './declarations.js';
import type { ContextCall, Lookup, Silence } from './program.js';
import type { DeclarationId, Range } from './types.js';

/** Where the parts of a method or a field stand in the text. */
export interface MemberLayout {
  readonly name: Range;
  readonly end: number;
  /** Present for a method with a default among its parameters. */
  readonly parameters?: readonly { readonly name: Range; readonly initializer?: Range }[];
}

/** Where the parts of a class stand in the text, and how other code can name it. */
export interface ClassLayout {
  /** Just after the opening brace. */
  readonly bodyStart: number;
  /** The expression that names the class in its own file, split at the dots. Absent for an anonymous class. */
  readonly local?: readonly string[];
  /** The export, and the properties that lead from it to the class. */
  readonly exported?: readonly string[];
  /** The block that holds it, for a class that is not at the top level. */
  readonly scope?: Range;
  /** Where the name of an anonymous `export default class` would stand. */
  readonly nameAt?: number;
  /** Where each `new.target` of its constructor ends. */
  readonly newTargets: readonly number[];
  /** Instance members by name, static ones as `static name`. */
  readonly members: ReadonlyMap<string, MemberLayout>;
}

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
