import type ts from 'typescript';
import { isPlain, UNRESOLVED } from '../model/type-refs.js';
import type { Timing, TypeRef } from '../model/types.js';
import type { Compiler, Declared, Node, Type } from './compiler.js';
import type { Reader, Session } from './reader.js';
import { hasModifier, is, isFunction, walk } from './syntax.js';

/** Turns a compiler's type into plain data. */
export function typeRefOf(session: Session, type: Type, outer: readonly Type[] = []): TypeRef {
  const known = session.typeRefs.get(type);
  if (known) return known;
  // A recursive alias ends where it repeats. What is inside it depends on where the walk began, so it is not kept.
  if (outer.includes(type) || outer.length > 30) return { kind: 'plain', text: session.compiler.print(type) };
  const converted = convert(session, type, (part) => typeRefOf(session, part, [...outer, type]));
  if (outer.length === 0) session.typeRefs.set(type, converted);
  return converted;
}

function convert(session: Session, type: Type, inner: (part: Type) => TypeRef): TypeRef {
  const view = session.compiler.view(type);
  const instance = (declared: Declared, args: readonly Type[]): TypeRef => ({
    kind: 'named',
    id: register(session, declared),
    args: args.map(inner),
  });
  switch (view.kind) {
    case 'intrinsic':
      return { kind: 'plain', text: view.name };
    case 'error':
      return UNRESOLVED;
    case 'literal': {
      // Members of different enums may have equal values.
      const text = typeof view.value === 'boolean' ? '' : session.compiler.print(type);
      return /^[\p{ID_Start}$_]/u.test(text) ? { kind: 'plain', text } : { ...view };
    }
    case 'parameter':
      return { ...view };
    case 'array':
      return { kind: 'array', element: inner(view.element) };
    case 'union':
      return unionOf(view.members.map(inner));
    case 'intersection':
    case 'tuple':
      return { kind: view.kind, members: view.members.map(inner) };
    case 'instance':
      return instance(view.declared, view.args);
    default:
      if (view.kind === 'anonymous' && view.alias) return instance(view.alias.declared, view.alias.args);
      return { kind: 'plain', text: session.compiler.print(type) };
  }
}

/** The id of a declaration, by which the session can find it again. */
export function register(session: Session, declared: Declared): string {
  const id = session.identity.idOf(declared);
  session.declared.set(id, declared);
  return id;
}

function unionOf(all: readonly TypeRef[]): TypeRef {
  const others = all.filter((member) => member.kind !== 'literal' || typeof member.value !== 'boolean');
  const members = all.length - others.length === 2 ? [...others, { kind: 'plain', text: 'boolean' } as const] : all;
  return members.length === 1 ? members[0]! : { kind: 'union', members };
}

/** A union's members, or the type alone. */
export function alternativesOf(compiler: Compiler, type: Type): readonly Type[] {
  const view = compiler.view(type);
  return view.kind === 'union' ? view.members : [type];
}

/** The members of a type that are not `undefined` or `null`. */
export function presentTypes(compiler: Compiler, type: Type): readonly Type[] {
  return alternativesOf(compiler, type).filter((member) => {
    const view = compiler.view(member);
    return view.kind !== 'intrinsic' || !['undefined', 'null', 'void'].includes(view.name);
  });
}

/** What a type can resolve to, and whether it is a promise. */
export function awaited(compiler: Compiler, type: Type): { types: readonly Type[]; timing: Timing } {
  const members = alternativesOf(compiler, type);
  const promised = members.map((member) => {
    const view = compiler.view(member);
    const isPromise =
      view.kind === 'instance' && view.declared.isBuiltIn && /^Promise(Like)?$/.test(view.declared.name);
    return isPromise ? view.args[0] : undefined;
  });
  const count = promised.filter(Boolean).length;
  if (count === 0) return { types: [type], timing: 'sync' };
  const types = [...new Set(members.map((member, index) => promised[index] ?? member))];
  return { types, timing: count === members.length ? 'async' : 'either' };
}

/** The type that awaiting a value gives. */
export function awaitedRef(session: Session, type: Type): TypeRef {
  const refs = awaited(session.compiler, type).types.map((each) => typeRefOf(session, each));
  return unionOf(refs.flatMap((ref) => (ref.kind === 'union' ? ref.members : [ref])));
}

export function joinTimings(timings: readonly Timing[]): Timing {
  return timings.every((timing) => timing === timings[0]) ? (timings[0] ?? 'sync') : 'either';
}

/** Whether a method of a type is async, or `undefined` if the type has no such method. */
export function memberTiming(compiler: Compiler, type: Type, name: string): Timing | undefined {
  const property = compiler.propertyType(type, name);
  const signatures = property && presentTypes(compiler, property).flatMap((each) => compiler.callSignatures(each));
  if (!signatures?.length) return undefined;
  return joinTimings(signatures.map((signature) => awaited(compiler, signature.returns).timing));
}

export function timingOf(reader: Reader, node: Node): Timing {
  const { compiler } = reader;
  const written = writtenTiming(compiler, node);
  if (written || reader.isSource) return written ?? awaited(compiler, compiler.returnTypeOf(node)).timing;
  const type = (node as ts.SignatureDeclaration).type;
  const promises = type && is(compiler, type, 'UnionType') && type.types.some((each) => isPromiseNode(compiler, each));
  return promises ? 'either' : 'sync';
}

/** The timing where the syntax alone shows it, which saves a question to the compiler. */
export function writtenTiming(compiler: Compiler, node: Node): Timing | undefined {
  const { type, body, asteriskToken } = node as ts.FunctionLikeDeclaration;
  if (asteriskToken) return 'sync';
  if (hasModifier(compiler, node, 'AsyncKeyword') || (type && isPromiseNode(compiler, type))) return 'async';
  if (type) return /Keyword$|^ArrayType$/.test(compiler.kind(type)) ? 'sync' : undefined;
  return body && returnedBy(compiler, node).length > 0 ? undefined : 'sync';
}

function isPromiseNode(compiler: Compiler, type: Node): boolean {
  return is(compiler, type, 'TypeReference') && /^Promise(Like)?$/.test((type.typeName as ts.Identifier).text);
}

/** The expressions that a function returns. */
export function returnedBy(compiler: Compiler, node: Node): Node[] {
  const { body } = node as ts.FunctionLikeDeclaration;
  if (!body) return [];
  if (!is(compiler, body, 'Block')) return [body];
  const results: Node[] = [];
  walk(body, (each) => {
    if (!is(compiler, each, 'ReturnStatement')) return !isFunction(compiler, each);
    if (each.expression) results.push(each.expression);
    return false;
  });
  return results;
}

/** Whether a value of this type may be left out. */
export function admitsUndefined(type: TypeRef): boolean {
  return type.kind === 'union' && type.members.some((member) => isPlain(member, 'undefined'));
}
