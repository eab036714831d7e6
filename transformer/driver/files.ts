import { readFileSync, realpathSync, statSync, type Stats } from 'node:fs';
import { dirname, resolve } from 'node:path';

/** A path as the compilers spell it: absolute, with forward slashes. */
export function absolute(...parts: readonly string[]): string {
  const path = resolve(...parts);
  return process.platform === 'win32' ? path.replaceAll('\\', '/') : path;
}

/** With links resolved, as imports and bundlers resolve them, so that a file has one name. */
export function realPath(path: string): string {
  return absolute(statOf(path) ? realpathSync(path) : path);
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
  return file.includes('/node_modules/');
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

/** `undefined` for a `package.json` that is missing or broken. */
export function readJson(file: string): Readonly<Record<string, unknown>> | undefined {
  const text = readText(file);
  try {
    return text === undefined ? undefined : Object(JSON.parse(text));
  } catch {
    return undefined;
  }
}
