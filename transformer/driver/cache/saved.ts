import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { readText, realPath, statOf } from '../files.js';
import type { ModuleSource } from '../modules/source.js';
import { isSettled, listFiles, stampOf } from '../project/disk.js';
import type { CompilerOptions } from '../project/project.js';
import { digestOf } from './store.js';

/** A build as plain data, for a process that has no compiler. */
export interface SavedBuild {
  readonly diagnostics: readonly Diagnostic[];
  readonly options: CompilerOptions;
  /** Each source file of the program. None where the build has errors. */
  readonly sources: readonly ModuleSource[];
  /** The entries that would all have given this very build. */
  readonly included: readonly string[];
  readonly inputs: SavedInputs;
}

/** All that a build rests on. */
export interface SavedInputs {
  /** A file whose stamp differs, or is `null`, is judged by its digest. */
  readonly files: readonly (readonly [file: string, stamp: string | null, digest: string | null])[];
  readonly folders: readonly string[];
  /** The source of `Inputs.names`. */
  readonly names: string;
  readonly listing: string;
}

/** Notes the state of some files and folders as it is now. */
export function noteInputs(files: Iterable<string>, folders: readonly string[], names: RegExp): SavedInputs {
  const now = Date.now();
  return {
    files: [...files].map((file) => {
      const stats = statOf(file);
      return [file, isSettled(stats, now) ? stampOf(stats) : null, contentOf(file)];
    }),
    folders,
    names: names.source,
    listing: listingOf(folders, names),
  };
}

export function isCurrent({ files, folders, names, listing }: SavedInputs): boolean {
  return (
    files.every(([file, stamp, digest]) => stamp === stampOf(statOf(file)) || digest === contentOf(file)) &&
    listing === listingOf(folders, new RegExp(names))
  );
}

function contentOf(file: string): string | null {
  const text = readText(file);
  return text === undefined ? null : digestOf(text);
}

/** With the places of the folders, since a link that leads elsewhere changes the imports that a plan gets. */
function listingOf(folders: readonly string[], names: RegExp): string {
  return digestOf([...folders.map(realPath), ...listFiles({ folders, names }).toSorted()].join('\0'));
}
