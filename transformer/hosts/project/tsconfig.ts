import { createRequire } from 'node:module';
import { dirname, isAbsolute } from 'node:path';
import { findNodeAtLocation, getNodeValue, parseTree, printParseErrorCode, type ParseError } from 'jsonc-parser';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { Span } from '../../model/types.js';
import { absolute, foldersUpFrom, isFile, readJson, readText, realPath, statOf } from './files.js';
import type { ProjectOptions } from './project.js';

/** What a `tsconfig.json` says in so many words. The compilers tell neither this nor which files they read for it. */
export interface WrittenConfig {
  /** The text of the file and of each that it extends; `undefined` for one that is missing. */
  readonly texts: ReadonlyMap<string, string | undefined>;
  readonly compilerOptions: Readonly<Record<string, unknown>>;
  /** The folders below which a new file may join the project. */
  readonly folders: readonly string[];
  readonly errors: readonly Diagnostic[];
}

/** The file that a path to a `tsconfig.json`, or to its folder, stands for. */
export function configFileAt(path: string): string {
  const isFolder = statOf(path)?.isDirectory() ?? !path.endsWith('.json');
  return realPath(isFolder ? absolute(path, 'tsconfig.json') : path);
}

/** The places where the project's `tsconfig.json` may be, best first. */
export function configCandidates({ tsconfig, from }: ProjectOptions): string[] {
  if (tsconfig !== undefined) return [configFileAt(absolute(from, tsconfig))];
  return foldersUpFrom(realPath(from)).map((folder) => absolute(folder, 'tsconfig.json'));
}

/** Reads a `tsconfig.json` and all that it extends. Of its faults, only broken JSON is reported here. */
export function readWrittenConfig(file: string): WrittenConfig {
  const texts = new Map<string, string | undefined>();
  const errors: Diagnostic[] = [];
  const compilerOptions: Record<string, unknown> = {};
  let folders: string[] | undefined;
  let listsFiles = false;

  function read(current: string, below: readonly string[]): void {
    const text = readText(current);
    texts.set(current, text);
    if (text === undefined || below.includes(current)) return;
    const faults: ParseError[] = [];
    const tree = parseTree(text, faults, { allowTrailingComma: true, allowEmptyContent: true });
    const [fault] = faults;
    if (fault || (tree && tree.type !== 'object')) {
      const problem = fault ? inWords(printParseErrorCode(fault.error)) : 'object expected';
      errors.push(
        report('broken-tsconfig', spanIn(current, text, fault?.offset ?? 0, fault?.length ?? 1), { problem }),
      );
      return;
    }
    const json = (tree ? getNodeValue(tree) : {}) as Record<string, unknown>;
    for (const base of strings(json['extends'])) read(extendedFile(current, base), [...below, current]);
    Object.assign(compilerOptions, json['compilerOptions']);
    listsFiles ||= Array.isArray(json['files']);
    if (Array.isArray(json['include'])) {
      folders = strings(json['include']).map((pattern) =>
        fixedPart(
          absolute(
            dirname(current),
            pattern.replace('${configDir}', () => dirname(file)),
          ),
        ),
      );
    }
  }

  read(file, []);
  return { texts, compilerOptions, folders: folders ?? (listsFiles ? [] : [dirname(file)]), errors };
}

/** The place of a value in a `tsconfig.json`, or else the start of the file. */
export function spanOfSetting(file: string, ...path: (string | number)[]): Span {
  const text = readText(file) ?? '';
  const tree = parseTree(text);
  const node = tree && findNodeAtLocation(tree, path);
  return spanIn(file, text, node?.offset ?? tree?.offset ?? 0, node?.length ?? 1);
}

function spanIn(file: string, text: string, start: number, length: number): Span {
  const lines = text.slice(0, start).split(/\r\n?|\n/);
  const end = Math.min(start + length, text.length);
  return { file, start, end, line: lines.length, column: lines.at(-1)!.length + 1 };
}

/** `CommaExpected` gives `comma expected`. */
function inWords(code: string): string {
  return code.replace(/(?<=[a-z])(?=[A-Z])/g, ' ').toLowerCase();
}

function strings(value: unknown): string[] {
  return [value].flat().filter((item) => typeof item === 'string');
}

/** The folder part of a pattern, up to its first wildcard. A pattern that names one file gives that file. */
function fixedPart(pattern: string): string {
  return pattern.replace(/\/[^/]*[*?].*$/, '') || '/';
}

function extendedFile(from: string, specifier: string): string {
  if (specifier.startsWith('.') || isAbsolute(specifier)) {
    const path = absolute(dirname(from), specifier);
    return isFile(path) || path.endsWith('.json') ? path : `${path}.json`;
  }
  const places = foldersUpFrom(dirname(from)).map((folder) => absolute(folder, 'node_modules', specifier));
  const inPackage = (path: string) => String(readJson(`${path}/package.json`)?.['tsconfig'] ?? 'tsconfig.json');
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
