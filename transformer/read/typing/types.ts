import type ts from 'typescript';
import { isPlain, named, UNRESOLVED } from '../../model/type-refs.js';
import type { Timing, TypeRef } from '../../model/types.js';
import type { Compiler, Declared, Node, Type } from '../compiler.js';
import type { Reader, SharedReading } from '../reader.js';
import { hasModifier, is, isFunction, walk } from '../syntax.js';
import { boundOf } from './bounds.js';
import { provenanceOf } from './provenance.js';

/** Turns a compiler's type into plain data. */
export function typeRefOf(shared: SharedReading, type: Type, outer: readonly Type[] = []): TypeRef {
  const known = shared.typeRefs.get(type);
  if (known) return known;
  // A recursive alias ends where it repeats. What is inside it depends on where the walk began, so it is not kept.
  if (outer.includes(type) || outer.length > 30) return { kind: 'plain', text: shared.compiler.print(type) };
  const converted = convert(shared, type, (part) => typeRefOf(shared, part, [...outer, type]));
  if (outer.length === 0) shared.typeRefs.set(type, converted);
  return converted;
}

function convert(shared: SharedReading, type: Type, inner: (part: Type) => TypeRef): TypeRef {
  const { compiler } = shared;
  const view = compiler.view(type);
  const instance = (declared: Declared, args: readonly Type[]): TypeRef => ({
    kind: 'named',
    id: register(shared, declared),
    args: args.map(inner),
  });
  const withAlias = (ref: TypeRef): TypeRef => {
    const { declared = compiler.declarationOf(type), args = [] } = compiler.aliasOf(type) ?? {};
    return declared ? { ...ref, alias: { id: register(shared, declared), args: args.map(inner) } } : ref;
  };
  switch (view.kind) {
    case 'intrinsic':
      return { kind: 'plain', text: view.name };
    case 'error':
      return UNRESOLVED;
    case 'literal': {
      // Members of different enums may have equal values.
      const text = typeof view.value === 'boolean' ? '' : compiler.print(type);
      return /^[\p{ID_Start}$_]/u.test(text) ? { kind: 'plain', text, ...provenanceOf(shared, type) } : { ...view };
    }
    case 'parameter': {
      const bound = view.name === 'this' ? undefined : boundOf(compiler, type);
      return { ...view, ...(bound && { bound }) };
    }
    case 'array':
      return { kind: 'array', element: inner(view.element) };
    case 'union':
      return withAlias(unionOf(view.members.map(inner)));
    case 'intersection':
    case 'tuple':
      return withAlias({ kind: view.kind, members: view.members.map(inner) });
    case 'instance':
      return instance(view.declared, view.args);
    default:
      if (view.kind === 'anonymous' && view.alias) {
        const viewOf = view.alias.args.length === 0 && viewedByAlias(compiler, view.alias.declared, inner);
        return { ...instance(view.alias.declared, view.alias.args), ...(viewOf && { viewOf }) };
      }
      return { kind: 'plain', text: compiler.print(type), ...provenanceOf(shared, type) };
  }
}

/** What an alias stands for, where that is `Readonly<T>` or the like. The type checker knows it only by the alias. */
function viewedByAlias(compiler: Compiler, alias: Declared, inner: (part: Type) => TypeRef): TypeRef | undefined {
  const node = alias.isBuiltIn ? undefined : alias.nodes().find((each) => is(compiler, each, 'TypeAliasDeclaration'));
  const body = node?.type;
  if (!body || !is(compiler, body, 'TypeReference') || !body.typeArguments?.[0]) return undefined;
  const generic = compiler.symbolAt(body.typeName);
  if (!generic?.isBuiltIn || !/^(Readonly|Pick|Omit)$/.test(generic.name)) return undefined;
  return named(`lib#${generic.name}`, inner(compiler.typeAt(body.typeArguments[0])));
}

/** The id of a declaration, by which any reader can find it again. */
export function register(shared: SharedReading, declared: Declared): string {
  const id = shared.identity.idOf(declared);
  shared.declared.set(id, declared);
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

/** What a type can resolve to, and whether it is a promise. Any other thenable stays as it is: it may be a bean. */
export function awaited(compiler: Compiler, type: Type): { types: readonly Type[]; timing: Timing } {
  const members = alternativesOf(compiler, type);
  const promised = members.map((member) => {
    const view = compiler.view(member);
    return view.kind === 'instance' && isPromise(view.declared) ? view.args[0] : undefined;
  });
  const count = promised.filter(Boolean).length;
  if (count === 0) return { types: [type], timing: 'sync' };
  const types = [...new Set(members.map((member, index) => promised[index] ?? member))];
  return { types, timing: count === members.length ? 'async' : 'either' };
}

/** The union of some types. */
export function unionRef(shared: SharedReading, types: readonly Type[]): TypeRef {
  const refs = types.map((each) => typeRefOf(shared, each));
  return refs.length === 1 ? refs[0]! : unionOf(refs.flatMap((ref) => (ref.kind === 'union' ? ref.members : [ref])));
}

function isPromise({ isBuiltIn, name }: Declared): boolean {
  return isBuiltIn && /^Promise(Like)?$/.test(name);
}

/** What the `then` of a thenable other than a plain promise calls back with. The list is empty where its type does not say. */
function settledBy(compiler: Compiler, type: Type): readonly Type[] | undefined {
  const view = compiler.view(type);
  const mayHaveThen =
    view.kind === 'instance' ? !view.declared.isBuiltIn : /^(anonymous|intersection)$/.test(view.kind);
  const then = mayHaveThen && compiler.propertyType(type, 'then');
  const callback = then && compiler.callSignatures(then).findLast(({ parameters }) => parameters[0])?.parameters[0];
  if (!callback) return undefined;
  const signatures = presentTypes(compiler, callback).flatMap((each) => compiler.callSignatures(each));
  if (signatures[0]) return signatures[0].parameters.slice(0, 1);
  return /^(any|unknown|Function)\b/.test(compiler.print(callback)) ? [] : undefined;
}

/** What awaiting a lazy query, or another such thenable, gives. One that only gives itself, as a server may, stays. */
export function settledTypes(compiler: Compiler, type: Type): readonly Type[] {
  return alternativesOf(compiler, type).flatMap((member) => {
    const [value] = settledBy(compiler, member) ?? [];
    const view = compiler.view(member);
    const isItself =
      !value || (view.kind === 'intersection' && view.members.includes(value)) || settledBy(compiler, value);
    return isItself ? [member] : alternativesOf(compiler, value);
  });
}

/** What a result that depends on a type parameter is sure to be. A method that returns `this` hands on its own object. */
function boundOfResult(compiler: Compiler, type: Type): Type | undefined {
  const view = compiler.view(type);
  const isOpen = view.kind === 'other' || (view.kind === 'parameter' && view.name !== 'this');
  const bound = isOpen ? compiler.constraintOf(type) : undefined;
  return bound === type ? undefined : bound;
}

/** Whether a result has to be awaited. */
export function timingOfResult(compiler: Compiler, type: Type): Timing {
  return joinTimings(
    alternativesOf(compiler, type).map((member) => {
      const view = compiler.view(member);
      const bound = boundOfResult(compiler, member);
      if (bound) return timingOfResult(compiler, bound) === 'async' ? 'async' : 'sync';
      if (view.kind === 'intrinsic') return view.name === 'any' || view.name === 'unknown' ? 'unknown' : 'sync';
      return (view.kind === 'instance' && isPromise(view.declared)) || settledBy(compiler, member) ? 'async' : 'sync';
    }),
  );
}

export function joinTimings(timings: readonly Timing[]): Timing {
  if (timings.every((timing) => timing === timings[0])) return timings[0] ?? 'sync';
  return timings.some((timing) => timing === 'async' || timing === 'either') ? 'either' : 'unknown';
}

/** Whether a method of a type is async, or `undefined` if the type has no such method. */
export function memberTiming(compiler: Compiler, type: Type, name: string): Timing | undefined {
  const property = compiler.propertyType(type, name);
  const signatures = property && presentTypes(compiler, property).flatMap((each) => compiler.callSignatures(each));
  if (!signatures?.length) return undefined;
  return joinTimings(signatures.map((signature) => timingOfResult(compiler, signature.returns)));
}

export function timingOf({ compiler }: Reader, node: Node): Timing {
  return writtenTiming(compiler, node) ?? timingOfResult(compiler, compiler.returnTypeOf(node));
}

/** Whether a function may return a thenable other than a plain promise. */
export function returnsThenable({ compiler }: Reader, node: Node): boolean {
  return !writtenTiming(compiler, node) && mayBeThenable(compiler, compiler.returnTypeOf(node));
}

/** The same, of a type. */
export function mayBeThenable(compiler: Compiler, type: Type): boolean {
  return alternativesOf(compiler, type).some((member) =>
    settledBy(compiler, boundOfResult(compiler, member) ?? member),
  );
}

/** The timing where the syntax alone shows it, which saves a question to the compiler. */
export function writtenTiming(compiler: Compiler, node: Node): Timing | undefined {
  const { type, body, asteriskToken } = node as ts.FunctionLikeDeclaration;
  if (asteriskToken) return 'sync';
  if (hasModifier(compiler, node, 'AsyncKeyword') || (type && isPromiseNode(compiler, type))) return 'async';
  if (!type) return body && returnedBy(compiler, node).length > 0 ? undefined : 'sync';
  const kind = compiler.kind(type);
  if (kind === 'AnyKeyword' || kind === 'UnknownKeyword') return 'unknown';
  return /Keyword$|^(Array|This)Type$/.test(kind) ? 'sync' : undefined;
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
