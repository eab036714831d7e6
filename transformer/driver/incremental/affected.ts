import type { ReadCache } from '../../read/cache.js';
import type { Compiler } from '../../read/compiler.js';
import { isInstalled, isSourceName } from '../files.js';
import { moduleFactsOf } from '../typescript-internals.js';
import { isBodyEdit } from './body-edits.js';

/** What is compared of a program. */
export interface Loaded {
  readonly compiler: Compiler;
  /** Every file, JavaScript and JSON included, but for TypeScript's own. */
  readonly files: readonly string[];
  /** Stands in for `compiler` once a later program has taken this one's trees. */
  readonly formerCompiler?: Compiler;
}

/** For each file, the files that it imports. An entry holds until its file is edited. */
export type ImportGraph = Map<string, readonly string[]>;

/** How far an edit reaches. */
export type Reach =
  /** `bodies`: only the edited files. `importers`: also those that import them, directly or not. */
  { readonly kind: 'bodies' | 'importers'; readonly files: ReadonlySet<string> } | { readonly kind: 'everything' };

/** Deletes what an edit may have outdated. */
export function forgetOutdated({ sources }: ReadCache, reach: Reach): void {
  if (reach.kind === 'everything') return sources.clear();
  for (const [file, source] of sources) {
    if (source.volatile || reach.files.has(file) || pointsInto(reach.files, source)) sources.delete(file);
  }
}

/** Whether some data has a place in one of the files, as that of a constant which a decorator's argument names. */
function pointsInto(files: ReadonlySet<string>, data: unknown): boolean {
  if (typeof data !== 'object' || data === null) return false;
  if (Array.isArray(data)) return data.some((item) => pointsInto(files, item));
  if (data instanceof Map) return pointsInto(files, [...data.values()]);
  const fields = data as Record<string, unknown>;
  for (const name in fields) {
    // These are most of a file's facts, and have no place in another file.
    if (name === 'flows' || name === 'module') continue;
    const value = fields[name];
    if (name === 'file' ? files.has(value as string) : pointsInto(files, value)) return true;
  }
  return false;
}

/** Finds the files whose types, and so whose errors and facts, may differ after an edit. Brings `graph` up to date. */
export function reachOf(edited: readonly string[], before: Loaded, after: Loaded, graph: ImportGraph): Reach {
  const files = new Set(before.files);
  const sameFiles = files.size === after.files.length && after.files.every((file) => files.has(file));
  if (!sameFiles || !edited.every(isSourceName)) {
    graph.clear();
    return { kind: 'everything' };
  }
  const former = before.formerCompiler ?? before.compiler;
  const visible = edited.filter((file) => !isBodyEdit(file, former, after.compiler));
  if (visible.length === 0) return { kind: 'bodies', files: new Set(edited) };

  for (const file of visible) graph.delete(file);
  const importers = importersIn(after, graph);
  const reached = new Set(visible);
  for (const file of reached) for (const importer of importers.get(file) ?? []) reached.add(importer);
  if (visible.some((file) => isGlobal(former, file)) || [...reached].some((file) => isGlobal(after.compiler, file))) {
    graph.clear();
    return { kind: 'everything' };
  }
  return { kind: 'importers', files: new Set([...edited, ...reached]) };
}

/** Whether a file can be felt without being imported: a script, or a module with `declare global` or `declare module`. */
function isGlobal(compiler: Compiler, file: string): boolean {
  const { externalModuleIndicator, moduleAugmentations } = moduleFactsOf(compiler.sourceFile(file)!);
  const isUniversal = /\bexport\s+as\s+namespace\b/.test(compiler.sourceFile(file)!.text);
  return !externalModuleIndicator || moduleAugmentations.length > 0 || isUniversal;
}

/** The specifiers in a file's text. The implicit imports of `tslib` and of a JSX runtime have no place there. */
export function importsOf(compiler: Compiler, file: string) {
  return moduleFactsOf(compiler.sourceFile(file)!).imports.filter((node) => node.pos >= 0);
}

function importersIn({ compiler, files }: Loaded, graph: ImportGraph): Map<string, string[]> {
  const unknown = files.filter((file) => !isInstalled(file) && !graph.has(file));
  const specifiers = unknown.map((file) => importsOf(compiler, file));
  compiler.prefetch({ symbols: specifiers.flat(), types: [], returns: [] });
  for (const [index, file] of unknown.entries()) {
    graph.set(
      file,
      specifiers[index]!.flatMap((node) => compiler.symbolAt(node)?.file ?? []),
    );
  }
  const importers = new Map<string, string[]>();
  for (const [file, imported] of graph) {
    for (const target of imported) {
      if (!importers.has(target)) importers.set(target, []);
      importers.get(target)!.push(file);
    }
  }
  return importers;
}
