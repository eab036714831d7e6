import { independentFirst } from '../nest/turns.js';
import type { Bean, BeanIndex, Edge, Plan, Step } from '../plan.js';

/** Whether an edge must be followed for a bean to finish starting. */
export function isEager(edge: Edge): boolean {
  return edge.when !== 'later';
}

/** Orders the start: each processor in its turn, with what it needs before it; then the other singletons. */
export function schedule(
  beans: readonly Bean[],
  processors: readonly BeanIndex[],
): Pick<Plan, 'steps' | 'activation' | 'cycles' | 'order'> {
  const singletons = beans.filter((bean) => bean.scope === 'singleton' && !bean.marks.lazy).map((bean) => bean.index);
  const certain = certainlyMade(beans, [...processors, ...singletons]);
  const steps: Step[] = [];
  const activation: BeanIndex[] = [];
  const order: BeanIndex[] = [];
  const cycles: Plan['cycles'][number][] = [];
  const state = new Map<BeanIndex, 'open' | 'done'>();
  const inCycle = new Set<BeanIndex>();

  /** Depth first, on a stack of its own, since chains may be longer than the call stack allows. */
  function visit(root: BeanIndex, finish: (bean: Bean) => void): void {
    const path: { from: BeanIndex; edges: Edge[]; edge?: Edge }[] = [];
    const enter = (from: BeanIndex) => {
      const { edges } = beans[from]!;
      state.set(from, 'open');
      path.push({
        from,
        edges: [
          ...edges.filter((each) => each.when === 'before'),
          ...edges.filter((each) => each.when === 'during'),
        ].reverse(),
      });
    };
    if (!state.has(root)) enter(root);
    for (let top; (top = path.at(-1));) {
      const edge = (top.edge = top.edges.pop());
      if (!edge) {
        path.pop();
        state.set(top.from, 'done');
        order.push(top.from);
        finish(beans[top.from]!);
      } else if (!state.has(edge.to)) enter(edge.to);
      else if (state.get(edge.to) === 'open' && !inCycle.has(edge.to) && !inCycle.has(top.from)) {
        const cycle = path
          .slice(path.findLastIndex(({ from }) => from === edge.to))
          .map((each) => ({ from: each.from, edge: each.edge! }));
        // Cycles that share a bean are one tangle, and one report.
        if (!cycle.some(({ from }) => inCycle.has(from))) cycles.push(cycle);
        for (const { from } of cycle) inCycle.add(from);
      }
    }
  }

  const record = (starting?: BeanIndex) => (bean: Bean) => {
    const direct = bean.scope === 'singleton' && certain.has(bean.index);
    steps.push({ bean: bean.index, starting, active: activation.length, direct });
    if (bean.processor) activation.push(bean.index);
  };
  for (const processor of processors) visit(processor, record(processor));
  for (const singleton of independentFirst(beans, singletons)) visit(singleton, record());
  for (const bean of beans) visit(bean.index, () => {});
  return { steps, activation, cycles, order };
}

/** The roots, and the lazy beans that they hold. One that only a call asks for, or only for some settings, may never be made. */
function certainlyMade(beans: readonly Bean[], roots: readonly BeanIndex[]): Set<BeanIndex> {
  const made = new Set(roots);
  for (const index of made) {
    const { edges, when } = beans[index]!;
    for (const edge of when ? [] : edges) if (edge.when === 'before' && !edge.chosen) made.add(edge.to);
  }
  return made;
}
