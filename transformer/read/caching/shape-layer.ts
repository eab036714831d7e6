import type { ShapeNode } from '../../model/caching/index.js';
import type { Compiler, Declared, Kind, Node, Type } from '../compiler.js';
import { hasModifier, isClass as isClassNode } from '../syntax.js';

/** The outermost layer of a type. The indices in `node` point into `parts`. */
export interface Layer {
  readonly node: ShapeNode;
  readonly parts: readonly Type[];
}

export const unknownLayer: Layer = { node: { kind: 'unknown' }, parts: [] };

const primitives = ['string', 'number', 'boolean', 'bigint', 'symbol', 'null', 'undefined', 'void', 'never'] as const;

/** Where the platform's classes are declared, besides TypeScript's own library. */
const nodeTypes = /\/node_modules\/(?:@types\/node|undici-types)\//;

/** Members that give away a subtype of one of the platform's classes. */
const builtinMembers = new Set([
  '__@toStringTag',
  'getTimezoneOffset',
  'flatMap',
  'lastIndex',
  'searchParams',
  'stack',
]);

/** Describes one layer of a type. It asks the compiler every time, so the caller keeps the answers. */
export function readLayer(compiler: Compiler, type: Type): Layer {
  const view = compiler.view(type);
  switch (view.kind) {
    case 'intrinsic':
      return leaf({ kind: primitives.find((name) => name === view.name) ?? 'unknown' });
    case 'literal':
      return leaf({ kind: typeof view.value as 'string' | 'number' | 'boolean', literal: view.value });
    case 'array':
      return { node: { kind: 'array', element: 0 }, parts: [view.element] };
    case 'union':
    case 'tuple':
      return { node: { kind: view.kind, members: [...view.members.keys()] }, parts: view.members };
    case 'intersection':
      return readIntersection(compiler, type, view.members);
    case 'instance':
      return readInstance(compiler, type, view.declared, view.args);
    case 'class':
      return leaf({ kind: 'function' });
    case 'anonymous':
      return readObject(compiler, type, view.alias?.declared.name ?? '', false);
    case 'other':
    case 'parameter':
    case 'error':
      return unknownLayer;
  }
}

function leaf(node: ShapeNode): Layer {
  return { node, parts: [] };
}

/** A brand exists only in the type: `string & { brand: 'id' }` is a string, and likewise for arrays and dates. */
function readIntersection(compiler: Compiler, type: Type, members: readonly Type[]): Layer {
  const layers = members.map((member) => readLayer(compiler, member));
  const branded = layers.find(({ node }) => node.kind !== 'object' && node.kind !== 'unknown');
  if (branded) return branded;
  if (layers.some(({ node }) => node.kind === 'unknown')) return unknownLayer;
  const classes = layers.flatMap(({ node }) => (node.kind === 'object' && node.isClass ? [node.name] : [])).sort();
  return readObject(compiler, type, classes[0] ?? '', classes.length > 0);
}

function readInstance(compiler: Compiler, type: Type, declared: Declared, args: readonly Type[]): Layer {
  const { name } = declared;
  if (!declared.isBuiltIn && !nodeTypes.test(declared.file)) {
    const isClass = declared.nodes().some((node) => isClassNode(compiler, node));
    const { node, parts } = readObject(compiler, type, name, isClass);
    const isHidden = node.kind === 'object' && isClass && node.hasBehaviour && hasAccessorField(compiler, declared);
    return { node: isHidden ? { ...node, hasAccessorField: true } : node, parts };
  }
  // Values of many classes fit these, so they say nothing about what a value is.
  if (/^(?:Object|Iterable|ArrayLike|ArrayBufferView)$/.test(name)) return unknownLayer;
  if (name.endsWith('Function')) return leaf({ kind: 'function' });
  // The platform also declares plain records, such as `Intl.DateTimeFormatOptions`.
  if (!name.endsWith('Error') && compiler.properties(type).every(({ form }) => form === 'field')) {
    return readObject(compiler, type, name, false);
  }
  if (/^(?:RegExp\w+|TemplateStrings)Array$/.test(name)) return readObject(compiler, type, name, false);
  // The argument of a typed array only says what kind of buffer holds its bytes.
  const parts = /(?:Array|Buffer|DataView)$/.test(name) ? [] : args;
  return { node: { kind: 'builtin', name: name.replace(/^Readonly/, ''), args: [...parts.keys()] }, parts };
}

/** To the checker, `accessor page = 1` is a getter and a setter. Its value lies in a `#private` field. */
function hasAccessorField(compiler: Compiler, declared: Declared, depth = 0): boolean {
  const node = declared.nodes().find((each) => isClassNode(compiler, each));
  if (!node || depth > 20) return false;
  const has = (member: Node, kind: Kind) => hasModifier(compiler, member, kind);
  if (node.members.some((member) => has(member, 'AccessorKeyword') && !has(member, 'StaticKeyword'))) return true;
  const base = node.heritageClauses?.length ? compiler.baseTypeOf(node) : undefined;
  const view = base && compiler.view(base);
  return view?.kind === 'instance' && !view.declared.isBuiltIn && hasAccessorField(compiler, view.declared, depth + 1);
}

function readObject(compiler: Compiler, type: Type, name: string, isClass: boolean): Layer {
  if (!isClass && compiler.callSignatures(type).length > 0) return leaf({ kind: 'function' });
  const properties = compiler.properties(type);
  const indexed = compiler.indexType(type);
  if (indexed && !isClass && properties.some((property) => property.name === 'flatMap')) {
    return { node: { kind: 'array', element: 0 }, parts: [indexed] };
  }
  const isHidden = (property: { readonly name: string }) => isClass && property.name.startsWith('#');
  // A field with a symbol for its key is nearly always a brand.
  const fields = properties
    .filter((property) => property.form === 'field' && !isHidden(property) && !property.name.startsWith('__@'))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  const behaviour = properties
    .filter(({ form, optional }) => form !== 'field' && !optional)
    .map((member) => member.name);
  return {
    node: {
      kind: 'object',
      name,
      isClass,
      hasBehaviour: behaviour.length > 0,
      ...(behaviour.length > 0 && { behaviour: behaviour.sort() }),
      hasHiddenState: properties.some((property) => property.form === 'field' && isHidden(property)),
      ...(properties.some((property) => builtinMembers.has(property.name)) && { extendsBuiltin: true }),
      fields: fields.map((field, position) => ({ name: field.name, type: position, optional: field.optional })),
      ...(indexed && { index: fields.length }),
    },
    parts: [...fields.map((field) => field.type()), ...(indexed ? [indexed] : [])],
  };
}
