import type { Declaration, Method } from '../../model/declarations.js';
import { nameOfId } from '../../model/type-refs.js';
import type { Bean, Plan, Variant } from '../../plan/plan.js';

/** The name of the first annotation that wraps calls. An advice comes first, since it may be an access check. */
export function firstAnnotation(
  holders: readonly Pick<Declaration | Method, 'advice' | 'caching'>[],
): string | undefined {
  const [advice] = holders.flatMap((each) => each.advice);
  return advice
    ? nameOfId(advice.id)
    : holders.flatMap((each) => each.caching).find(({ kind }) => kind !== 'CacheConfig')?.kind;
}

/** The classes that the plan's beans are known to have. One that merely fits a factory's type is blamed for nothing. */
export function expectedVariants(plan: Plan): { bean: Bean; variant: Variant }[] {
  return plan.beans.flatMap((bean) => bean.variants.flatMap((variant) => (variant.expected ? { bean, variant } : [])));
}
