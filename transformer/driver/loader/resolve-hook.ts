import type { ResolveFnOutput, ResolveHookContext } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isSourceName } from '../files.js';
import { findFile, resolveImport } from '../modules/resolve.js';
import type { CompilerOptions } from '../project/project.js';

/** The path of a URL that names a TypeScript file. */
export function typeScriptPath(url: string | undefined): string | undefined {
  const file = url?.startsWith('file:') ? fileURLToPath(url) : undefined;
  return file && isSourceName(file) ? file : undefined;
}

/** Resolves an import in a TypeScript file as the compiler did. `undefined` leaves it to Node. */
export function resolveFromSource(
  specifier: string,
  { parentURL }: ResolveHookContext,
  options: CompilerOptions,
): ResolveFnOutput | undefined {
  const importer = typeScriptPath(parentURL);
  const [, path = specifier, query = ''] = /^(\..*?)(\?.*)$/.exec(specifier) ?? [];
  const file = importer && resolveImport(path, importer, options);
  if (!file) return undefined;
  const url = pathToFileURL(file).href + query;
  // TypeScript lets JSON be imported without the attribute that Node asks for.
  return { url, shortCircuit: true, ...(file.endsWith('.json') ? { importAttributes: { type: 'json' } } : {}) };
}

/** Where Node ended at a missing `a.js`, as through `imports` in a `package.json`, finds `a.ts`. Else throws again. */
export function resolveAfterFailure(error: unknown): ResolveFnOutput {
  const { url } = error as { url?: unknown };
  const file = String(url).startsWith('file:') ? findFile(fileURLToPath(String(url))) : undefined;
  if (!file || !isSourceName(file)) throw error;
  return { url: pathToFileURL(file).href, shortCircuit: true };
}
