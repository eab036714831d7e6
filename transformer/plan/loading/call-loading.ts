import { groupBy } from '../../model/groups.js';
import type { HostTraits } from '../../model/host.js';
import type { ModuleImport } from '../../model/modules.js';
import type { ContextCall } from '../../model/program.js';
import type { Plan } from '../plan.js';
import type { Follows, ModuleGraph } from './graph.js';
import { filesOf, isSilent } from './kept-imports.js';
import { waitingFor } from './waiting.js';

/** How the plans of one `createContext` call reach other files. */
export interface CallLoading {
  /** The files that the source has loaded before the call's own file runs. */
  readonly loaded: ReadonlySet<string>;
  /** The files whose top-level `await` may be waiting for the call. */
  readonly waiters: ReadonlySet<string>;
  /** Whether only some of the call's profiles need a file. */
  isConditional(file: string): boolean;
  /** Whether a file is a profile's own, or a program could tell if it were loaded before the call. */
  belongsAtCall(file: string): boolean;
  /** What keeps a file from being loaded at the call: a top-level `await`, or a bundle that runs everything at once. */
  obstacleTo(file: string): 'await' | 'bundle' | undefined;
  /** Whether the plan loads a file with `import()`: it belongs at the call, and can be loaded there. */
  defers(file: string): boolean;
}

/** `keeps` tells the imports that the compiled files are sure to have. */
export function callLoading(
  graph: ModuleGraph,
  keeps: Follows,
  call: ContextCall,
  plans: readonly Plan[],
  { lateModules }: HostTraits,
): CallLoading {
  const home = call.span.file;
  const files = [...graph.modules.keys()];
  const { importsEnd = 0, promptCalls = [] } = graph.modules.get(home) ?? {};
  const mayLoad: Follows = (edge, from) => edge.use === 'metadata' || keeps(edge, from);

  // A file that imports the call's file may be half loaded, so nothing is known of its other imports.
  const importers = graph.above([home], mayLoad);
  const hasRun: Follows = (edge, from) =>
    keeps(edge, from) && (from === home ? edge.start < importsEnd : !importers.has(from));
  const loaded = graph.below([home], hasRun);
  const loadedPackages = new Set([...loaded].flatMap((file) => packagesOf(graph, file, hasRun)));
  const acts = (file: string, isNew: (name: string) => boolean) =>
    !graph.modules.get(file)!.inert || packagesOf(graph, file, mayLoad).some(isNew);
  const acting = graph.above(
    files.filter((file) => !loaded.has(file) && acts(file, (name) => !loadedPackages.has(name))),
    (edge, from) => !loaded.has(from) && mayLoad(edge, from),
  );

  // What the settings choose between is loaded as any other bean is.
  const byProfile = groupBy(
    plans.filter((plan) => plan.call === call),
    ({ profile }) => [profile],
  );
  const needed = [...byProfile.values()].map((all) => new Set(all.flatMap((plan) => [...filesOf(plan)])));
  const isConditional = (file: string) => needed.some((each) => !each.has(file));
  const isPrompt = promptCalls.includes(call.span.start);
  function belongsAtCall(file: string): boolean {
    if (loaded.has(file)) return false;
    const mayAct = acting.has(file) || !graph.modules.has(file);
    // A profile's file that only declares things is not worth a chunk.
    return importers.has(file) || (isConditional(file) ? mayAct || !lateModules : mayAct && !isPrompt);
  }

  // What the source has asked for with `import()` is in its own chunks already, and asking again changes nothing.
  const requested = graph.below(
    graph
      .importsOf(home)
      .flatMap(({ use, start, target }) => (use === 'dynamic' && start < call.span.start && target) || []),
    keeps,
  );
  // A chunk cannot import from an entry that waits for it, so what the two share moves out, ahead of all else. Rollup
  // does that only where the `await` is in the file of the `import()`.
  const sharing = graph.above(
    files.filter((file) =>
      loaded.has(file)
        ? acts(file, () => true)
        : packagesOf(graph, file, mayLoad).some((name) => loadedPackages.has(name)),
    ),
    mayLoad,
  );
  const splitsBadly = (file: string) => [...waiting.waiters].some((waiter) => waiter !== home || sharing.has(file));

  function obstacleTo(file: string): ReturnType<CallLoading['obstacleTo']> {
    if (waiting.blocked.has(file)) return 'await';
    if (requested.has(file)) return undefined;
    if (lateModules === 'at-once') return 'bundle';
    return waiting.cyclic.has(file) || (lateModules === 'chunk' && splitsBadly(file)) ? 'await' : undefined;
  }

  const defers = (file: string) => belongsAtCall(file) && !obstacleTo(file);

  // Another call's file matters only if it is imported, and is then taken to import all its classes statically.
  const added = new Map<string, string[]>();
  for (const plan of plans.filter((each) => each.call !== call)) {
    const { file } = plan.call.span;
    if (graph.above([file], mayLoad).size > 1) added.set(file, [...(added.get(file) ?? []), ...filesOf(plan)]);
  }
  const withStatic = (own: readonly string[]) =>
    waitingFor(home, graph, mayLoad, new Map(added).set(home, [...(added.get(home) ?? []), ...own]));
  // Each file that must be imported statically after all may stand in the way of others.
  const own = [...new Set(needed.flatMap((each) => [...each]))];
  let imported = own.filter((file) => !belongsAtCall(file));
  let waiting = withStatic(imported);
  for (let next; (next = own.filter((file) => !defers(file))).length > imported.length;)
    waiting = withStatic((imported = next));

  return { loaded, waiters: waiting.waiters, isConditional, belongsAtCall, obstacleTo, defers };
}

/** What a file loads from outside the program, which may do anything. Equal names mean the same module. */
function packagesOf(graph: ModuleGraph, file: string, follows: Follows): string[] {
  const isOutside = (edge: ModuleImport) => !edge.target && !isSilent(edge.specifier) && follows(edge, file);
  return graph
    .importsOf(file)
    .filter(isOutside)
    .map(({ specifier }) => (specifier.startsWith('.') ? file + specifier : specifier));
}
