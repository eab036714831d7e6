import type { ModuleFacts, ModuleImport } from '../../model/modules.js';

/** Which imports a walk follows, given the file that has each. */
export type Follows = (edge: ModuleImport, from: string) => boolean;

/** The program's source files, joined by their imports. */
export interface ModuleGraph {
  readonly modules: ReadonlyMap<string, ModuleFacts>;
  importsOf(file: string): readonly ModuleImport[];
  /** These files, and all that they lead to. */
  below(files: Iterable<string>, follows: Follows): Set<string>;
  /** These files, and all that lead to them. */
  above(files: Iterable<string>, follows: Follows): Set<string>;
}

export const isStatic: Follows = ({ use }) => use !== 'dynamic';

export function moduleGraph(modules: ReadonlyMap<string, ModuleFacts>): ModuleGraph {
  const importsOf = (file: string) => modules.get(file)?.imports ?? [];
  const importers = new Map<string, [from: string, edge: ModuleImport][]>();
  for (const [from, { imports }] of modules) {
    for (const edge of imports) {
      if (!edge.target) continue;
      if (!importers.has(edge.target)) importers.set(edge.target, []);
      importers.get(edge.target)!.push([from, edge]);
    }
  }
  // A set's iterator also visits what is added on the way.
  return {
    modules,
    importsOf,
    below(files, follows) {
      const found = new Set(files);
      for (const file of found)
        for (const edge of importsOf(file)) if (edge.target && follows(edge, file)) found.add(edge.target);
      return found;
    },
    above(files, follows) {
      const found = new Set(files);
      for (const file of found)
        for (const [from, edge] of importers.get(file) ?? []) if (follows(edge, from)) found.add(from);
      return found;
    },
  };
}

/** Those of some files that lie on a cycle among them, or lead to one. */
export function reachingCycles(graph: ModuleGraph, files: ReadonlySet<string>, follows: Follows): Set<string> {
  const left = new Set(files);
  for (let before = Infinity; left.size < before;) {
    before = left.size;
    for (const file of left)
      if (!graph.importsOf(file).some((edge) => left.has(edge.target!) && follows(edge, file))) left.delete(file);
  }
  return left;
}
