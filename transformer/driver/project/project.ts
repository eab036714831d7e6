import type { Compilation, CompileOptions } from '../../compilation.js';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Compiler } from '../../read/compiler.js';
import type { Described, Reference } from '../compilers/references.js';
import type { ProjectPlace } from '../config/tsconfig.js';
import type { Inputs } from './disk.js';

export interface ProjectOptions extends ProjectPlace {
  /** Files to compile even if the `tsconfig.json` does not include them. */
  readonly entries?: readonly string[];
  readonly importExtension: CompileOptions['importExtension'];
  readonly host?: CompileOptions['host'];
}

/** The result of compiling a project as it stood at one moment. */
export interface Build {
  /** Absent where the project cannot be read: its `tsconfig.json` is missing or broken, or it has syntax errors. */
  readonly compilation?: Compilation;
  /** The compiler that read the project, there with `compilation`. It answers until the next build or `close()`. */
  readonly compiler?: Compiler;
  /** Of a solution's several programs, the compiler of the one that holds a file. Otherwise `compiler`. */
  compilerOf(file: string): Compiler | undefined;
  /** What the names in a file's decorated signatures stand for. Answers for as long as `compiler` does. */
  describe(file: string, references: readonly Reference[]): readonly Described[];
  /** Those faults, or else Prewire's diagnostics. */
  readonly diagnostics: readonly Diagnostic[];
  /** TypeScript's own errors. Computed on the first call, and after an edit only for the files that it can affect. */
  typeErrors(): readonly Diagnostic[];
  /** The `tsconfig.json` in use, and the compiler options that decide how its files are transpiled, as JSON spells them. */
  readonly tsconfig?: { readonly file: string; readonly compilerOptions: CompilerOptions };
  /** The TypeScript source files of the program. */
  readonly files: ReadonlySet<string>;
  /** The path by which `files` has a file that a tool names in its own way, such as with its links resolved. */
  spellingOf(path: string): string | undefined;
  /** The files that the `tsconfig.json` includes, so that none of them changes anything as an entry. None for a solution. */
  readonly included: readonly string[];
  readonly inputs: Inputs;
  /** What a watch must observe. Folders are watched recursively. Also filled in where the build fails. */
  readonly watch: { readonly files: readonly string[]; readonly folders: readonly string[] };
}

/** A project on disk, on whichever compiler suits it. It keeps what it can from one build to the next. */
export interface Project {
  /** Builds, or returns the very same `Build` if nothing has changed. Bad input gives diagnostics, never a throw. */
  build(): Build;
  /** Looks on disk for edited, new and deleted files, and returns whether the next `build()` has work to do. */
  refresh(): boolean;
  /** Adds an entry. */
  include(file: string): void;
  close(): void;
}

/** The options of a `tsconfig.json`, as JSON spells them. */
export type CompilerOptions = Readonly<Record<string, unknown>>;
