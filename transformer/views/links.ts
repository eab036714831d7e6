import type { BeanId, PlanView } from './format.js';

/** One arrow: all the reasons for which one bean needs another. */
export interface Link {
  readonly from: BeanId;
  readonly to: BeanId;
  /** `early` is a link of the chain of an `early-bean` error; `later` is only followed by a call, after the creation. */
  readonly kind: 'early' | 'eager' | 'later';
}

export function linksOf({ beans, steps }: PlanView): Link[] {
  const neededBy = new Map(steps.map((step) => [step.bean, step.neededBy]));
  const onChain = new Set(beans.filter(({ early }) => early).map(({ id }) => id));
  for (const id of onChain) onChain.add(neededBy.get(id) ?? id);

  return beans.flatMap(({ id: from, dependencies }) => {
    const kinds = new Map<BeanId, Link['kind']>();
    for (const { bean, when } of dependencies) {
      if (when !== 'later') kinds.set(bean, onChain.has(bean) && neededBy.get(bean) === from ? 'early' : 'eager');
      else if (!kinds.has(bean)) kinds.set(bean, 'later');
    }
    return [...kinds].map(([to, kind]) => ({ from, to, kind }));
  });
}
