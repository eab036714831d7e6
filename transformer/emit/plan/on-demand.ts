import { holdsContext } from '../../plan/beans/injections.js';
import { beansOf } from '../../plan/matching/resolve.js';
import type { Bean, BeanIndex, Plan } from '../../plan/plan.js';

/**
 * The beans that need a cell, in place of a plain statement: those that are not always made once at start, and those that a
 * `get()` could ask for before their step.
 */
export function cellsOf(plan: Plan, started: ReadonlySet<BeanIndex>): Set<BeanIndex> {
  const cells = new Set(plan.beans.filter(({ index, when }) => when || !started.has(index)).map(({ index }) => index));
  const made = new Set<BeanIndex>();
  const followed = new Set<BeanIndex>();
  let anyLookup = plan.lookups.flatMap(({ lookup, supply }) => (lookup.root ? [] : beansOf(supply)));

  for (const step of plan.steps) {
    const asked: BeanIndex[] = [];
    const follow = (bean: Bean) => {
      for (const edge of bean.edges) asked.push(edge.to);
      if (!holdsContext(bean)) return;
      for (const index of anyLookup) asked.push(index);
      anyLookup = [];
    };
    follow(plan.beans[step.bean]!);
    for (const index of asked) {
      if (made.has(index) || followed.size === followed.add(index).size) continue;
      cells.add(index);
      follow(plan.beans[index]!);
    }
    if (step.direct) made.add(step.bean);
  }
  return cells;
}

/** Whether a cell could be opened while processors are still starting, so that it must test which of them are there. */
export function mayRunEarly(plan: Plan, cells: ReadonlySet<BeanIndex>): boolean {
  return plan.steps.some(({ bean: index, starting }) => {
    const bean = plan.beans[index]!;
    return (
      starting !== undefined &&
      (cells.has(index) || holdsContext(bean) || bean.edges.some(({ when }) => when !== 'before'))
    );
  });
}

const STRIDE = 200;

/**
 * For every 200th bean of a long chain of lazy singletons, the one 200 further down. Creating that first bounds the
 * depth of the call stack.
 */
export function checkpointsOf(plan: Plan, cells: ReadonlySet<BeanIndex>): Map<BeanIndex, BeanIndex> {
  const heights = new Map<BeanIndex, { height: number; below?: BeanIndex }>();
  const checkpoints = new Map<BeanIndex, BeanIndex>();
  for (const index of plan.order) {
    const bean = plan.beans[index]!;
    if (!cells.has(index) || bean.scope === 'prototype' || bean.when) continue;
    let [height, below]: [number, BeanIndex | undefined] = [1, undefined];
    for (const { to, when, chosen } of bean.edges) {
      const next = when === 'before' && !chosen ? heights.get(to) : undefined;
      if (next && next.height >= height)
        [height, below] = [next.height + 1, next.height % STRIDE === 0 ? to : next.below];
    }
    heights.set(index, { height, below });
    if (height % STRIDE === 0 && below !== undefined) checkpoints.set(index, below);
  }
  return checkpoints;
}
