/**
 * When the files of a plan's classes are loaded. They belong at the `createContext` call, unless the source has loaded
 * them before. A static import starts faster and suits every bundler, so it is used wherever no program could tell.
 */
import type { ModuleImport } from '../../model/modules.js';
import type { ContextCall, Model } from '../../model/program.js';
import type { Plan } from '../plan.js';
import { isStatic, moduleGraph, reachingCycles, type Follows, type ModuleGraph } from './graph.js';
import { filesOf, isSilent, keptImports } from './kept-imports.js';

export interface Loading {
  readonly graph: ModuleGraph;
  /** Whether the compiled file is sure to have an import of the source's. */
  readonly keeps: Follows;
  of(call: ContextCall): CallLoading;
}

/** How the plans of one `createContext` call reach other files. */
export interface CallLoading {
  /** The files that the source has loaded before the call's own file runs. */
  readonly loaded: ReadonlySet<string>;
  /** The files whose top-level `await` may be waiting for the call. */
  readonly waiters: ReadonlySet<string>;
  /** Whether only some of the call's profiles need a file. */
  isConditional(file: string): boolean;
  /** Whether a program could tell if a file were loaded before the call. */
  belongsAtCall(file: string): boolean;
  /** Whether an `import()` of a file might never settle. */
  mayDeadlock(file: string): boolean;
}

export function planLoading(model: Model, plans: readonly Plan[]): Loading {
  const graph = moduleGraph((model as { modules?: ModuleGraph['modules'] }).modules ?? new Map());
  const keeps = keptImports(model, plans, graph);
  const calls = new Map<ContextCall, CallLoading>();
  return {
    graph,
    keeps,
    of(call) {
      const own = () => plans.filter((plan) => plan.call === call);
      if (!calls.has(call)) calls.set(call, loadingOf(graph, keeps, call, own()));
      return calls.get(call)!;
    },
  };
}

function loadingOf(graph: ModuleGraph, keeps: Follows, call: ContextCall, plans: readonly Plan[]): CallLoading {
  const home = call.span.file;
  const { importsEnd = 0, promptCalls = [] } = graph.modules.get(home) ?? {};
  const mayLoad: Follows = (edge, from) => edge.use === 'metadata' || keeps(edge, from);
  // A file that imports the call's file may be half loaded, so nothing is known of its other imports.
  const importers = graph.above([home], mayLoad);
  const hasRun: Follows = (edge, from) =>
    keeps(edge, from) && (from === home ? edge.start < importsEnd : !importers.has(from));
  const loaded = graph.below([home], hasRun);

  const nameOf = ({ specifier }: ModuleImport, from: string) =>
    specifier.startsWith('.') ? from + specifier : specifier;
  const packages = new Set(
    [...loaded].flatMap((file) =>
      graph.importsOf(file).flatMap((edge) => (!edge.target && hasRun(edge, file) ? nameOf(edge, file) : [])),
    ),
  );
  const loadsPackage = (file: string) =>
    graph
      .importsOf(file)
      .some(
        (edge) => !edge.target && mayLoad(edge, file) && !isSilent(edge.specifier) && !packages.has(nameOf(edge, file)),
      );
  const unloaded = [...graph.modules].filter(([file]) => !loaded.has(file));
  const active = graph.above(
    unloaded.filter(([file, { inert }]) => !inert || loadsPackage(file)).map(([file]) => file),
    (edge, from) => !loaded.has(from) && mayLoad(edge, from),
  );

  const awaiting = [...graph.modules].filter(([, { awaits }]) => awaits).map(([file]) => file);
  const callers = graph.above([home], (edge, from) => !isStatic(edge, from) || mayLoad(edge, from));
  const waiters = new Set(awaiting.filter((file) => callers.has(file)));
  const blocked = graph.above(waiters, mayLoad);
  // esbuild turns what an `import()` reaches into async functions, and those of a cycle wait for each other.
  const cyclic = reachingCycles(graph, graph.above(awaiting, mayLoad), mayLoad);

  const needed = plans.map(filesOf);
  const isConditional = (file: string) => needed.some((files) => !files.has(file));
  const isPrompt = promptCalls.includes(call.span.start);
  return {
    loaded,
    waiters,
    isConditional,
    belongsAtCall: (file) =>
      !loaded.has(file) &&
      (importers.has(file) || ((active.has(file) || !graph.modules.has(file)) && (!isPrompt || isConditional(file)))),
    mayDeadlock: (file) => blocked.has(file) || cyclic.has(file),
  };
}
