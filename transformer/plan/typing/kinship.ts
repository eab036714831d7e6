import { fileOfId, formKey, nameOfId, partsOf, typeKey } from '../../model/type-refs.js';
import type { DeclarationId, Provenance, TypeRef } from '../../model/types.js';

/**
 * How two types that are spelled the same are related. They are `one` unless both say where they come from. They are
 * `alike` where that differs, but the user has not declared them as two.
 */
export type Kinship = 'one' | 'alike' | 'two';

/** Compares two types of equal `formKey`, at every depth. */
export function kinshipOf(a: TypeRef, b: TypeRef): Kinship {
  if (haveOneName(a, b)) return 'one';
  const [ours, theirs] = [inOrder(a), inOrder(b)];
  const all = [outerKinship(a, b), ...ours.map((part, index) => kinshipOf(part, theirs[index] ?? part))];
  return all.includes('two') ? 'two' : all.includes('alike') ? 'alike' : 'one';
}

/** A declaration file spells out what the source only referred to, so a name says more than origins do. */
export function haveOneName(a: TypeRef, b: TypeRef): boolean {
  const byAlias = a.alias?.args.length === 0 && a.alias.id === b.alias?.id;
  return (byAlias || (a.schema !== undefined && a.schema.id === b.schema?.id)) && formKey(a) === formKey(b);
}

/** Compares the outermost layers alone. */
export function outerKinship(a: TypeRef, b: TypeRef): Kinship {
  const byOrigin = a.kind === 'plain' && b.kind === 'plain' ? compareOrigins(a, b) : 'one';
  return byOrigin === 'one' && a.schema && b.schema && a.schema.id !== b.schema.id ? 'alike' : byOrigin;
}

function compareOrigins(a: Provenance, b: Provenance): Kinship {
  const [ours, theirs] = [idsOf(a.uses), idsOf(b.uses)];
  const foreign = theirs.filter((id) => !ours.includes(id)).map(nameOfId);
  if (ours.some((id) => !theirs.includes(id) && foreign.includes(nameOfId(id)))) return 'two';
  if (!a.origins || !b.origins || idsOf(a.origins).sort().join() === idsOf(b.origins).sort().join()) return 'one';
  const areShipped = idsOf([...a.origins, ...b.origins]).every((id) => /\.d\.[cm]?ts$/.test(fileOfId(id)));
  return a.inferred || b.inferred || areShipped ? 'alike' : 'two';
}

function idsOf(list: readonly { readonly id: DeclarationId }[] = []): DeclarationId[] {
  return list.map(({ id }) => id);
}

function inOrder(type: TypeRef): readonly TypeRef[] {
  if (type.kind !== 'union' && type.kind !== 'intersection') return partsOf(type);
  const keyed = type.members.map((member) => [`${formKey(member)}\0${typeKey(member)}`, member] as const);
  return keyed.sort(([a], [b]) => (a < b ? -1 : Number(a > b))).map(([, member]) => member);
}

/** The aliases, schemas and origins that a type is known by, at every depth. */
export function namesIn(type: TypeRef): DeclarationId[] {
  const origins = (type.kind === 'plain' && type.origins) || [];
  return [
    ...idsOf([type.alias ?? [], type.renames ?? [], type.schema ?? [], origins].flat()),
    ...partsOf(type).flatMap(namesIn),
  ];
}
