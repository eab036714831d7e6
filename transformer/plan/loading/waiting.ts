import type { ModuleImport } from '../../model/modules.js';
import { moduleGraph, reachingCycles, type Follows, type ModuleGraph } from './graph.js';

/** How top-level `await` stands in the way of an `import()` in one file. */
export interface Waiting {
  /** The files whose top-level `await` may be waiting for that file's code. */
  readonly waiters: ReadonlySet<string>;
  /** The files that cannot finish loading before a waiter has. */
  readonly blocked: ReadonlySet<string>;
  /** esbuild turns what an `import()` reaches into async functions, and those of a cycle wait for each other. */
  readonly cyclic: ReadonlySet<string>;
}

/** `added` holds the static imports that plans add to each file, since those can tie files together too. */
export function waitingFor(
  home: string,
  written: ModuleGraph,
  mayLoad: Follows,
  added: ReadonlyMap<string, Iterable<string>>,
): Waiting {
  const awaiting = [...written.modules].filter(([, { awaits }]) => awaits).map(([file]) => file);
  if (awaiting.length === 0) return { waiters: new Set(), blocked: new Set(), cyclic: new Set() };

  const modules = new Map(written.modules);
  for (const [file, targets] of added) {
    const facts = modules.get(file);
    const edges = [...targets]
      .filter((target) => target !== file)
      .map((target): ModuleImport => ({ specifier: target, target, use: 'value', start: 0, erased: [], reads: [] }));
    if (facts) modules.set(file, { ...facts, imports: [...facts.imports, ...edges] });
  }
  const graph = moduleGraph(modules);
  const callers = graph.above([home], (edge, from) => edge.use === 'dynamic' || mayLoad(edge, from));
  const waiters = new Set(awaiting.filter((file) => callers.has(file)));
  return {
    waiters,
    blocked: graph.above(waiters, mayLoad),
    cyclic: reachingCycles(graph, graph.above(awaiting, mayLoad), mayLoad),
  };
}
