import type { Declaration } from '../../model/declarations.js';
import { chainOf, instanceType, memberKey, type Hierarchy } from '../../model/hierarchy.js';
import type { Index } from '../matching/index.js';
import type { MarkedMethod } from '../plan.js';
import type { Defined } from './definitions.js';
import { suspectsOf } from './origins.js';

/** The marked methods of each class that a bean may have, a base's first. `concrete` are the program's classes. */
export function markedMethodsOf(
  hierarchy: Hierarchy,
  concrete: Index<Declaration>,
  { origin, type, source }: Defined,
): MarkedMethod[] {
  const isReplacement = source.kind === 'handed' && source.handed.option === 'replace';
  const known = isReplacement ? [source.handed.type] : [...origin.classes, ...origin.unknown];
  const suspects = suspectsOf(concrete, origin, type).map(instanceType);
  const found = new Map<MarkedMethod['annotation'], MarkedMethod>();
  for (const [types, expected] of [
    [known, true],
    [suspects, false],
  ] as const) {
    for (const each of types.flatMap((one) => markedIn(chainOf(hierarchy.lineage(one)))))
      if (!found.has(each.annotation)) found.set(each.annotation, { ...each, expected });
  }
  return [...found.values()];
}

/** An override keeps the markers of what it overrides, but for those that it has itself. */
function markedIn(chain: readonly Declaration[]): Omit<MarkedMethod, 'expected'>[] {
  const all = chain.toReversed().flatMap((owner) =>
    owner.methods.flatMap((method) =>
      (method.markers ?? []).map((annotation) => ({
        owner,
        method,
        annotation,
        key: `${annotation.id} ${memberKey(owner, method.name)}`,
      })),
    ),
  );
  const nearest = new Map(all.map(({ key, owner }) => [key, owner]));
  return all.flatMap(({ key, ...marked }) => (nearest.get(key) === marked.owner ? marked : []));
}
