import type ts from 'typescript';
import { report } from '../../diagnostics/report.js';
import type { Lookup } from '../../model/program.js';
import type { LookupKey } from '../../model/source.js';
import { argumentsIf, isPlain, mapParts, mentions, named, present, printType } from '../../model/type-refs.js';
import type { TypeRef } from '../../model/types.js';
import type { Node } from '../compiler.js';
import { literalsOf } from '../context-calls.js';
import { digest } from '../identity.js';
import type { Reader } from '../reader.js';
import { is, isClass, rangeOf, spanOf } from '../syntax.js';
import { readAliases } from '../typing/aliases.js';
import { presentTypes, register, typeRefOf } from '../typing/types.js';
import { writtenRef } from '../typing/written.js';
import { readArgument, type Candidate } from './arguments.js';
import { methodOf, type Suspect } from './forms.js';

/** The look-ups at one place, and how its argument changes. */
export interface ReadLookups {
  readonly lookups: readonly Lookup[];
  readonly key?: LookupKey;
}

type Common = Pick<Lookup, 'span' | 'holder' | 'root'>;

/** Reads a use of `Context.get` or `Context.autowire`. */
export function readLookup(reader: Reader, suspect: Suspect): ReadLookups | undefined {
  const { compiler, identity } = reader;
  const { node, call } = suspect;
  const kind = methodOf(reader, suspect);
  if (!kind) return undefined;
  if (!call) return { lookups: kind === 'get' ? [openLookup({ span: spanOf(node) })] : [] };

  let outer: Node | undefined = call;
  while (outer && !isClass(compiler, outer)) outer = outer.parent;
  const common: Common = {
    span: spanOf(call),
    ...(outer && { holder: { id: identity.idOfNode(outer) } }),
    ...(!is(compiler, node, 'Identifier') && rootOf(reader, (node as ts.PropertyAccessExpression).expression)),
  };
  const [argument] = call.arguments;
  if (kind === 'autowire') {
    const type = argument && typeRefOf(reader, compiler.typeAt(argument));
    return { lookups: type ? [{ kind, key: `autowire ${keyOf(reader, { type })}`, type, ...common }] : [] };
  }
  return argument ? readGiven(reader, call, argument, common) : readTyped(reader, call, common);
}

function keyOf({ identity }: Reader, { type, name = '', given }: Pick<Lookup, 'type' | 'name' | 'given'>): string {
  if (!type) return name;
  const rest = given ? `${name} ${identity.portable(given.id)}` : name;
  return `${printType(type)}@${digest(printType(type, identity.portable) + rest)}`;
}

/** The call of an open look-up may come from anywhere, and is no reason for its class to need every bean. */
export function openLookup({ span, holder, root }: Common): Lookup {
  return { kind: 'get', key: '(open)', open: true, span, ...(!holder && root && { root }) };
}

function replacing(call: ts.CallExpression, key: string): LookupKey {
  return { start: call.arguments.pos, end: call.end - 1, key };
}

/** `get<Type>()`, or `get()` where the result's type is inferred. */
function readTyped(reader: Reader, call: ts.CallExpression, common: Common): ReadLookups {
  const written = call.typeArguments?.[0];
  const type = written ? writtenRef(reader, written) : typeRefOf(reader, reader.compiler.typeAt(call));
  const reason = isPlain(type, 'any', 'unknown')
    ? 'it names no type'
    : mentions(type, (part) => part.kind === 'parameter') && `${printType(type)} depends on a type parameter`;
  if (reason) {
    const expected = 'a class, a name, or a type argument, as in get<Interface>()';
    reader.diagnostics.push(report('not-static', common.span, { subject: 'get', expected, reason }));
    return { lookups: [] };
  }
  const name = written && readAliases(reader, written).Named;
  const key = keyOf(reader, { type, name });
  return { lookups: [{ kind: 'get', key, type, name, ...common }], key: replacing(call, key) };
}

/** `get(classOrName)`. With a type, a name may also be a qualifier, or be shared by beans of other types. */
function readGiven(reader: Reader, call: ts.CallExpression, argument: Node, common: Common): ReadLookups {
  const { compiler } = reader;
  if (is(compiler, argument, 'SpreadElement')) return { lookups: [openLookup(common)] };
  if (compiler.view(compiler.typeAt(argument)).kind === 'error') return { lookups: [] };
  const written = call.typeArguments?.[0];
  const stated = written && withoutParameters(writtenRef(reader, written));
  const type = stated && !isPlain(stated, 'any', 'unknown', 'object') ? stated : undefined;
  const name = written && readAliases(reader, written).Named;

  const lookupOf = (candidate: Candidate): Lookup => {
    const id = 'declared' in candidate ? register(reader, candidate.declared) : undefined;
    const asked = !id
      ? { type, ...candidate }
      : { type: type ?? named(id), name, ...(type && !argumentsIf(type, id) && { given: { id } }) };
    return { kind: 'get', key: keyOf(reader, asked), ...asked, ...common };
  };
  const { candidates, complete, inert } = readArgument(compiler, argument);
  if (complete && candidates.length === 1) {
    const lookup = lookupOf(candidates[0]!);
    if (!lookup.type) return { lookups: [lookup] };
    const key = inert
      ? replacing(call, lookup.key)
      : { ...rangeOf(argument), key: lookup.key, kept: 'effects' as const };
    return { lookups: [lookup], key };
  }

  const lookups = candidates.map((candidate): Lookup => ({
    ...lookupOf(candidate),
    possible: 'name' in candidate || candidate.exact ? 'itself' : 'or-subclass',
  }));
  const open = openLookup(common);
  if (!type) return { lookups: complete && candidates.every((each) => 'name' in each) ? lookups : [...lookups, open] };
  const key = `${open.key} ${keyOf(reader, { type, name })}`;
  const result = argumentsIf(type, 'lib#Promise')?.[0] ?? type;
  return {
    lookups: [...lookups, open, { ...open, key, type, name }],
    key: { ...rangeOf(argument), key, kept: present(result) === result ? 'value' : 'optional-value' },
  };
}

/** In a generic function the argument says which bean, and the type argument only whether it is optional or promised. */
function withoutParameters(type: TypeRef): TypeRef {
  return type.kind === 'parameter' ? { kind: 'plain', text: 'unknown' } : mapParts(type, withoutParameters);
}

/** `createContext` records its configuration and its profiles in the type of its result. */
function rootOf(reader: Reader, receiver: Node | undefined): Pick<Lookup, 'root'> {
  const { compiler } = reader;
  const [context, another] = receiver ? presentTypes(compiler, compiler.typeAt(receiver)) : [];
  const view = context && !another ? compiler.view(context) : undefined;
  const [root, profile] = view?.kind === 'instance' && reader.identity.apiName(view.declared) ? view.args : [];
  const type = root && typeRefOf(reader, root);
  if (type?.kind !== 'named') return {};
  const profiles = profile && literalsOf(compiler, profile)?.map((name) => name ?? '');
  return { root: { id: type.id, ...(profiles && { profiles }) } };
}
