import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import { foldersUpFrom, readJson } from '../files.js';
import { classicEngine, type Dialect, type ParsedFiles } from './classic-engine.js';
import { ConfigRefused, type Engine } from './engine.js';
import { loadNativeModules } from './native-api.js';
import { nativeEngine } from './native-engine.js';

/** For Prewire's own tests. */
export interface EngineOptions {
  /** The folder of a TypeScript package, to be taken for the one that the project has installed. */
  readonly installed?: string;
  /** Lets many small projects share TypeScript 6's parsed library files. */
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
  const manifest = options.installed ? join(options.installed, 'package.json') : installedManifest(folder);
  const version = String((manifest && readJson(manifest)?.['version']) ?? '');
  const major = Number.parseInt(version);
  const classic = (dialect: Dialect, ...warnings: Diagnostic[]): Choice => ({
    open: () => classicEngine(createRequire(import.meta.url)('typescript'), dialect, options.parsedFiles ?? new Map()),
    warnings,
  });
  const instead = (dialect: Dialect, cause: 'version' | 'tsconfig' | 'failure', reason = '') =>
    classic(dialect, report('compiler-fallback', undefined, { version, cause, reason }));

  if (!manifest || Number.isNaN(major)) return classic('unknown');
  if (major < 6) return classic('old');
  // A TypeScript 6 that no package.json asks for is Prewire's own, hoisted.
  if (major === 6) return classic(options.installed || asksForTypeScript(folder) ? 'current' : 'unknown');
  if (process.env['PREWIRE_TYPESCRIPT'] === '6') return classic('current');
  if (!knownVersions.test(version)) return instead('current', 'version');
  return {
    open: () => nativeEngine(loadNativeModules(manifest), folder),
    warnings: [],
    fallback(error) {
      const reason = (error instanceof Error ? error.message : String(error)).split('\n')[0];
      return error instanceof ConfigRefused
        ? instead('unknown', 'tsconfig', reason)
        : instead('current', 'failure', reason);
    },
  };
}

// Not `require.resolve`, which remembers its answers for longer than a watch may rely on them.
function installedManifest(folder: string): string | undefined {
  const found = foldersUpFrom(folder)
    .map((above) => join(above, 'node_modules/typescript/package.json'))
    .find(existsSync);
  return found && realpathSync(found);
}

function asksForTypeScript(folder: string): boolean {
  return foldersUpFrom(folder).some((above) => {
    const manifest = readJson(join(above, 'package.json'));
    return ['dependencies', 'devDependencies'].some((field) => 'typescript' in Object(manifest?.[field]));
  });
}
