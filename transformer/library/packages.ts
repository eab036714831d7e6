import { readFileSync, realpathSync, statSync, type Stats } from 'node:fs';
import { posix } from 'node:path';
import { joinPath } from '../model/paths.js';
import { isRecord } from './format.js';

/** A folder with a `package.json` that has a name. */
export interface Package {
  readonly name: string;
  readonly version?: string;
  readonly folder: string;
}

/** Answers questions about the packages on disk as they are now. Make a new one for each build. */
export interface Packages {
  /** The package that a folder lies in. */
  around(folder: string): Package | undefined;
  /** The real folder of the package that code in `from` gets by this name. */
  resolve(name: string, from: string): string | undefined;
}

export function packagesOnDisk(): Packages {
  const known = new Map<string, Package | undefined>();

  function around(folder: string): Package | undefined {
    if (!known.has(folder)) {
      const parent = parentInPackage(folder);
      known.set(folder, readPackage(folder) ?? (parent === undefined ? undefined : around(parent)));
    }
    return known.get(folder);
  }

  function resolve(name: string, from: string): string | undefined {
    for (let folder = from; ; folder = posix.dirname(folder)) {
      const installed = joinPath(folder, 'node_modules', name);
      if (stat(installed)?.isDirectory()) return realPath(installed);
      const enclosing = around(folder);
      if (enclosing?.name === name) return enclosing.folder;
      if (isTop(folder)) return undefined;
    }
  }

  return { around, resolve };
}

/** The folder above, unless that leaves an installed package or the file system. */
export function parentInPackage(folder: string): string | undefined {
  const parent = posix.dirname(folder);
  return isTop(folder) || posix.basename(parent) === 'node_modules' ? undefined : parent;
}

/** With symbolic links followed and forward slashes; unchanged where there is no such file. */
export function realPath(path: string): string {
  try {
    return realpathSync(path).replaceAll('\\', '/');
  } catch {
    return path;
  }
}

/** `undefined` for whatever cannot be reached. */
export function stat(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Also true of a Windows drive, `C:`. */
function isTop(folder: string): boolean {
  return folder === '/' || !folder.includes('/');
}

function readPackage(folder: string): Package | undefined {
  const file = joinPath(folder, 'package.json');
  if (!stat(file)) return undefined;
  try {
    const manifest: unknown = JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, ''));
    if (!isRecord(manifest) || typeof manifest.name !== 'string') return undefined;
    // A package installed under an alias is found by the alias.
    const name = /\/node_modules\/((?:@[^/]+\/)?[^/]+)$/.exec(folder)?.[1] ?? manifest.name;
    return { name, version: typeof manifest.version === 'string' ? manifest.version : undefined, folder };
  } catch {
    return undefined;
  }
}
