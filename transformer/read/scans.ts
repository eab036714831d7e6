import { readFileSync, realpathSync, statSync } from 'node:fs';
import { posix } from 'node:path';
import { globSync, isDynamicPattern } from 'tinyglobby';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { report } from '../diagnostics/report.js';
import type { ClassMention, Declaration } from '../model/declarations.js';
import { joinPath } from '../model/paths.js';
import type { SourceModel } from '../model/source.js';

/** What resolving scans finds out beside the classes. */
export interface ScanResults {
  readonly diagnostics: Diagnostic[];
  readonly missingFiles: Set<string>;
  readonly folders: Set<string>;
  /** The files that a `!` pattern leaves out. */
  readonly excluded: Set<string>;
}

const SOURCE = /(?<!\.d)\.(?:[cm]?ts|tsx)$/;
export const TEST = /(?:^|\/)(?:tests?|__tests__|__mocks__)\/|\.(?:test|spec|e2e-spec)\.[^/.]+$/;

/** Fills in `contributes`: the classes that a declaration imports, then those that its scans find. */
export function resolveScans(
  declaration: Declaration,
  sources: ReadonlyMap<string, SourceModel>,
  results: ScanResults,
): Declaration {
  const own = declaration.span.file;
  const negated = declaration.scans.filter(({ pattern }) => pattern.startsWith('!'));
  const excluded = new Set(negated.flatMap(({ pattern }) => filesOf(own, pattern.slice(1), results)));
  for (const file of excluded) results.excluded.add(file);
  const scans = declaration.scans.filter((scan) => !negated.includes(scan));
  if (scans.length === 0 && negated[0]) scans.push({ pattern: '.', span: negated[0].span });

  let { incomplete } = declaration;
  const scanned = scans.flatMap(({ pattern, span }): ClassMention[] => {
    const files = filesOf(own, pattern, results).filter((file) => !excluded.has(file));
    const classes = files.flatMap((file) => {
      const source = sources.get(file) ?? sources.get(realpathSync(file).replaceAll('\\', '/'));
      // A file without any decorator holds no bean, and may be one that the project leaves out on purpose.
      if (!source && readFileSync(file).includes('@')) results.missingFiles.add(file);
      return source?.declarations.filter((each) => each.role && each.kind === 'class') ?? [];
    });
    if (classes.length === 0) {
      const severity = files.length ? 'warning' : 'error';
      results.diagnostics.push(report('empty-scan', span, { pattern, files: files.length }, { severity }));
      incomplete ||= files.length === 0;
    }
    return classes.map(({ id }) => ({ id, span }));
  });
  return { ...declaration, contributes: [...declaration.imports, ...scanned], ...(incomplete && { incomplete }) };
}

/** The source files that a path or a glob names, sorted by code unit so that every machine agrees. */
function filesOf(own: string, written: string, results: ScanResults): string[] {
  const pattern = written.replaceAll('\\', '/');
  const path = /^(\/|[A-Za-z]:\/)/.test(pattern) ? pattern : joinPath(posix.dirname(own), pattern);
  const file = [path, `${path}.ts`, path.replace(/\.([cm]?)js$/, '.$1ts')].find(
    (each) => SOURCE.test(each) && kindOf(each) === 'file',
  );
  if (file && kindOf(path) !== 'folder') return [file];

  const parts = pattern.split('/');
  const firstGlob = kindOf(path) ? -1 : parts.findIndex((part) => part && isDynamicPattern(part));
  const glob = firstGlob < 0 ? '**' : parts.slice(firstGlob).join('/').replace(/\/$/, '');
  const root = (firstGlob < 0 ? path : joinPath(path, '../'.repeat(glob.split('/').length))).replace(/(?<=.)\/$/, '');
  results.folders.add(root);
  if (kindOf(root) !== 'folder') return [];
  const wantsTests = TEST.test(glob) || TEST.test(`${glob}/`);
  return globSync([glob, `${glob}/**`], { cwd: root, ignore: ['**/node_modules/**'], expandDirectories: false })
    .filter((each) => SOURCE.test(each) && (wantsTests || !TEST.test(each) || joinPath(root, each) === own))
    .map((each) => joinPath(root, each))
    .sort();
}

function kindOf(path: string): 'file' | 'folder' | undefined {
  try {
    return statSync(path).isDirectory() ? 'folder' : 'file';
  } catch {
    return undefined;
  }
}
