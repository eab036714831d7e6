import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Choices } from '../model/conditions.js';
import type { Declaration } from '../model/declarations.js';
import { groupBy } from '../model/groups.js';
import { chainOf, createHierarchy, instanceType, type Hierarchy } from '../model/hierarchy.js';
import type { ContextCall, Lookup, Model } from '../model/program.js';
import type { Span } from '../model/types.js';
import { collect } from './beans/collect.js';
import { byOrder, CACHE_MANAGER, define, inDeclaredOrder, type Defined } from './beans/definitions.js';
import type { Draft } from './beans/draft.js';
import { markedMethodsOf } from './beans/markers.js';
import { originOf, realTypes } from './beans/origins.js';
import { withReplacements } from './beans/replace.js';
import { select, type Selection } from './beans/select.js';
import { inject, variantsOf, type Wiring } from './beans/variants.js';
import { presenceOf } from './conditions/presence.js';
import { createIndex, isPrimitive, provides, type Index } from './matching/index.js';
import { answerAll, givenDrafts, isMadeOn } from './matching/lookups.js';
import { createPool, type Complain } from './matching/pool.js';
import { beansOf } from './matching/resolve.js';
import { nestExportsOf } from './nest/exports.js';
import { hostedDrafts } from './nest/hosted.js';
import { joinNest } from './nest/join.js';
import { beanCallsOf } from './order/bean-calls.js';
import { edgesOf } from './order/edges.js';
import { processingOf } from './order/requirements.js';
import { schedule } from './order/schedule.js';
import { constructorOwner, type Creation } from './order/start-calls.js';
import type { Answer, Bean, BeanIndex, Edge, Injection, Plan } from './plan.js';

/** What all plans of one model share. */
export interface Planner {
  readonly model: Model;
  readonly hierarchy: Hierarchy;
  /** The concrete classes that the program or its libraries declare. */
  readonly concrete: Index<Declaration>;
  readonly hasMarkers: boolean;
}

export interface Planned {
  readonly plan: Plan;
  readonly diagnostics: readonly Diagnostic[];
  /** What is wrong with the look-ups that may or may not be made on this context. */
  readonly doubts: ReadonlyMap<Lookup, () => Diagnostic>;
}

export function createPlanner(model: Model): Planner {
  const hierarchy = createHierarchy(model.declarations);
  let index: Index<Declaration> | undefined;
  const classes = () =>
    [...model.declarations.values()].filter((each) => each.kind === 'class' && each.origin !== 'foreign');
  const hasMarkers = [...model.declarations.values()].some(({ methods }) => methods.some(({ markers }) => markers));
  return {
    model,
    hierarchy,
    hasMarkers,
    concrete: (type) => (index ??= createIndex(hierarchy, classes(), instanceType))(type),
  };
}

/** Makes the plan of one `createContext` call, for profiles that are alike, and for some values of the settings. */
export function makePlan(
  { model, hierarchy, concrete, hasMarkers }: Planner,
  call: ContextCall,
  profiles: Plan['profiles'],
  choices: Choices,
): Planned {
  const [profile] = profiles;
  const found = collect(model, hierarchy, call, profile);
  const chosen = select(model, hierarchy, found.drafts, presenceOf(hierarchy, call.root.id, found.drafts), choices);
  const collected =
    chosen.ruledOut.length > 0 ? { ...found, caching: cachingOf(hierarchy, found.drafts, chosen) } : found;
  const selection = withReplacements(chosen, call, collected);
  const classes = new Set(
    [...selection.kept.keys()]
      .filter(({ kind }) => kind !== 'handed')
      .flatMap((draft) => realTypes(originOf(hierarchy, draft), draft.type))
      .flatMap((type) => chainOf(hierarchy.lineage(type)).map(({ id }) => id)),
  );
  const madeHere = (lookup: Lookup) => isMadeOn(lookup, call, profile, classes);
  const given = [
    ...givenDrafts(model, hierarchy, concrete, (lookup) => madeHere(lookup) !== false).filter(
      (draft) => !collected.reached.has(draft.declaration.id),
    ),
    ...hostedDrafts(model, hierarchy, call, collected),
  ];
  const definitions = define(
    hierarchy,
    new Map([...selection.kept, ...given.map((draft) => [draft, draft.marks] as const)]),
    collected.caching,
    selection,
  );

  const diagnostics = [...collected.diagnostics, ...selection.diagnostics];
  const complain: Complain = (make) => void diagnostics.push(make());
  const marked = definitions.map((bean) => (hasMarkers ? markedMethodsOf(hierarchy, concrete, bean) : []));
  const pool = createPool({ model, hierarchy, call, collected, selection, definitions, marked });
  const doubts = new Map<Lookup, () => Diagnostic>();
  const lookups = answerAll(pool, madeHere, complain, (lookup, make) => doubts.set(lookup, make));

  const advisors = byOrder(definitions.filter(({ marks, source }) => marks.pointcuts && source.kind !== 'given'));
  const processors = inDeclaredOrder(definitions);
  const typed = definitions.filter(({ processor }) => processor?.target);
  const wired = wire({ pool, advisors, typed, classes: concrete, complain }, processors, lookups);
  const nestExports = call.inNest && nestExportsOf(pool, complain);
  const beans = nestExports ? joinNest(pool, wired, nestExports) : wired;
  const plan = {
    hierarchy,
    call,
    profile,
    profiles,
    switches: selection.switches,
    choices,
    beans,
    processors,
    lookups,
    caching: collected.caching,
    ...(nestExports && { nestExports }),
    reached: collected.reached,
    ...schedule(beans, processors),
  };
  return { plan, diagnostics, doubts };
}

/** The `@EnableCaching()` of a class that the plan's choices have not ruled out. */
function cachingOf(hierarchy: Hierarchy, drafts: readonly Draft[], { ruledOut }: Selection): Span | undefined {
  return drafts
    .filter((draft) => draft.kind === 'class' && !draft.inactive && !ruledOut.includes(draft))
    .flatMap(({ type }) => chainOf(hierarchy.lineage(type)))
    .find(({ enablesCaching }) => enablesCaching)?.enablesCaching;
}

function wire(wiring: Wiring, processors: readonly BeanIndex[], lookups: readonly Answer[]): Bean[] {
  const { pool } = wiring;
  const { definitions, hierarchy } = pool;
  const own = definitions.map((bean) => ({
    source: bean.source,
    parameters: parametersOf(wiring, bean),
    variants: bean.source.kind === 'handed' ? [] : variantsOf(wiring, bean),
  }));
  const answers = new Map(lookups.map((each) => [each.lookup.key, each]));
  const held = groupBy(
    lookups.filter(({ lookup, certain }) => lookup.holder && (certain || !lookup.root)),
    ({ lookup }) => [lookup.holder!.id],
  );
  const { callEdges, overrides } = beanCalls(wiring, own, lookups);

  return definitions.map((definition): Bean => {
    const { draft: _draft, origin, ...bean } = definition;
    const { source, index } = bean;
    const { parameters, variants } = own[index]!;
    const maker =
      source.kind === 'method'
        ? own[source.configuration]
        : source.kind === 'product'
          ? own[source.factory]
          : undefined;
    const inClass = held.size ? variants.flatMap(({ chain }) => chain.flatMap(({ id }) => held.get(id) ?? [])) : [];
    const edges = edgesOf(wiring, definition, { source, parameters, variants, maker }, answers, inClass);
    const isCacheManager = provides(hierarchy, bean.type, CACHE_MANAGER);
    const wholly = origin.unknown.length + origin.classes.length === 0;
    return {
      ...bean,
      parameters,
      variants,
      open: source.kind !== 'handed' && origin.unknown.some((type) => !isPrimitive(type)),
      exact: origin.unknown.length === 0 && origin.classes.length + Number(origin.literal) === 1,
      alias: wholly && !origin.literal,
      timing: origin.timing,
      marked: pool.marked[index]!,
      edges: [...edges, ...(callEdges.get(index) ?? [])],
      ...processingOf(pool, processors, definition, variants),
      overrides: overrides.get(index) ?? [],
      isCacheManager,
      managers: source.kind === 'default-caches' ? [{ store: 'memory', span: bean.span }] : origin.managers,
    };
  });
}

function parametersOf(wiring: Wiring, bean: Defined): Injection[] {
  const { source } = bean;
  if (source.kind !== 'class' && source.kind !== 'method') return [];
  const lineage = wiring.pool.hierarchy.lineage(source.kind === 'class' ? bean.type : bean.draft!.parent!.type);
  const owner = source.kind === 'class' ? constructorOwner(chainOf(lineage)) : source.owner;
  const from = lineage.find(({ declaration }) => declaration === owner);
  const sites = source.kind === 'class' ? owner?.constructorSites : source.method.factory!.sites;
  return from && sites ? sites.map((site) => inject(wiring, bean, from, site, false)) : [];
}

/** A class gets overrides of its `@Bean` methods only where some code can call them. */
function beanCalls({ pool, complain }: Wiring, own: readonly Creation[], lookups: readonly Answer[]) {
  const callEdges = new Map<BeanIndex, Edge[]>();
  const overrides = new Map<BeanIndex, Bean['overrides']>();
  const indexes = new Map(pool.definitions.flatMap(({ draft, index }) => (draft ? [[draft, index] as const] : [])));
  const supplies = own
    .flatMap(({ parameters, variants }) => [...parameters, ...variants.flatMap(({ fields }) => fields)])
    .map(({ supply }) => supply);
  const injected = new Set(supplies.flatMap(beansOf));
  const lookedUp = new Set(lookups.flatMap(({ supply }) => beansOf(supply)));
  const addEdges = (from: BeanIndex, edges: readonly Edge[]) =>
    callEdges.set(from, [...(callEdges.get(from) ?? []), ...edges]);

  for (const [parent, methods] of groupBy(
    pool.collected.drafts.filter((draft) => draft.kind === 'method'),
    (draft) => [draft.parent!],
  )) {
    const index = indexes.get(parent);
    if (index === undefined) continue;
    const calls = beanCallsOf(pool, pool.definitions[index]!, own[index]!.variants[0]!, methods, indexes, complain);
    calls.edges.forEach((edges, from) => addEdges(from, edges));
    if (calls.edges.size > 0 || injected.has(index) || lookedUp.has(index)) overrides.set(index, calls.overrides);
    if (!injected.has(index)) continue;
    // Whoever holds the class may call any of them, at a time that nobody can tell.
    const callable = calls.overrides.filter(({ method }) => !method.isStatic);
    addEdges(
      index,
      callable.flatMap(({ method, supply }) =>
        beansOf(supply).map((to): Edge => ({
          to,
          span: method.span,
          reason: 'bean-call',
          when: 'later',
          promised: true,
        })),
      ),
    );
  }
  return { callEdges, overrides };
}
