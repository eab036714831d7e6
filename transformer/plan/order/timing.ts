import type { Timing } from '../../model/types.js';
import { suppliesOf } from '../matching/choices.js';
import { beansOf, canAwait } from '../matching/resolve.js';
import type { Bean, BeanIndex, Edge, Plan } from '../plan.js';

/** Why creating a bean needs an `await`: something of its own, or a dependency that it must create. */
export type Wait = { readonly own: string } | { readonly edge: Edge };

/** Which beans are created asynchronously. */
export interface Waits {
  /** The beans that exist once the start is over. */
  readonly started: ReadonlySet<BeanIndex>;
  readonly waits: ReadonlyMap<BeanIndex, Wait>;
}

/**
 * A step that only may give a promise (`T | Promise<T>`) is awaited, unless a sync site may have to create its bean:
 * there it is tried, and throws if a promise does come.
 */
export function waitsOf(plan: Plan): Waits {
  const started = new Set(plan.steps.filter((step) => step.direct).map((step) => step.bean));
  const answers = plan.lookups.flatMap(suppliesOf);
  const mustBeSync = new Set([
    ...plan.beans.flatMap(({ hosted, index }) => (hosted ? index : [])),
    ...plan.beans.flatMap((bean) =>
      bean.edges.filter((edge) => edge.when !== 'before' && !edge.promised).map((edge) => edge.to),
    ),
    ...answers.flatMap((answer) => (canAwait(answer) ? [] : beansOf(answer.supply))),
  ]);
  for (const index of mustBeSync) {
    if (!started.has(index))
      for (const edge of plan.beans[index]!.edges) if (edge.when === 'before') mustBeSync.add(edge.to);
  }

  // An untyped result is seldom a promise, so it makes a bean async only for those who have said that they can wait.
  const awaited = new Set([
    ...plan.beans.flatMap(({ edges }) =>
      edges.flatMap((edge) => (edge.promised && edge.reason === 'get' ? edge.to : [])),
    ),
    ...answers.flatMap((answer) => (canAwait(answer) ? beansOf(answer.supply) : [])),
  ]);
  for (const index of awaited)
    for (const edge of plan.beans[index]!.edges) if (edge.when === 'before') awaited.add(edge.to);

  const waits = new Map<BeanIndex, Wait>();
  for (const index of plan.order) {
    const bean = plan.beans[index]!;
    const tolerant = started.has(index) || !mustBeSync.has(index);
    const isAwaited: Record<Timing, boolean> = {
      sync: false,
      async: true,
      either: tolerant,
      unknown: awaited.has(index) && !mustBeSync.has(index),
    };
    const own = stagesOf(plan, bean).find(([timing]) => timing && isAwaited[timing]);
    const edge = bean.edges.find(({ to, when }) => when === 'before' && !started.has(to) && waits.has(to));
    if (own) waits.set(index, { own: own[1] });
    else if (edge) waits.set(index, { edge });
  }
  return { started, waits };
}

/** Whether any step of a bean's own may give a promise, whatever its type says. */
export function mayWait(plan: Plan, bean: Bean): boolean {
  return stagesOf(plan, bean).some(([timing]) => timing && timing !== 'sync');
}

function stagesOf(plan: Plan, bean: Bean): (readonly [Timing | undefined, string])[] {
  const initMethod = bean.source.kind === 'method' ? bean.source.method.factory!.initMethod : undefined;
  return [
    [bean.timing, 'factory'],
    [initMethod?.timing, `init method ${initMethod?.name}`],
    ...bean.variants.flatMap(({ inits, expected }) =>
      inits.map(
        ({ method }) =>
          [expected || method.timing === 'sync' ? method.timing : 'either', `init method ${method.name}`] as const,
      ),
    ),
    ...bean.processors.flatMap((index) => {
      const { name, processor } = plan.beans[index]!;
      return [processor!.before, processor!.after].map((timing) => [timing, `processor '${name}'`] as const);
    }),
  ];
}
