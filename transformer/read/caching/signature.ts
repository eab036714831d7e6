import type { CacheSignature, Shape } from '../../model/caching/index.js';
import type { Parameter } from '../../model/declarations.js';
import type { Compiler, Node, Signature, Type } from '../compiler.js';
import { readKeyExpression } from './key-expression.js';
import type { ShapeReader } from './shapes.js';

const unknownShape: Shape = { text: 'unknown', nodes: [{ kind: 'unknown' }] };
const unknownList: Shape = { text: 'unknown[]', nodes: [{ kind: 'array', element: 1 }, { kind: 'unknown' }] };

/** The types of a cached method. `parameters` are those of its body; the types of its overloads are united. */
export function readCacheSignature(
  compiler: Compiler,
  shapes: ShapeReader,
  methodType: Type,
  parameters: readonly Parameter[],
): CacheSignature {
  const signatures = signaturesOf(compiler, methodType);
  const parameterShapes = parameters.map((parameter, position) => {
    const types = signatures.flatMap((signature) => signature.parameters[position] ?? []);
    // Overloads may spell out, one by one, what the body takes as a rest parameter.
    if (parameter.rest) return signatures.length === 1 && types[0] ? shapes.shapeOf(types[0]) : unknownList;
    if (types.length === 0) return unknownShape;
    if (parameter.hasDefault) return shapes.unionOf(types, 'removed');
    return shapes.unionOf(types, types.length < signatures.length ? 'added' : undefined);
  });
  if (signatures.length === 0) return { parameters: parameterShapes, value: unknownShape, timing: 'either' };

  const results = signatures.flatMap(({ returns }) => settle(compiler, shapes, returns));
  const value = shapes.unionOf(results.map(({ type }) => type));
  const [thenable] = signatures.flatMap(({ returns }) => richThenables(compiler, shapes, returns));
  const common = { parameters: parameterShapes, value, ...(thenable && { thenable }) };
  if (results.every(({ promised }) => promised)) return { ...common, timing: 'async' };
  // `any`, `unknown` or a type parameter may turn out to be a promise.
  const mayPromise = results.some(({ promised }) => promised) || value.nodes[0]!.kind === 'unknown';
  return { ...common, timing: mayPromise ? 'either' : 'sync' };
}

/**
 * What a key function returns; nothing if the type is not a function's. Given the function's `node`, the shape also
 * holds what its text shows and its type does not, such as the prefix of a template.
 */
export function readResultShape(
  compiler: Compiler,
  shapes: ShapeReader,
  functionType: Type,
  node?: Node,
): Shape | undefined {
  const results = signaturesOf(compiler, functionType).map(({ returns }) => returns);
  if (results.length === 0) return undefined;
  const shape = shapes.unionOf(results);
  return (node && readKeyExpression(compiler, shapes, node, shape)) ?? shape;
}

/** An optional method or callback is a union with `undefined`. */
function signaturesOf(compiler: Compiler, type: Type): readonly Signature[] {
  return membersOf(compiler, type).flatMap((member) => compiler.callSignatures(member));
}

function membersOf(compiler: Compiler, type: Type): readonly Type[] {
  const view = compiler.view(type);
  return view.kind === 'union' ? view.members : [type];
}

/** The types that awaiting a result can give, and whether each came in a promise. */
function settle(compiler: Compiler, shapes: ShapeReader, type: Type): { type: Type; promised: boolean }[] {
  const members = membersOf(compiler, type).map((member) => {
    let value = member;
    // The bound ends a thenable that resolves to itself.
    for (let depth = 0, next; depth < 4 && (next = promisedType(compiler, shapes, value)); depth++) value = next;
    return { type: value, promised: value !== member };
  });
  return members.some(({ promised }) => promised) ? members : [{ type, promised: false }];
}

/** The members of a result's type that can be awaited, and that have methods which a promise lacks. */
function richThenables(compiler: Compiler, shapes: ShapeReader, type: Type): NonNullable<CacheSignature['thenable']>[] {
  return membersOf(compiler, type).flatMap((each) => {
    const view = compiler.view(each);
    if ((view.kind === 'instance' && view.declared.isBuiltIn) || !promisedType(compiler, shapes, each)) return [];
    const own = compiler.properties(each).filter(({ name }) => !/^(?:then$|catch$|finally$|_|#)/.test(name));
    const member =
      own.find(({ form }) => form === 'method') ?? own.find((field) => signaturesOf(compiler, field.type()).length > 0);
    return member ? { type: compiler.print(each), member: member.name } : [];
  });
}

/** The `T` of a `Promise<T>`, or of a thenable such as a database client's query. */
function promisedType(compiler: Compiler, shapes: ShapeReader, type: Type): Type | undefined {
  const view = compiler.view(type);
  if (view.kind === 'instance' && view.declared.isBuiltIn) {
    return /^Promise(?:Like)?$/.test(view.declared.name) ? view.args[0] : undefined;
  }
  if (view.kind !== 'instance' && view.kind !== 'anonymous' && view.kind !== 'intersection') return undefined;
  const node = shapes.shapeOf(type).nodes[0]!;
  if (node.kind === 'object' && !node.hasBehaviour && !node.fields.some(({ name }) => name === 'then'))
    return undefined;
  const firstParameter = (of: Type | undefined) => of && signaturesOf(compiler, of)[0]?.parameters[0];
  return firstParameter(firstParameter(compiler.propertyType(type, 'then')));
}
