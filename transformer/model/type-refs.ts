import type { DeclarationId, TypeRef } from './types.js';

/** The last part of a declaration's name, as the user wrote it. */
export function nameOfId(id: DeclarationId): string {
  return id.slice(id.lastIndexOf('#') + 1).replace(/^.*\.|~\d+$/g, '');
}

export function fileOfId(id: DeclarationId): string {
  return id.slice(0, id.lastIndexOf('#'));
}

export function named(id: DeclarationId, ...args: TypeRef[]): TypeRef {
  return { kind: 'named', id, args };
}

/** The type arguments of `type` if it is an instance of that declaration. */
export function argumentsIf(type: TypeRef, ...ids: DeclarationId[]): readonly TypeRef[] | undefined {
  return type.kind === 'named' && ids.includes(type.id) ? type.args : undefined;
}

export function isPlain(type: TypeRef, ...texts: string[]): boolean {
  return type.kind === 'plain' && texts.includes(type.text);
}

/** The types directly inside a type. */
export function partsOf(type: TypeRef): readonly TypeRef[] {
  if (type.kind === 'named') return type.args;
  if (type.kind === 'array') return [type.element];
  return 'members' in type ? type.members : [];
}

/** Whether a type, or any type inside it, passes a test. */
export function mentions(type: TypeRef, test: (part: TypeRef) => boolean): boolean {
  return test(type) || partsOf(type).some((part) => mentions(part, test));
}

/** A copy of a type with other types directly inside it. */
export function mapParts(type: TypeRef, map: (part: TypeRef) => TypeRef): TypeRef {
  if (type.kind === 'named') return { ...type, args: type.args.map(map) };
  if (type.kind === 'array') return { ...type, element: map(type.element) };
  return 'members' in type ? { ...type, members: type.members.map(map) } : type;
}

/** One layer of a type as text, given the text of its parts. */
function spell(type: TypeRef, name: (id: DeclarationId) => string, inner: (part: TypeRef) => string): string {
  const parts = partsOf(type).map(inner);
  switch (type.kind) {
    case 'named':
      return parts.length ? `${name(type.id)}<${parts.join(', ')}>` : name(type.id);
    case 'array':
      return 'members' in type.element && / [|&] /.test(parts[0]!) && type.element.kind !== 'tuple'
        ? `(${parts[0]})[]`
        : `${parts[0]}[]`;
    case 'tuple':
      return `[${parts.join(', ')}]`;
    case 'union':
    case 'intersection':
      return parts.sort().join(type.kind === 'union' ? ' | ' : ' & ');
    case 'literal':
      return JSON.stringify(type.value);
    case 'parameter':
      return type.name;
    case 'plain':
      return type.text;
  }
}

/** A type as text. Without `name` it is for people, in their own names; with it, it holds all that tells types apart. */
export function printType(type: TypeRef, name?: (id: DeclarationId) => string): string {
  if (!name && type.spelling && !type.alias) return type.spelling;
  if (!name)
    return spell(type.alias ? named(type.alias.id, ...type.alias.args) : type, nameOfId, (part) => printType(part));
  const text = spell(type, name, (part) => printType(part, name));
  const known = type.kind === 'plain' ? [...(type.origins ?? []), ...(type.uses ?? [])] : [];
  const marks = [type.alias, type.schema, type.marker, ...known].flatMap((each) => (each ? name(each.id) : []));
  if (type.qualifier ?? type.setting) marks.push(JSON.stringify([type.qualifier, type.setting]));
  return marks.length ? `${text}{${marks.join()}}` : text;
}

/** Text that is equal only for types that nothing tells apart. */
export function typeKey(type: TypeRef): string {
  return type.kind === 'named' && type.args.length === 0 && !type.qualifier ? type.id : printType(type, (id) => id);
}

/** Text that is equal for equal types, and also for unnamed types that only look alike. Aliases are followed. */
export function formKey(type: TypeRef): string {
  return spell(type, (id) => id, formKey);
}

export function substitute(type: TypeRef, values: ReadonlyMap<string, TypeRef>): TypeRef {
  if (values.size === 0) return type;
  if (type.kind === 'parameter') {
    const value = values.get(type.name) ?? type;
    return value.kind === 'parameter' && !value.bound && type.bound ? { ...value, bound: type.bound } : value;
  }
  const inner = (part: TypeRef) => substitute(part, values);
  const { alias } = type;
  return mapParts(alias?.args.length ? { ...type, alias: { ...alias, args: alias.args.map(inner) } } : type, inner);
}

/** A union without `undefined` and `null`; any other type as it is. */
export function present(type: TypeRef): TypeRef {
  if (type.kind !== 'union') return type;
  const members = type.members.filter((member) => !isPlain(member, 'undefined', 'null', 'void'));
  if (members.length === type.members.length || members.length === 0) return type;
  return members.length === 1 ? members[0]! : { kind: 'union', members };
}

/** The type of a site whose fault has been reported already. */
export const REPORTED: TypeRef = { kind: 'plain', text: '(reported)' };

/** The type of something that the compiler could not resolve. */
export const UNRESOLVED: TypeRef = { kind: 'plain', text: '(unresolved)' };
