import type ts from 'typescript';
import { report } from '../diagnostics/report.js';
import type { ContextCall, Lookup } from '../model/program.js';
import type { SourceModel } from '../model/source.js';
import { isPlain, mentions, named, printType } from '../model/type-refs.js';
import type { TypeRef } from '../model/types.js';
import { mentionOf } from './annotations.js';
import type { Compiler, Node, Type } from './compiler.js';
import { digest } from './identity.js';
import type { Reader } from './reader.js';
import { readAliases } from './sites.js';
import { evaluate } from './static.js';
import { is, isClass, spanOf, walk } from './syntax.js';
import { alternativesOf, presentTypes, register, typeRefOf } from './types.js';

/** Reads a call of `createContext`. */
export function readContextCall(reader: Reader, call: ts.CallExpression): ContextCall | undefined {
  const [configuration, options] = call.arguments;
  const span = spanOf(call);
  if (!configuration) {
    reader.diagnostics.push(
      report('invalid-argument', span, { subject: 'createContext', expected: 'a configuration class' }),
    );
    return undefined;
  }
  const root = mentionOf(reader, 'createContext', evaluate(reader.compiler, configuration));
  const profiles = options ? readProfiles(reader, options) : [undefined];
  return (
    root &&
    profiles && {
      span,
      root,
      profiles,
      head: { start: span.start, end: configuration.end },
      locals: localsAround(reader.compiler, call),
    }
  );
}

function localsAround(compiler: Compiler, call: Node): string[] {
  let statement = call;
  while (compiler.kind(statement.parent) !== 'SourceFile') statement = statement.parent;
  const names = new Set<string>();
  walk(statement, (node) => {
    const declares = /^(Parameter|BindingElement|(Variable|Function|Class|Enum)Declaration|FunctionExpression)$/.test(
      compiler.kind(node),
    );
    const name = declares && node !== statement && (node as ts.NamedDeclaration).name;
    if (name && is(compiler, name, 'Identifier')) names.add(name.text);
  });
  return [...names];
}

function readProfiles(reader: Reader, options: Node): (string | undefined)[] | undefined {
  const { compiler } = reader;
  const all = alternativesOf(compiler, compiler.typeAt(options));
  const objects = presentTypes(compiler, compiler.typeAt(options));
  const profiles = new Set<string | undefined>(objects.length < all.length ? [undefined] : []);
  for (const object of objects) {
    const type = compiler.propertyType(object, 'profile');
    const members = type ? literalsOf(compiler, type) : [undefined];
    if (!members) {
      const reason = `the profile has the type ${compiler.print(type!)}`;
      const expected = "a profile whose type is a literal or a union of literals, such as `isTest ? 'test' : 'prod'`";
      reader.diagnostics.push(report('not-static', spanOf(options), { subject: 'createContext', expected, reason }));
      return undefined;
    }
    members.forEach((member) => profiles.add(member));
  }
  return [...profiles].sort();
}

/** The strings and `undefined` that a type is made of; nothing if it admits anything else. */
function literalsOf(compiler: Compiler, type: Type): (string | undefined)[] | undefined {
  const bound = compiler.view(type).kind === 'parameter' ? (compiler.constraintOf(type) ?? type) : type;
  const literals: (string | undefined)[] = [];
  for (const member of alternativesOf(compiler, bound)) {
    const view = compiler.view(member);
    if (view.kind === 'literal' && typeof view.value === 'string') literals.push(view.value);
    else if (view.kind === 'intrinsic' && view.name === 'undefined') literals.push(undefined);
    else return undefined;
  }
  return literals;
}

/** Whether a call has the form of a look-up. Only the compiler knows whether its receiver is a context. */
export function mayBeLookup(compiler: Compiler, call: ts.CallExpression): boolean {
  const callee = call.expression;
  return (
    call.arguments.length <= 1 &&
    is(compiler, callee, 'PropertyAccessExpression') &&
    /^(get|autowire)$/.test(callee.name.text)
  );
}

/** Reads a call of `Context.get` or `Context.autowire`, and what must replace its arguments. */
export function readLookup(
  reader: Reader,
  call: ts.CallExpression,
): { lookups: Lookup[]; keys: SourceModel['keys'] } | undefined {
  const { compiler, identity } = reader;
  const callee = call.expression as ts.PropertyAccessExpression;
  const declared = compiler.symbolAt(callee);
  if (!identity.apiName(declared) || !/\/context\.d\.[cm]?ts$/.test(declared!.file)) return undefined;

  let outer: Node | undefined = call;
  while (outer && !isClass(compiler, outer)) outer = outer.parent;
  const common = {
    span: spanOf(call),
    ...(outer && { holder: { id: identity.idOfNode(outer) } }),
    ...rootOf(reader, callee.expression),
  };
  const keyOf = (type: TypeRef, name = '') => `${printType(type)}@${digest(printType(type, identity.portable) + name)}`;
  const [argument] = call.arguments;
  const given = argument && compiler.typeAt(argument);
  if (callee.name.text === 'autowire') {
    const type = given && typeRefOf(reader, given);
    return { lookups: type ? [{ kind: 'autowire', key: `autowire ${keyOf(type)}`, type, ...common }] : [], keys: [] };
  }

  const written = call.typeArguments?.[0];
  const refuse = (reason: string) => {
    const expected = 'a class, a name whose type is a literal, or a type argument, as in get<Interface>()';
    reader.diagnostics.push(report('not-static', common.span, { subject: 'get', expected, reason }));
    return { lookups: [], keys: [] };
  };
  const view = given && compiler.view(given);
  if (view?.kind === 'error') return { lookups: [], keys: [] };
  let type = written && typeRefOf(reader, compiler.typeAt(written));
  if (given && view?.kind !== 'class') {
    const names = literalsOf(compiler, given);
    if (!names || names.includes(undefined)) return refuse(`its argument has the type ${compiler.print(given)}`);
    const checked = type && !isPlain(type, 'any', 'unknown', 'object') ? type : undefined;
    const lookups = names.map((name): Lookup => ({ kind: 'get', key: name!, name, type: checked, ...common }));
    if (!checked || lookups.length > 1) return { lookups, keys: [] };
    // With a type, the name may also be a qualifier, or be shared by beans of other types.
    const key = keyOf(checked, names[0]);
    return { lookups: [{ ...lookups[0]!, key }], keys: [{ start: call.arguments.pos, end: call.end - 1, key }] };
  }
  type ??= view?.kind === 'class' ? named(register(reader, view.declared)) : typeRefOf(reader, compiler.typeAt(call));
  if (isPlain(type, 'any', 'unknown')) return refuse('it names no type');
  if (mentions(type, (part) => part.kind === 'parameter'))
    return refuse(`${printType(type)} depends on a type parameter`);
  const name = written && readAliases(reader, written).Named;
  const key = keyOf(type, name);
  return {
    lookups: [{ kind: 'get', key, type, name, ...common }],
    keys: [{ start: call.arguments.pos, end: call.end - 1, key }],
  };
}

/** `createContext` records its configuration and its profiles in the type of its result. */
function rootOf(reader: Reader, receiver: Node): Pick<Lookup, 'root'> {
  const { compiler } = reader;
  const [context, another] = presentTypes(compiler, compiler.typeAt(receiver));
  const view = context && !another ? compiler.view(context) : undefined;
  const [root, profile] = view?.kind === 'instance' ? view.args : [];
  const type = root && typeRefOf(reader, root);
  if (type?.kind !== 'named') return {};
  const profiles = profile && literalsOf(compiler, profile)?.map((name) => name ?? '');
  return { root: { id: type.id, ...(profiles && { profiles }) } };
}
