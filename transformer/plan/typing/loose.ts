import type { Hierarchy } from '../../model/hierarchy.js';
import { argumentsIf, mapParts, present } from '../../model/type-refs.js';
import type { TypeRef } from '../../model/types.js';
import { createIndex, isUniversal, providedBy, type Index } from '../matching/index.js';

/** A bean, as far as the looser rules care. */
export interface Offer {
  readonly type: TypeRef;
  readonly satisfies?: readonly TypeRef[] | undefined;
}

/**
 * Finds what a site may get where nothing is declared as its type: a bean behind `Readonly`, `Pick` or `Omit`, one that
 * `satisfies` the type, or one whose unnamed type looks the same. Asking this index first would change which bean a site gets.
 */
export function createLooseIndex<Item>(
  hierarchy: Hierarchy,
  items: readonly Item[],
  offerOf: (item: Item) => Offer,
): Index<Item> {
  const typeOf = (item: Item): TypeRef => {
    const { type, satisfies = [] } = offerOf(item);
    const members = [type, ...satisfies].flatMap((each) => providedBy(hierarchy, each)).map(writable);
    return { kind: 'intersection', members };
  };
  let index: Index<Item> | undefined;
  return (wanted) => {
    const type = writable(whole(wanted));
    return isUniversal(type) ? [] : (index ??= createIndex(hierarchy, items, typeOf, 'alike'))(type);
  };
}

/** A type without `Readonly`, at any depth. */
function writable(type: TypeRef): TypeRef {
  const inner = argumentsIf(type.viewOf ?? type, 'lib#Readonly')?.[0];
  return inner ? writable(inner) : mapParts(type, writable);
}

/** The type of which a site asks for a part. As an argument of another type, a part is no stand-in for the whole. */
function whole(type: TypeRef): TypeRef {
  const inner = argumentsIf(type.viewOf ?? type, 'lib#Readonly', 'lib#Pick', 'lib#Omit')?.[0];
  if (inner) return whole(present(inner));
  return type.kind === 'union' || type.kind === 'intersection' ? mapParts(type, whole) : type;
}
