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

/** A type as text. With the default `name` it is for people; with the whole id, equal texts are equal types. */
export function printType(type: TypeRef, name: (id: DeclarationId) => string = nameOfId): string {
  const parts = partsOf(type).map((part) => printType(part, name));
  switch (type.kind) {
    case 'named':
      return parts.length ? `${name(type.id)}<${parts.join(', ')}>` : name(type.id);
    case 'array':
      return 'members' in type.element && type.element.kind !== 'tuple' ? `(${parts[0]})[]` : `${parts[0]}[]`;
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

/** Text that is equal for equal types. */
export function typeKey(type: TypeRef): string {
  return type.kind === 'named' && type.args.length === 0 ? type.id : printType(type, (id) => id);
}

export function substitute(type: TypeRef, values: ReadonlyMap<string, TypeRef>): TypeRef {
  if (values.size === 0) return type;
  if (type.kind === 'parameter') return values.get(type.name) ?? type;
  const parts = partsOf(type).map((part) => substitute(part, values));
  if (type.kind === 'named') return { ...type, args: parts };
  if (type.kind === 'array') return { ...type, element: parts[0]! };
  return 'members' in type ? { ...type, members: parts } : type;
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
