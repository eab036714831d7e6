import type { Declaration, Returned } from '../../model/declarations.js';
import { chainOf, findMethod, type Hierarchy } from '../../model/hierarchy.js';
import { present } from '../../model/type-refs.js';
import type { Timing, TypeRef } from '../../model/types.js';
import { isPrimitive, isUniversal, type Index } from '../matching/index.js';
import { timingFor } from '../typing/thenables.js';
import type { Draft } from './draft.js';

/** What is known about the objects that a bean's constructor or factory gives. */
export interface Origin extends Returned {
  readonly timing: Timing;
}

export function originOf(hierarchy: Hierarchy, draft: Draft): Origin {
  const unknown: Returned = { classes: [], unknown: [present(draft.type)], literal: false, members: [] };
  if (draft.kind === 'method') return { ...(draft.method!.returned ?? unknown), timing: draft.method!.timing };
  if (draft.kind === 'handed')
    return { ...unknown, members: draft.handed!.members, timing: draft.handed!.option === 'inject' ? 'async' : 'sync' };
  if (draft.kind !== 'product')
    return { classes: [draft.type], unknown: [], literal: false, members: [], timing: 'sync' };

  const factory = originOf(hierarchy, draft.parent!);
  const [only, another] = factory.classes;
  const known = only && !another && !factory.literal && factory.unknown.length === 0;
  const returned = known && findMethod(chainOf(hierarchy.lineage(only)), 'getObject')?.method.returned;
  // A generic factory's own results say less than the type that it was given.
  const usable = returned && !returned.unknown.some((type) => type.kind === 'parameter');
  return {
    ...(usable ? returned : unknown),
    timing: timingFor(
      hierarchy,
      draft.type,
      timingOfMember(hierarchy, factory, draft.parent!.type, 'getObject') ?? 'either',
    ),
  };
}

/** The types that a bean's objects have, as far as they are known. */
export function realTypes(origin: Origin, declared: TypeRef): readonly TypeRef[] {
  const types = [...origin.classes, ...origin.unknown];
  return origin.literal || types.length === 0 ? [...types, declared] : types;
}

/** The classes that a factory may return, where the build cannot follow its results. */
export function suspectsOf(concrete: Index<Declaration>, { unknown }: Origin, declared: TypeRef): Declaration[] {
  return unknown
    .filter((type) => !isPrimitive(type))
    .flatMap((type) => {
      const bound = isUniversal(type) || type.kind === 'parameter' ? present(declared) : type;
      return concrete(bound).filter((each) => !isUniversal(bound) || !each.role);
    });
}

/** Whether a method that the plan calls is async; `undefined` where the bean has no such method. */
export function timingOfMember(
  hierarchy: Hierarchy,
  origin: Origin,
  declared: TypeRef,
  name: string,
): Timing | undefined {
  const read = origin.members.find((member) => member.name === name);
  if (read) return read.timing;
  for (const type of realTypes(origin, declared)) {
    const found = findMethod(chainOf(hierarchy.lineage(type)), name);
    if (found) return found.method.form === 'field' ? 'either' : found.method.timing;
  }
  return undefined;
}
