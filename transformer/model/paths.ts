import { posix } from 'node:path';

/**
 * A path as the compiler spells it: with forward slashes and, on Windows, a capital drive letter and no `\\?\` prefix.
 * The model knows files by such paths.
 */
export function spelled(path: string, platform: NodeJS.Platform = process.platform): string {
  if (platform !== 'win32') return path;
  return path
    .replaceAll('\\', '/')
    .replace(/^\/\/[?.]\/(UNC\/)?/i, (_, isShare) => (isShare ? '//' : ''))
    .replace(/^[a-z](?=:)/, (drive) => drive.toUpperCase());
}

/** Text that is equal for two spellings of one real path. */
export function pathKey(path: string, platform: NodeJS.Platform = process.platform): string {
  return platform === 'win32' ? spelled(path, platform).toLowerCase() : path;
}

/** Joins paths that are `spelled`. Unlike `posix.join`, it keeps the two slashes that start the path of a share. */
export function joinPath(first: string, ...rest: readonly string[]): string {
  return (/^\/\/[^/]/.test(first) ? '/' : '') + posix.join(first, ...rest);
}

/** How a module imports a file. Between two drives or shares there is no relative way. */
export function specifierOf(file: string, importer: string): string {
  const rootOf = (path: string) => /^(?:[A-Za-z]:|\/\/[^/]+\/[^/]+)?/.exec(path)![0].toLowerCase();
  if (rootOf(file) !== rootOf(importer)) return file;
  const below = (path: string) => path.slice(rootOf(path).length);
  const way = posix.relative(posix.dirname(below(importer)), below(file));
  return way.startsWith('../') ? way : `./${way}`;
}
