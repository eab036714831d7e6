/**
 * When the files of a plan's classes are loaded. They belong at the `createContext` call, unless the source has loaded
 * them before. A static import starts faster and suits every bundler, so it is used wherever no program could tell.
 */
import type { HostTraits } from '../../model/host.js';
import type { ContextCall, Model } from '../../model/program.js';
import type { Plan } from '../plan.js';
import { callLoading, type CallLoading } from './call-loading.js';
import { moduleGraph, type Follows, type ModuleGraph } from './graph.js';
import { keptImports } from './kept-imports.js';

export interface Loading {
  readonly graph: ModuleGraph;
  /** Whether the compiled file is sure to have an import of the source's. */
  readonly keeps: Follows;
  of(call: ContextCall): CallLoading;
}

export function planLoading(model: Model, plans: readonly Plan[], host: HostTraits = {}): Loading {
  const graph = moduleGraph(model.modules ?? new Map());
  const keeps = keptImports(model, plans, graph);
  const calls = new Map<ContextCall, CallLoading>();
  return {
    graph,
    keeps,
    of(call) {
      if (!calls.has(call)) calls.set(call, callLoading(graph, keeps, call, plans, host));
      return calls.get(call)!;
    },
  };
}
