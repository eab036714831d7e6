import { join } from 'node:path';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import { foldersUpFrom, packageFolder, readManifest } from '../files.js';
import { otherRuntime } from '../runtimes.js';
import { loadTypeScript } from '../typescript-internals.js';
import { classicEngine, type Dialect, type ParsedFiles } from './classic-engine.js';
import { ConfigRefused, type Engine } from './engine.js';
import { loadNativeModules } from './native-api.js';
import { nativeEngine } from './native-engine.js';

export interface EngineOptions {
  /** Only TypeScript 6 can emit for us, and 7 numbers its options differently. */
  readonly needsClassic?: boolean;
  /** For tests: the folder of a TypeScript package, to be taken for the one that the project has installed. */
  readonly installed?: string;
  /** For tests: lets many small projects share TypeScript 6's parsed library files. */
  readonly parsedFiles?: ParsedFiles;
}

/** The engine to try, and what to tell the user about the choice. */
export interface Choice {
  open(): Engine;
  readonly warnings: readonly Diagnostic[];
  /** What to use if this engine throws. TypeScript 6 has nothing behind it. */
  readonly fallback?: (error: unknown) => Choice;
}

/** TypeScript 7's API may change with each minor version. */
const knownVersions = /^7\.1\.\d+$/;

/** Chooses the project's TypeScript 7 where it has one that we know, and otherwise Prewire's own TypeScript 6. */
export function chooseEngine(folder: string, options: EngineOptions): Choice {
  const installed = options.installed ?? packageFolder('typescript', folder);
  const version = String((installed && readManifest(installed)?.['version']) ?? '');
  const major = Number.parseInt(version);
  const classic = (dialect: Dialect, ...warnings: Diagnostic[]): Choice => ({
    open: () => classicEngine(loadTypeScript(), dialect, options.parsedFiles ?? new Map()),
    warnings,
  });
  const instead = (dialect: Dialect, cause: 'version' | 'tsconfig' | 'failure', reason = '') =>
    classic(dialect, report('compiler-fallback', undefined, { version, cause, reason }));

  if (!installed || Number.isNaN(major)) return classic('unknown');
  if (major < 6) return classic('old');
  // A TypeScript 6 that no package.json asks for is Prewire's own, hoisted.
  if (major === 6) return classic(options.installed || asksForTypeScript(folder) ? 'current' : 'unknown');
  // TypeScript 7's API reads its process through a handle that only Node has.
  if (options.needsClassic || otherRuntime() || process.env['PREWIRE_TYPESCRIPT'] === '6') return classic('current');
  if (!knownVersions.test(version)) return instead('current', 'version');
  return {
    open: () => nativeEngine(loadNativeModules(join(installed, 'package.json')), folder),
    warnings: [],
    fallback(error) {
      const reason = (error instanceof Error ? error.message : String(error)).split('\n')[0];
      return error instanceof ConfigRefused
        ? instead('unknown', 'tsconfig', reason)
        : instead('current', 'failure', reason);
    },
  };
}

function asksForTypeScript(folder: string): boolean {
  return foldersUpFrom(folder).some((above) => {
    const manifest = readManifest(above);
    return ['dependencies', 'devDependencies'].some((field) => 'typescript' in Object(manifest?.[field]));
  });
}
