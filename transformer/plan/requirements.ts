import { named } from '../model/type-refs.js';
import type { Defined } from './definitions.js';
import { isPrimitive, provides } from './matching.js';
import type { Bean, BeanIndex, Requirement, Variant } from './plan.js';
import type { Pool } from './resolve.js';

/** The processors that take a bean, and those that it must not miss. `processors` are the plan's, in declared order. */
export function processingOf(
  pool: Pool,
  processors: readonly BeanIndex[],
  bean: Defined,
  variants: readonly Variant[],
): Pick<Bean, 'processors' | 'requirements'> {
  const { hierarchy, definitions } = pool;
  const { classes, unknown, literal } = bean.origin;
  const isBuiltIn = bean.source.kind === 'default-caches' || bean.source.kind === 'proxy-processor';
  const proxy = processors.find((index) => definitions[index]!.source.kind === 'proxy-processor');
  const requirements: Requirement[] = variants
    .flatMap((variant) => (variant.expected ? variant.advised : []))
    .map((advised) => ({
      processor: advised.operations.length && !pool.collected.caching ? undefined : proxy,
      reason: { kind: 'advice', advised },
    }));

  const taking = processors.filter((index) => {
    const { target } = definitions[index]!.processor!;
    if (isBuiltIn || index === proxy || index === bean.index) return false;
    if (!target) return !isPrimitive(bean.type);
    const real = [...classes, ...unknown];
    const matches =
      provides(hierarchy, bean.type, target) ||
      (!literal && real.length > 0 && real.every((type) => provides(hierarchy, type, target)));
    if (matches) requirements.push({ processor: index, reason: { kind: 'type', type: target } });
    return matches;
  });

  for (const { id, span } of bean.marks.requires ?? []) {
    const isIt = ({ type, origin }: Defined) =>
      [type, ...origin.classes].some((each) => provides(hierarchy, each, named(id)));
    const found = processors.filter((index) => isIt(definitions[index]!));
    for (const processor of found.length ? found : [undefined]) {
      if (processor !== bean.index) requirements.push({ processor, reason: { kind: 'declared', id, span } });
    }
  }
  return { processors: taking, requirements };
}
