/** All that Prewire uses of Node beyond its documented API. The tests run it on Node 20, 22, 24 and 26. */
import Module, { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { packageType } from './files.js';

type Resolve = (request: string, parent: { readonly filename?: string } | undefined, ...rest: unknown[]) => string;

const internals = Module as unknown as {
  _resolveFilename: Resolve;
  _load(file: string, parent: null, isMain: true): unknown;
};

/** Has `require` take the CommonJS for files with these extensions from `compile`. */
export function compileRequired(extensions: readonly string[], compile: (file: string) => string): void {
  for (const extension of extensions) {
    createRequire(import.meta.url).extensions[extension] = (module, file) =>
      (module as unknown as { _compile(code: string, file: string): unknown })._compile(compile(file), file);
  }
}

/** Puts `resolve` before the resolver of `require`, which it is given as `next`. */
export function resolveRequired(
  resolve: (request: string, importer: string | undefined, next: (request: string) => string) => string,
): void {
  const next = internals._resolveFilename.bind(internals);
  internals._resolveFilename = (request, parent, ...rest) =>
    resolve(request, parent?.filename, (other) => next(other, parent, ...rest));
}

/** Requires a file, and makes it `require.main`. */
export function requireAsMain(file: string): unknown {
  return internals._load(file, null, true);
}

/** Starts a file as Node starts the one on its command line. */
export function runAsMain(file: string): void {
  // Outside a package of ES modules, Node 20 would require an `.mts` file.
  const isMisread = file.endsWith('.mts') && !('registerHooks' in Module) && packageType(file) !== 'module';
  if (isMisread) void import(pathToFileURL(file).href);
  else Module.runMain(file);
}
