import { groupBy } from '../../model/groups.js';
import type { Bean, BeanIndex, Plan } from '../plan.js';
import { isInjected } from './exports.js';

/** Some beans, with those last that wait for one of Nest's providers: a factory may make that from any of the others. */
export function independentFirst(beans: readonly Bean[], indexes: readonly BeanIndex[]): readonly BeanIndex[] {
  const waiting = new Set(beans.filter(isInjected).map(({ index }) => index));
  if (waiting.size === 0) return indexes;
  const users = groupBy(beans, ({ edges }) => edges.flatMap(({ to, when }) => (when === 'later' ? [] : to)));
  for (const index of waiting) for (const user of users.get(index) ?? []) waiting.add(user.index);
  return indexes.toSorted((a, b) => Number(waiting.has(a)) - Number(waiting.has(b)));
}

/** The steps that must be done before Nest can be given some beans. Without `inject`, Nest waits for the whole start. */
export function stepsBefore(plan: Plan, wanted: readonly BeanIndex[]): BeanIndex[] | undefined {
  if (!plan.beans.some(isInjected)) return undefined;
  const steps = new Map(plan.steps.map((step) => [step.bean, step]));
  const reached = new Set(wanted);
  for (const index of reached) {
    const step = steps.get(index);
    if (step?.direct) continue;
    const { edges, hosted, requirements } = plan.beans[index]!;
    const processors = hosted
      ? requirements.flatMap(({ processor }) => processor ?? [])
      : plan.activation.slice(0, step?.active);
    for (const to of [...processors, ...edges.flatMap((edge) => (edge.when === 'later' ? [] : edge.to))])
      reached.add(to);
  }
  return [...reached].filter((index) => steps.get(index)?.direct);
}
