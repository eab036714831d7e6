import { realpathSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { isDeclarationName, isFile } from '../files.js';
import type { CompilerOptions } from '../project/project.js';

const sourcesOfOutput: Readonly<Record<string, readonly string[]>> = {
  '.js': ['.ts', '.tsx'],
  '.jsx': ['.tsx'],
  '.mjs': ['.mts'],
  '.cjs': ['.cts'],
};
const impliedExtensions = ['.ts', '.tsx', '.js', '.jsx'];

/**
 * Finds the file that a TypeScript import means where a JavaScript tool would not: `./a.js` for `a.ts`, a path with no
 * extension, a folder's index, a `paths` alias. Packages are left to the tool.
 */
export function resolveImport(specifier: string, importer: string, options: CompilerOptions): string | undefined {
  if (isAbsolute(specifier) || /^\.\.?(?:\/|$)/.test(specifier)) {
    const path = resolve(dirname(importer), specifier);
    return /(?:^|\/)\.{0,2}$/.test(specifier) ? findIndex(path) : findFile(path);
  }
  return resolveAlias(specifier, options);
}

/** Follows `paths` and `baseUrl`, which the project has made absolute. */
export function resolveAlias(specifier: string, options: CompilerOptions): string | undefined {
  if (specifier.startsWith('.') || specifier.includes('\0') || isAbsolute(specifier)) return undefined;
  for (const target of aliasTargets(specifier, (options.paths ?? {}) as Record<string, string[]>)) {
    const file = findFile(target);
    if (file) return file;
  }
  return typeof options.baseUrl === 'string' ? findFile(join(options.baseUrl, specifier)) : undefined;
}

/** As in TypeScript, an exact pattern wins, and then the one with the longest prefix. */
function aliasTargets(specifier: string, paths: Readonly<Record<string, readonly string[]>>): readonly string[] {
  if (Object.hasOwn(paths, specifier)) return paths[specifier]!;
  let best: { prefix: string; targets: string[] } | undefined;
  for (const [pattern, targets] of Object.entries(paths)) {
    const [prefix = '', suffix] = pattern.split('*');
    if (suffix === undefined || (best && best.prefix.length >= prefix.length)) continue;
    if (!specifier.startsWith(prefix) || !specifier.slice(prefix.length).endsWith(suffix)) continue;
    const middle = specifier.slice(prefix.length, specifier.length - suffix.length);
    best = { prefix, targets: targets.map((target) => target.replace('*', () => middle)) };
  }
  return best?.targets ?? [];
}

/** The real path of the code that `path` stands for. A source comes before a file that an earlier build left beside it. */
export function findFile(path: string): string | undefined {
  const extension = /\.[cm]?jsx?$/.exec(path)?.[0] ?? '';
  const stem = path.slice(0, path.length - extension.length);
  const sources = (sourcesOfOutput[extension] ?? []).map((source) => stem + source);
  return firstFile([...sources, path, ...impliedExtensions.map((implied) => path + implied)]) ?? findIndex(path);
}

function findIndex(folder: string): string | undefined {
  return firstFile(impliedExtensions.map((implied) => join(folder, `index${implied}`)));
}

function firstFile(candidates: readonly string[]): string | undefined {
  const file = candidates.find((candidate) => !isDeclarationName(candidate) && isFile(candidate));
  return file && realpathSync(file);
}

/** Through `imports` or `exports`, `require` may end at a missing `a.js`, which it names only in its message. */
export function sourceOfMissing(error: unknown): string | undefined {
  const missing = /^Cannot find module '(.+\.[cm]?js)'$/.exec((error as Error).message)?.[1];
  return missing && findFile(missing);
}
