import { holdsContext } from '../beans/injections.js';
import { beansOf } from '../matching/resolve.js';
import type { BeanIndex, Plan } from '../plan.js';
import { mayWait, waitsOf } from './timing.js';

/**
 * The steps that may run together, in order, each with those of them that it waits for. They begin with the first
 * after the processors that has anything to await.
 *
 * A bean waits for every earlier one that it can reach, also through a `Lazy`. So whatever its start could have used,
 * one step after the other, is there for it.
 */
export function parallelSteps(plan: Plan): Map<BeanIndex, BeanIndex[]> {
  const steps = new Map<BeanIndex, BeanIndex[]>();
  if (!plan.call.parallel) return steps;
  const { waits } = waitsOf(plan);
  const direct = plan.steps.filter((step) => step.direct);
  const first = direct.findIndex(
    ({ bean, starting }) => starting === undefined && (waits.has(bean) || mayWait(plan, plan.beans[bean]!)),
  );
  if (first < 0) return steps;

  const lookedUp = plan.lookups.flatMap(({ lookup, supply }) => (lookup.root ? [] : beansOf(supply)));
  /** For each step so far, the beans of later steps that it can reach. Whoever reaches it reaches those. */
  const ahead = new Map<BeanIndex, BeanIndex[]>();
  const hasStep = new Set(direct.map(({ bean }) => bean));
  for (const [position, { bean: root }] of direct.entries()) {
    const reached = new Set([root]);
    for (const index of reached) {
      const bean = plan.beans[index]!;
      const next = ahead.get(index) ?? [...bean.edges.map(({ to }) => to), ...(holdsContext(bean) ? lookedUp : [])];
      for (const to of next) reached.add(to);
    }
    reached.delete(root);
    if (position >= first)
      steps.set(
        root,
        [...reached].filter((index) => steps.has(index)),
      );
    ahead.set(
      root,
      [...reached].filter((index) => hasStep.has(index) && !ahead.has(index)),
    );
  }
  return steps;
}
