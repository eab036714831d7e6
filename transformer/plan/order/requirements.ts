import { named } from '../../model/type-refs.js';
import type { TypeRef } from '../../model/types.js';
import type { Defined } from '../beans/definitions.js';
import { isPrimitive, provides } from '../matching/index.js';
import type { Pool } from '../matching/pool.js';
import { doublesOf } from '../matching/resolve.js';
import type { Bean, BeanIndex, Requirement, Variant } from '../plan.js';

/** The processors that take a bean, and those that it must not miss. `processors` are the plan's, in declared order. */
export function processingOf(
  pool: Pool,
  processors: readonly BeanIndex[],
  bean: Defined,
  variants: readonly Variant[],
): Pick<Bean, 'processors' | 'requirements'> {
  const { hierarchy, definitions } = pool;
  if (bean.source.kind === 'handed') return { processors: [], requirements: [] };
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
    const always = alwaysTakes(pool, definitions[index]!, bean);
    const some = variants.filter((variant) => variant.processors.includes(index));
    if (always || some.some(({ expected }) => expected))
      requirements.push({ processor: index, reason: { kind: 'type', type: target } });
    return always || some.length > 0;
  });

  for (const { id, span } of bean.marks.requires ?? []) {
    const isIt = ({ type, origin }: Defined) =>
      [type, ...origin.classes].some((each) => provides(hierarchy, each, named(id)));
    const found = processors.filter(
      (index) => isIt(definitions[index]!) || doublesOf(pool, named(id)).includes(definitions[index]!),
    );
    for (const processor of found.length ? found : [undefined]) {
      if (processor !== bean.index) requirements.push({ processor, reason: { kind: 'declared', id, span } });
    }
  }
  return { processors: taking, requirements };
}

/** Whether a processor for one type takes a bean whichever class its object turns out to have. */
export function alwaysTakes({ hierarchy }: Pool, { processor }: Defined, { type, origin }: Defined): boolean {
  const matches = (each: TypeRef) => provides(hierarchy, each, processor!.target!);
  const real = [...origin.classes, ...origin.unknown];
  return matches(type) || (!origin.literal && real.length > 0 && real.every(matches));
}
