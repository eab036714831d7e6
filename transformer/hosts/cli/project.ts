import { dirname, resolve } from 'node:path';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { isSourceName } from '../../driver/files.js';
import { findFile } from '../../driver/modules/resolve.js';
import { openProject } from '../../driver/project/open.js';
import type { Build, Project } from '../../driver/project/project.js';
import { UsageError, type Invocation } from './command.js';

/** The real path of the entry that the user named. */
export function findEntry(name: string): string {
  const file = findFile(resolve(name));
  if (file && isSourceName(file)) return file;
  if (file) throw new UsageError(`${name} is not TypeScript. The entry is a .ts, .tsx, .mts or .cts file.`);
  throw new UsageError(`cannot find the entry ${name} from ${process.cwd()}.`);
}

/** The project of `-p`, or else the nearest one to the entry, or to the working folder. */
export function projectOf({ tsconfig, flags }: Invocation, entry?: string): Project {
  const from = entry ? dirname(entry) : process.cwd();
  const host = { keepsNames: flags.minify ? 'decorated' : 'all' } as const;
  return openProject({ tsconfig, from, entries: entry ? [entry] : [], importExtension: 'source', host });
}

/** TypeScript's errors and then Prewire's diagnostics. */
export function allDiagnostics(build: Build): readonly Diagnostic[] {
  return build.compilation ? [...build.typeErrors(), ...build.diagnostics] : build.diagnostics;
}
