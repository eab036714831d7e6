import type TypeScript from 'typescript';
import { createReadCache, type ReadCache } from '../../read/cache.js';
import type { Compiler } from '../../read/compiler.js';
import { forgetOutdated, reachOf, type ImportGraph } from '../project/affected.js';
import type { Ts } from '../typescript-internals.js';
import { absolutePath } from './programs.js';

/** Carries what was read from each file over from one program of a watch or an editor to the next. */
export interface ReadMemory {
  readonly cache: ReadCache;
  /** Drops from `cache` whatever the differences between this program and the last may have outdated. */
  moveTo(program: TypeScript.Program, compiler: Compiler): void;
}

type Files = ReadonlyMap<string, TypeScript.SourceFile>;

export function createReadMemory(ts: Ts): ReadMemory {
  const cache = createReadCache();
  const graph: ImportGraph = new Map();
  let last: { readonly files: Files; readonly options: string } | undefined;

  function moveTo(program: TypeScript.Program, compiler: Compiler): void {
    const own = program.getSourceFiles().filter((file) => !program.isSourceFileDefaultLibrary(file));
    const files: Files = new Map(own.map((file) => [absolutePath(program, file.fileName), file]));
    const options = JSON.stringify(program.getCompilerOptions());
    const before = last;
    // Should the comparison be cancelled half way, the next program starts from nothing.
    last = undefined;
    if (before?.options === options) {
      const edited = [...files.keys()].filter((file) => files.get(file)?.text !== before.files.get(file)?.text);
      const earlier = { compiler: asItWas(ts, before.files, compiler), files: [...before.files.keys()] };
      forgetOutdated(cache, reachOf(edited, earlier, { compiler, files: [...files.keys()] }, graph));
    } else {
      cache.sources.clear();
      graph.clear();
    }
    last = { files, options };
  }

  return { cache, moveTo };
}

/**
 * The syntax of the last program, with no types. An editor moves the nodes of a file's old tree into the new one, so
 * the old text is parsed again; and with its types unknown, an edit to a body with an inferred result counts as visible.
 */
function asItWas(ts: Ts, files: Files, compiler: Compiler): Compiler {
  return {
    ...compiler,
    sourceFile(name) {
      const file = files.get(name);
      if (!file) return undefined;
      const { statements } = ts.createSourceFile(name, file.text, file.languageVersion, true);
      const forEachChild = <Result>(visit: (node: TypeScript.Node) => Result) => statements.map(visit).find(Boolean);
      return Object.assign(Object.create(file) as TypeScript.SourceFile, { statements, forEachChild });
    },
    returnTypeOf: () => ({ flags: 0 }),
    view: () => ({ kind: 'other' }),
  };
}
