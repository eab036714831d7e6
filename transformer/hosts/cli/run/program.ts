import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { installLoader } from '../../../driver/loader/install.js';
import { compileOnDemand } from '../../../driver/loader/on-demand.js';
import type { ModuleSource } from '../../../driver/modules/source.js';
import { runAsMain } from '../../../driver/node-internals.js';
import { spelled } from '../../../model/paths.js';
// The loader would require this on demand, which finds no ES module in the archives of Yarn's Plug'n'Play.
import '../../../driver/loader/node-module.js';

/** A program that has passed its checks. Plain data, so that a watch can send it to a new process. */
export interface CheckedProgram {
  readonly entry: string;
  readonly args: readonly string[];
  readonly tsconfig: string | undefined;
  readonly sources: readonly ModuleSource[];
}

/**
 * Makes this process the program's own. With nothing in between, signals, standard input and the exit code need no
 * forwarding, and each module keeps its place on disk.
 */
export function startProgram({ entry, args, tsconfig, sources }: CheckedProgram): void {
  const checked = new Map(sources.map((source) => [source.file, source]));
  // For a file that the program imports by a computed name.
  const compile = compileOnDemand(tsconfig, { warn: false });
  installLoader((file) => checked.get(spelled(file)) ?? compile(file));

  process.argv = [process.execPath, entry, ...args];
  // `fork` and `cluster` hand these on, so that the program's children can load its source too.
  const register = pathToFileURL(createRequire(import.meta.url).resolve('prewire/register'));
  if (tsconfig) register.searchParams.set('tsconfig', tsconfig);
  process.execArgv.push('--import', register.href);

  // On a fresh stack, so that what the program throws is not taken for a crash of the command.
  setImmediate(() => runAsMain(entry));
}
