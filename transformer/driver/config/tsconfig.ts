import { evaluate, parse, type ValueNode } from '@humanwhocodes/momoa';
import { createRequire } from 'node:module';
import { dirname, isAbsolute } from 'node:path';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { Span } from '../../model/types.js';
import { readPrewireOptions, type PrewireOptions } from '../../project-options.js';
import { absolute, foldersUpFrom, isFile, readManifest, readText, realPath, statOf } from '../files.js';

export type Aliases = { readonly paths?: Readonly<Record<string, readonly string[]>>; readonly baseUrl?: string };

/** What a `tsconfig.json` says in so many words. The compilers tell neither this nor which files they read for it. */
export interface WrittenConfig {
  /** The text of the file and of each that it extends; `undefined` for one that is missing. */
  readonly texts: ReadonlyMap<string, string | undefined>;
  readonly compilerOptions: Readonly<Record<string, unknown>>;
  /** Its `paths` and `baseUrl`, made absolute. */
  readonly aliases: Aliases;
  readonly prewire: PrewireOptions;
  /** The folders below which a new file may join the project. */
  readonly folders: readonly string[];
  readonly errors: readonly Diagnostic[];
}

/** The file that a path to a `tsconfig.json`, or to its folder, stands for. */
export function configFileAt(path: string): string {
  const isFolder = statOf(path)?.isDirectory() ?? !path.endsWith('.json');
  return realPath(isFolder ? absolute(path, 'tsconfig.json') : path);
}

/** Where to look for a project. */
export interface ProjectPlace {
  /** A `tsconfig.json`, or its folder. Default: the nearest one at or above `from`. */
  readonly tsconfig?: string;
  /** A folder. */
  readonly from: string;
}

/** The places where the project's `tsconfig.json` may be, best first. */
export function configCandidates({ tsconfig, from }: ProjectPlace): string[] {
  if (tsconfig !== undefined) return [configFileAt(absolute(from, tsconfig))];
  return foldersUpFrom(realPath(from)).map((folder) => absolute(folder, 'tsconfig.json'));
}

/** The report that none of those places has one. */
export function missingConfig(place: ProjectPlace): Diagnostic {
  const searched = place.tsconfig === undefined;
  const path = searched ? absolute(place.from) : configCandidates(place)[0]!;
  return report('missing-tsconfig', undefined, { path, searched });
}

/** Reads a `tsconfig.json` and all that it extends. Of its faults, only broken JSON and those in `"prewire"` are reported here. */
export function readWrittenConfig(file: string): WrittenConfig {
  const texts = new Map<string, string | undefined>();
  const errors: Diagnostic[] = [];
  const compilerOptions: Record<string, unknown> = {};
  const prewire: PrewireOptions = {};
  let folders: string[] | undefined;
  let listsFiles = false;
  /** For each compiler option, the file that sets it. */
  const setters = new Map<string, string>();
  const pathIn = (base: string, path: string) =>
    absolute(
      base,
      path.replace('${configDir}', () => dirname(file)),
    );

  function read(current: string, below: readonly string[]): void {
    const text = readText(current);
    const isNew = !texts.has(current);
    texts.set(current, text);
    if (text === undefined || below.includes(current)) return;
    const tree = parseConfig(text);
    if ('problem' in tree) {
      errors.push(report('broken-tsconfig', spanIn(current, text, tree.offset, 1), tree));
      return;
    }
    const json = evaluate(tree) as Record<string, unknown>;
    for (const base of strings(json['extends'])) read(extendedFile(current, base), [...below, current]);
    Object.assign(compilerOptions, json['compilerOptions']);
    for (const name of Object.keys(Object(json['compilerOptions']))) setters.set(name, current);
    const own = readPrewireOptions(json['prewire'], (...path) => spanOfSetting(current, ...path));
    Object.assign(prewire, own.options);
    if (isNew) errors.push(...own.faults);
    listsFiles ||= Array.isArray(json['files']);
    if (Array.isArray(json['include'])) {
      folders = strings(json['include']).map((pattern) => fixedPart(pathIn(dirname(current), pattern)));
    }
  }

  read(file, []);
  const folderOf = (option: string) => dirname(setters.get(option) ?? file);
  const [baseUrl] = strings(compilerOptions['baseUrl']).map((path) => pathIn(folderOf('baseUrl'), path));
  const paths = Object.entries(Object(compilerOptions['paths'])).map(
    ([alias, targets]) => [alias, strings(targets).map((path) => pathIn(baseUrl ?? folderOf('paths'), path))] as const,
  );
  const aliases = { ...(baseUrl && { baseUrl }), ...(paths.length > 0 && { paths: Object.fromEntries(paths) }) };
  return { texts, compilerOptions, aliases, prewire, folders: folders ?? (listsFiles ? [] : [dirname(file)]), errors };
}

/** The place of a value in a `tsconfig.json`, or else the start of the file. */
export function spanOfSetting(file: string, ...path: (string | number)[]): Span {
  const text = readText(file) ?? '';
  const tree = parseConfig(text);
  const top = 'problem' in tree ? undefined : tree;
  const range = path.reduce(childOf, top)?.range;
  return range ? spanIn(file, text, range[0], range[1] - range[0]) : spanIn(file, text, top?.range?.[0] ?? 0, 1);
}

function childOf(node: ValueNode | undefined, key: string | number): ValueNode | undefined {
  if (node?.type === 'Array') return node.elements[Number(key)]?.value;
  return node?.type === 'Object' ? node.members.findLast(({ name }) => evaluate(name) === key)?.value : undefined;
}

function parseConfig(text: string): ValueNode | { readonly problem: string; readonly offset: number } {
  try {
    // TypeScript takes a file with nothing but comments for an empty object.
    const isEmpty = text.replace(/\/\/.*|\/\*[^]*?\*\//g, '').trim() === '';
    const { body } = parse(isEmpty ? '{}' : text, { mode: 'jsonc', allowTrailingCommas: true, ranges: true });
    return body.type === 'Object' ? body : { problem: 'it must hold an object', offset: body.range![0] };
  } catch (error) {
    const { message, offset = 0 } = error as { message: string; offset?: number };
    return { problem: message.replace(/\.? \(\d+:\d+\)$/, '').replace(/^./, (first) => first.toLowerCase()), offset };
  }
}

function spanIn(file: string, text: string, start: number, length: number): Span {
  const lines = text.slice(0, start).split(/\r\n?|\n/);
  const end = Math.min(start + length, text.length);
  return { file, start, end, line: lines.length, column: lines.at(-1)!.length + 1 };
}

function strings(value: unknown): string[] {
  return [value].flat().filter((item) => typeof item === 'string');
}

/** The folder part of a pattern, up to its first wildcard. A pattern that names one file gives that file. */
export function fixedPart(pattern: string): string {
  return pattern.replace(/\/[^/]*[*?].*$/, '') || '/';
}

function extendedFile(from: string, specifier: string): string {
  if (specifier.startsWith('.') || isAbsolute(specifier)) {
    const path = absolute(dirname(from), specifier);
    return isFile(path) || path.endsWith('.json') ? path : `${path}.json`;
  }
  const places = foldersUpFrom(dirname(from)).map((folder) => absolute(folder, 'node_modules', specifier));
  const inPackage = (path: string) => String(readManifest(path)?.['tsconfig'] ?? 'tsconfig.json');
  const found =
    exportedJson(from, specifier) ??
    places.flatMap((path) => [path, `${path}.json`, absolute(path, inPackage(path))]).find(isFile);
  return realPath(found ?? places[0]!);
}

function exportedJson(from: string, specifier: string): string | undefined {
  try {
    const file = createRequire(from).resolve(specifier);
    return file.endsWith('.json') ? file : undefined;
  } catch {
    return undefined;
  }
}
