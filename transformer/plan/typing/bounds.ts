import type { Hierarchy } from '../../model/hierarchy.js';
import { isPlain } from '../../model/type-refs.js';
import type { Bound, TypeRef } from '../../model/types.js';

/** The model holds no declarations of TypeScript's own. */
const SAMPLES = new Map<string, () => object>([
  ['lib#Date', () => new Date(0)],
  ['lib#Map', () => new Map()],
  ['lib#Set', () => new Set()],
  ['lib#RegExp', () => /./],
]);

/** Whether a type may meet a constraint. Constraints go by shape, so the answer is no only where a member is sure to be missing. */
export function mayMeet(hierarchy: Hierarchy, type: TypeRef, bound: Bound): boolean {
  const { primitives, objects } = bound;
  const hasAll = (has: (name: string) => boolean) => objects.some((required) => required.every(has));
  switch (type.kind) {
    case 'union':
      return type.members.every((member) => mayMeet(hierarchy, member, bound));
    case 'intersection':
      return objects.length > 0 || type.members.some((member) => mayMeet(hierarchy, member, bound));
    case 'literal':
      return primitives.includes(typeof type.value) || primitives.includes(JSON.stringify(type.value));
    case 'array':
    case 'tuple':
      return hasAll((name) => name in []);
    case 'named': {
      const sample = SAMPLES.get(type.id)?.();
      if (sample) return hasAll((name) => name in sample);
      const members = membersOf(hierarchy, type);
      return hasAll((name) => !members || members.includes(name) || name in {});
    }
    case 'plain':
      if (isPlain(type, 'boolean') && primitives.includes('true') && primitives.includes('false')) return true;
      if (isPlain(type, 'string', 'number', 'boolean', 'bigint', 'symbol')) return primitives.includes(type.text);
      if (type.keys) return hasAll((name) => type.keys!.includes(name) || name in {});
      return objects.length > 0 || !/^[{(]/.test(type.text);
    default:
      return true;
  }
}

/** The names of all members of a class or an interface, where they are known. */
function membersOf(hierarchy: Hierarchy, type: TypeRef): string[] | undefined {
  const lists = hierarchy.lineage(type).map(({ declaration }) => declaration.properties);
  const isKnown = lists.length === hierarchy.supertypes(type).length && lists.every((list) => list !== undefined);
  return isKnown ? lists.flat() : undefined;
}
