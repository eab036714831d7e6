import { readdirSync, readFileSync, realpathSync, statSync, type Dirent, type Stats } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { pathKey, spelled } from '../model/paths.js';

/** A path as the compilers spell it: absolute, with forward slashes. */
export function absolute(...parts: readonly string[]): string {
  return spelled(resolve(...parts));
}

/** With links resolved, as Node and bundlers resolve them. The last parts of the path need not exist. */
export function realPath(path: string): string {
  const parent = dirname(path);
  if (statOf(path)) return absolute(realpathSync(path));
  return parent === path ? absolute(path) : absolute(realPath(parent), basename(path));
}

/** Text that is equal for all paths of one file: through links, in another case, or by a drive that maps a share. */
export function identityOf(path: string): string {
  try {
    return pathKey(realpathSync.native(path));
  } catch {
    return pathKey(absolute(path));
  }
}

/** `undefined` for whatever cannot be reached. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

export function isInside(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith('/') ? folder : `${folder}/`);
}

export function isInstalled(file: string): boolean {
  return /[\\/]node_modules[\\/]/.test(file);
}

/** Whether a file holds TypeScript that is compiled, as opposed to declarations, JavaScript or JSON. */
export function isSourceName(file: string): boolean {
  return /\.([cm]?ts|tsx)$/.test(file) && !isDeclarationName(file);
}

/** Also true of declarations for other kinds of file, such as `styles.d.css.ts`. */
export function isDeclarationName(file: string): boolean {
  return /\.d\.([cm]ts|([^/\\]+\.)?ts)$/.test(file);
}

/** The folder itself, then each one above it. */
export function foldersUpFrom(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersUpFrom(parent)];
}

/** A file's text as TypeScript reads it: UTF-8 or UTF-16, without the byte-order mark. */
export function readText(file: string): string | undefined {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch {
    return undefined;
  }
  if (bytes[0] === 0xfe && bytes[1] === 0xff) bytes.subarray(0, bytes.length & ~1).swap16();
  const isWide = bytes[0] === 0xff && bytes[1] === 0xfe;
  return bytes.toString(isWide ? 'utf16le' : 'utf8').replace(/^\uFEFF/, '');
}

/** What a folder holds, but for what is hidden or installed. Nothing where it is gone, or not ours to read. */
export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !/^\.|^node_modules$/.test(name));
  } catch {
    return [];
  }
}

/** A folder's `package.json`. A broken one reads as empty: Node and npm have their own words for it. */
export function readManifest(folder: string): Readonly<Record<string, unknown>> | undefined {
  const text = readText(join(folder, 'package.json'));
  try {
    return text === undefined ? undefined : { ...JSON.parse(text) };
  } catch {
    return {};
  }
}

/** The real folder of the package that a file in `from` would import. `require.resolve` remembers for too long for a watch. */
export function packageFolder(name: string, from: string): string | undefined {
  const folders = foldersUpFrom(from).map((above) => join(above, 'node_modules', name));
  const found = folders.find((folder) => isFile(join(folder, 'package.json')));
  return found && realPath(found);
}

/** The `type` of the nearest `package.json`, by which Node decides what a `.js` file is. */
export function packageType(file: string): unknown {
  const folder = foldersUpFrom(dirname(file)).find((above) => isFile(join(above, 'package.json')));
  return folder && readManifest(folder)?.['type'];
}
