import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Compiler } from '../../read/compiler.js';
import type { Described, Reference } from './references.js';

/** Compiler options as a compiler holds them: paths are absolute and enums are numbers. */
export type Options = Readonly<Record<string, unknown>>;

/** A `tsconfig.json` with all that it extends. */
export interface ParsedConfig {
  readonly fileNames: readonly string[];
  readonly options: Options;
  /** Each is a `tsconfig.json` or its folder. */
  readonly references: readonly string[];
  readonly errors: readonly Diagnostic[];
}

/** A program whose files are as they were when it was loaded. */
export interface Snapshot {
  readonly compiler: Compiler;
  /** Every file of the program, JavaScript and JSON included, but for TypeScript's own. */
  readonly files: readonly string[];
  syntaxErrors(files: readonly string[]): Diagnostic[];
  typeErrors(files: readonly string[]): Diagnostic[];
  /** Faults of the options, and of the program as a whole. */
  programErrors(): Diagnostic[];
  describe(references: readonly Reference[]): Described[];
  /** The same program after these files were edited. No file may have appeared or gone. This snapshot stays usable. */
  update(edited: readonly string[]): Snapshot;
  dispose(): void;
}

/** What a project needs from a version of TypeScript besides the reader's questions. */
export interface Engine {
  parseConfig(file: string): ParsedConfig;
  load(roots: readonly string[], options: Options): Snapshot;
  close(): void;
}

/** Thrown by TypeScript 7's engine for a `tsconfig.json` that an earlier version may still take. */
export class ConfigRefused extends Error {}
