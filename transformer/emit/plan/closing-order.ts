import { isClosed } from '../../plan/nest/hosted.js';
import { components } from '../../plan/order/components.js';
import type { Bean, BeanIndex, Edge, Plan } from '../../plan/plan.js';
import type { PlanScope } from './scope.js';

/**
 * The statement that has a bean close before those that it may ask for later, such as through a `Lazy`. There is none
 * where the reverse of creation sees to that already.
 */
export function closingOrderLines({ plan, run, runtime }: PlanScope): string[] {
  const late = lateEdges(plan);
  if (late.length === 0) return [];
  const beans = withoutGuesses(plan.beans);
  const group = components(beans);
  const between = betweenClosers(beans);
  const links = beans.flatMap(({ index, edges }) =>
    edges
      .filter(({ to }) => between.has(index) && between.has(to) && group[index] !== group[to])
      .map(({ to }): Pair => [index, to]),
  );
  // A late edge on a cycle counts too: it leads the users of one bean there to the others.
  const linked = new Set(links.flat().map((index) => group[index]));
  if (!late.some((pair) => pair.every((index) => linked.has(group[index])))) return [];

  const groups = new Map<number, { position: number; names: string[]; uses: Set<number> }>();
  const groupOf = (index: BeanIndex) => {
    if (!groups.has(group[index]!)) groups.set(group[index]!, { position: groups.size, names: [], uses: new Set() });
    return groups.get(group[index]!)!;
  };
  for (const [from, to] of links) groupOf(from).uses.add(groupOf(to).position);
  for (const bean of beans) if (mayClose(bean)) groups.get(group[bean.index]!)?.names.push(bean.name);
  const table = [...groups.values()].map(({ names, uses }) => [names, [...uses]]);
  return [`${runtime('closing', 'closeInOrder')}(${run}, ${JSON.stringify(table)});`];
}

type Pair = readonly [from: BeanIndex, to: BeanIndex];

/** The edges to a bean that is not sure to be created before its holder. */
function lateEdges({ beans, steps }: Plan): Pair[] {
  const stepOf = new Map(steps.flatMap(({ bean, direct }, position) => (direct ? [[bean, position]] : [])));
  const isEarlier = (from: BeanIndex, to: BeanIndex): boolean =>
    (stepOf.get(to) ?? Infinity) < (stepOf.get(from) ?? -1);
  return beans.flatMap(({ index, edges }) =>
    edges.filter(({ to, when }) => when !== 'before' && !isEarlier(index, to)).map(({ to }): Pair => [index, to]),
  );
}

/** A bean that holds the context may make any look-up. On a cycle, such a guess yields to what is declared. */
function withoutGuesses(beans: readonly Bean[]): Bean[] {
  const group = components(beans);
  const isGuess = ({ when, site }: Edge): boolean => when === 'later' && !site;
  return beans.map((bean) => ({
    ...bean,
    edges: bean.edges.filter((edge) => !isGuess(edge) || group[edge.to] !== group[bean.index]),
  }));
}

/** The beans on a path from one that has something to close to another. */
function betweenClosers(beans: readonly Bean[]): Set<BeanIndex> {
  const users = beans.map((): BeanIndex[] => []);
  for (const { index, edges } of beans) for (const { to } of edges) users[to]!.push(index);
  const spread = (next: (index: BeanIndex) => readonly BeanIndex[]): Set<BeanIndex> => {
    const reached = new Set(beans.filter(mayClose).map(({ index }) => index));
    for (const index of reached) for (const other of next(index)) reached.add(other);
    return reached;
  };
  const below = spread((index) => beans[index]!.edges.map(({ to }) => to));
  return new Set([...spread((index) => users[index]!)].filter((index) => below.has(index)));
}

/** What a factory returns may turn out to be disposable. */
function mayClose(bean: Bean): boolean {
  const { source, variants, isCacheManager } = bean;
  const isMade = source.kind === 'method' || source.kind === 'product';
  return isClosed(bean) && (isMade || isCacheManager || variants.some(({ destroys }) => destroys.length > 0));
}
