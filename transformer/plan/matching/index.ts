import type { Hierarchy } from '../../model/hierarchy.js';
import { formKey, isPlain, mentions, partsOf, present, typeKey } from '../../model/type-refs.js';
import type { TypeRef } from '../../model/types.js';
import { mayMeet } from '../typing/bounds.js';
import { haveOneName, kinshipOf, outerKinship, type Kinship } from '../typing/kinship.js';

/** Finds the items whose type is, extends or implements a wanted type. Results keep the items' order. */
export type Index<Item> = (wanted: TypeRef) => readonly Item[];

/** Whether a type stands for every bean. */
export function isUniversal(type: TypeRef): boolean {
  return isPlain(type, 'any', 'unknown', 'object');
}

export function isPrimitive(type: TypeRef): boolean {
  if (type.kind === 'union') return type.members.every(isPrimitive);
  return (
    type.kind === 'literal' ||
    isPlain(type, 'string', 'number', 'boolean', 'bigint', 'symbol', 'undefined', 'null', 'void')
  );
}

/** All that a value of a type can be injected as. A union is what all of its members are. */
export function providedBy(hierarchy: Hierarchy, declared: TypeRef): readonly TypeRef[] {
  const type = present(declared);
  if (type.kind === 'literal') return [type, { kind: 'plain', text: typeof type.value }];
  if (type.kind !== 'union') return hierarchy.supertypes(type);
  const [first = [], ...others] = type.members.map((member) => providedBy(hierarchy, member));
  return [
    type,
    ...first.filter((each) =>
      others.every((list) =>
        list.some((other) => formKey(other) === formKey(each) && kinshipOf(other, each) === 'one'),
      ),
    ),
  ];
}

/** Whether a value of type `given` matches a site of type `wanted`. With `alike`, so do unnamed types that look the same. */
export function provides(hierarchy: Hierarchy, given: TypeRef, wanted: TypeRef, tolerated: Kinship = 'one'): boolean {
  if (isUniversal(wanted)) return !isPlain(wanted, 'object') || !isPrimitive(given);
  if (providedBy(hierarchy, given).some((each) => fits(hierarchy, each, wanted, tolerated))) return true;
  const providesMember = (member: TypeRef) => provides(hierarchy, given, member, tolerated);
  if (wanted.kind === 'union') return wanted.members.some(providesMember);
  return wanted.kind === 'intersection' && wanted.members.every(providesMember);
}

/** Equal declarations with equal arguments. `any` fits anything, as does a wanted `unknown`; an open parameter, what meets its constraint. */
function fits(
  hierarchy: Hierarchy,
  given: TypeRef,
  wanted: TypeRef,
  tolerated: Kinship,
  chosen = new Map<string, TypeRef>(),
): boolean {
  const isTolerated = (kinship: Kinship) => kinship === 'one' || kinship === tolerated;
  const comparable =
    given.kind === 'named'
      ? wanted.kind === 'named' && given.id === wanted.id
      : given.kind === wanted.kind && (given.kind === 'array' || given.kind === 'tuple');
  if (!comparable) return formKey(given) === formKey(wanted) && isTolerated(kinshipOf(given, wanted));
  if (haveOneName(given, wanted)) return true;
  const [have, want] = [partsOf(given), partsOf(wanted)];
  if ((given.kind === 'tuple' && have.length !== want.length) || !isTolerated(outerKinship(given, wanted)))
    return false;
  return want.every((part, index) => {
    const own = have[index];
    if (!own || isOpen(part) || isPlain(part, 'unknown')) return true;
    if (own.kind !== 'parameter') return isOpen(own) || fits(hierarchy, own, part, tolerated, chosen);
    // One parameter cannot stand for both a primitive and another type.
    const earlier = chosen.get(own.name) ?? part;
    chosen.set(own.name, earlier);
    return !areApart(hierarchy, earlier, part) && (!own.bound || mayMeet(hierarchy, part, own.bound));
  });
}

function areApart(hierarchy: Hierarchy, a: TypeRef, b: TypeRef): boolean {
  return a !== b && (isPrimitive(a) || isPrimitive(b)) && !provides(hierarchy, a, b) && !provides(hierarchy, b, a);
}

function isOpen(type: TypeRef): boolean {
  return type.kind === 'parameter' || isPlain(type, 'any');
}

function headOf(type: TypeRef): string {
  return type.kind === 'named' ? type.id : type.kind === 'array' || type.kind === 'tuple' ? type.kind : formKey(type);
}

/** Indexes items by the declarations that they extend or implement, so that no site is tested against every bean. */
export function createIndex<Item>(
  hierarchy: Hierarchy,
  items: readonly Item[],
  typeOf: (item: Item) => TypeRef,
  tolerated?: Kinship,
): Index<Item> {
  const lists = new Map<string, number[]>();
  const add = (key: string, position: number) => lists.get(key)?.push(position) ?? lists.set(key, [position]);
  items.forEach((item, position) => {
    for (const type of providedBy(hierarchy, typeOf(item))) {
      add(`head ${headOf(type)}`, position);
      if (partsOf(type).length)
        add(mentions(type, isOpen) ? `open ${headOf(type)}` : `exact ${formKey(type)}`, position);
    }
  });

  function candidates(wanted: TypeRef): readonly number[] {
    if (isUniversal(wanted)) return items.map((_, position) => position);
    const listed = (key: string) => lists.get(key) ?? [];
    const head = headOf(wanted);
    if (wanted.kind === 'union' || wanted.kind === 'intersection')
      return [...listed(`head ${head}`), ...wanted.members.flatMap(candidates)];
    const loose = partsOf(wanted).length === 0 || mentions(wanted, (part) => isOpen(part) || isPlain(part, 'unknown'));
    return loose ? listed(`head ${head}`) : [...listed(`exact ${formKey(wanted)}`), ...listed(`open ${head}`)];
  }

  const answers = new Map<string, readonly Item[]>();
  return (wanted) => {
    const key = typeKey(wanted);
    let found = answers.get(key);
    if (!found) {
      const positions = [...new Set(candidates(wanted))].sort((a, b) => a - b);
      found = positions
        .map((position) => items[position]!)
        .filter((item) => provides(hierarchy, typeOf(item), wanted, tolerated));
      answers.set(key, found);
    }
    return found;
  };
}
