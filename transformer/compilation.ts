import type { Diagnostic } from './diagnostics/diagnostic.js';
import type { HostTraits } from './model/host.js';
import type { Facts, Model } from './model/program.js';
import type { Plan } from './plan/plan.js';
import type { ReadCache } from './read/cache.js';

/** What a project's `tsconfig.json` shows of whether other programs use it. */
export interface Offer {
  /** The option of that name, which overrules the rest. */
  readonly library?: boolean;
  readonly composite?: boolean;
  readonly declaration?: boolean;
  /** `outDir` and `declarationDir`. */
  readonly outputFolders?: readonly string[];
  /** The files that it includes. */
  readonly roots: readonly string[];
  /** The source files of the projects that it refers to. */
  readonly referenced?: ReadonlySet<string>;
}

export interface CompileOptions {
  /** The folder of the project's `tsconfig.json`. */
  readonly projectFolder: string;
  /** How generated imports name a file: as it is emitted (`./a.js`), or as it is on disk (`./a.ts`). */
  readonly importExtension: 'emitted' | 'source';
  /** Where the host will find a source file, if it follows links. Generated imports lead from place to place. */
  readonly placeOf?: (file: string) => string;
  readonly host?: HostTraits;
  /** Whether other programs may import the output, which then carries what their plans need. */
  readonly library?: boolean;
  /** Absent where no other program can use this one. */
  readonly offer?: Offer;
  /** Whether warnings that are not silenced are errors. */
  readonly strict?: boolean;
  /** What the host has found wrong with the project's options. */
  readonly faults?: readonly Diagnostic[];
  readonly readCache?: ReadCache;
}

/** A file's text after Prewire's edits. It is still TypeScript, to be transpiled but not type-checked. */
export interface EditedFile {
  readonly code: string;
  /** A version 3 source map to the user's text. Its one source is the file's absolute path. */
  map(): { version: 3; sources: string[]; sourcesContent: string[]; names: string[]; mappings: string };
}

export interface Compilation {
  /** Prewire's own, sorted by place. TypeScript's are the host's to add. */
  readonly diagnostics: readonly Diagnostic[];
  readonly model: Model;
  /** Also there when the build fails, as far as they could be made. */
  readonly plans: readonly Plan[];
  /** Scanned files that the program lacks. Where there are any, add them as roots and compile again. */
  readonly missingFiles: readonly string[];
  /** Folders, watched recursively, in which a new or deleted file can change the result. */
  readonly scannedFolders: readonly string[];
  /** The metadata files of the libraries in use, for a watch to observe. */
  readonly libraryFiles: readonly string[];
  /** What a library's metadata holds: the facts of the project's own source files. */
  facts(): Facts;
  /** `undefined` for a file that needs no edits. Only to be called when there are no errors. */
  edit(file: string): EditedFile | undefined;
}
