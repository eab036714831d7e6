import { createRequire } from 'node:module';
import { join } from 'node:path';
import { configCandidates, readWrittenConfig } from '../../driver/config/tsconfig.js';
import { isFile, isInstalled, isSourceName } from '../../driver/files.js';
import { resolveImport, sourceOfMissing } from '../../driver/modules/resolve.js';
import { perProcess } from '../../driver/per-process.js';
import type { CompilerOptions } from '../../driver/project/project.js';

interface ResolverOptions {
  readonly basedir: string;
  readonly rootDir?: string;
  defaultResolver(request: string, options: ResolverOptions): string;
}

/** Resolves an import as TypeScript does where Jest would not: `./a.js` for `a.ts`, and the aliases of `paths`. */
export function sync(request: string, options: ResolverOptions): string {
  const { basedir, rootDir, defaultResolver } = options;
  if (isInstalled(`${basedir}/`)) return defaultResolver(request, options);
  const found = resolveImport(request, join(basedir, 'importer.ts'), aliasesAt(rootDir ?? basedir, basedir));
  try {
    return defaultResolver(found && (isSourceName(found) || !request.startsWith('.')) ? found : request, options);
  } catch (error) {
    // Through `imports` in a package.json, the source may stand for a `.js` file that was never built.
    const source = request.startsWith('#') && importedSource(request, basedir);
    if (source) return source;
    throw error;
  }
}

/** Jest resolves in its main process too, which must not wait for a compiler. */
function aliasesAt(...folders: readonly string[]): CompilerOptions {
  const known = perProcess('jest aliases', () => new Map<string, CompilerOptions>());
  const key = folders.join('\0');
  if (!known.has(key)) {
    const config = folders.flatMap((from) => configCandidates({ from })).find(isFile);
    known.set(key, config ? readWrittenConfig(config).aliases : {});
  }
  return known.get(key)!;
}

function importedSource(request: string, from: string): string | undefined {
  try {
    return createRequire(join(from, 'importer.ts')).resolve(request);
  } catch (error) {
    return sourceOfMissing(error);
  }
}
