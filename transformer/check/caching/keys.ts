import { batchOf, signalPositions } from '../../model/caching/entries.js';
import type { CacheAnnotation, CacheSignature, Shape, ShapeNode } from '../../model/caching/index.js';
import { canonicalNodes, mapParts, membersOf } from '../../model/caching/shape-nodes.js';
import type { Parameter } from '../../model/declarations.js';
import { findFlaw, unusableAsKey, type Flaw } from './flaws.js';

/** What the compiler knows of the keys that one annotation makes for one method. */
export interface Key {
  /** The value that the runtime compares. */
  readonly shape: Shape;
  /**
   * A text for each kind of value that the key can be. Keys with a form in common certainly can be equal. There are
   * none where code computes the key, since it may keep its keys apart from all others.
   */
  readonly forms: readonly string[];
  /** Whether the type of an argument is `any`, `unknown` or a type parameter, so that its forms prove little. */
  readonly vague?: boolean;
  /** Whether a function makes it, rather than the arguments. */
  readonly custom: boolean;
  /** The names of the parameters that it is made of, where that is a fixed list. */
  readonly parameters?: readonly string[];
  readonly flaw?: Flaw;
}

const unknownKey: Key = { shape: { text: 'unknown', nodes: [{ kind: 'unknown' }] }, forms: [], custom: true };

/** Unions in several arguments multiply. Past this many forms, the later arguments' unions stay whole. */
const MAX_FORMS = 64;

/** Works out keys, once for each distinct list of types. Gives nothing for an eviction that names no single entry. */
export function createKeyReader(): (
  annotation: CacheAnnotation & { readonly keyGenerator?: number },
  parameters: readonly Parameter[],
  signature: CacheSignature,
) => Key | undefined {
  const known = new Map<string, Key>();
  const ids = new Map<Shape, number>();
  const idOf = (shape: Shape) => ids.get(shape) ?? ids.set(shape, ids.size).get(shape)!;
  const remember = (id: string, make: () => Key) => known.get(id) ?? known.set(id, make()).get(id)!;

  return (annotation, declared, signature) => {
    const { kind, options, keyGenerator } = annotation;
    const { allEntries, tags, key, keyFromResult } = options;
    const clears = allEntries && (allEntries.kind === 'runtime' || allEntries.value !== false);
    if (kind === 'CacheEvict' && (clears || (tags && !key && !keyFromResult && !batchOf(annotation)))) return undefined;
    const maker = (kind !== 'Cacheable' && keyFromResult) || key;
    if (maker) {
      const shape = maker.kind === 'runtime' ? maker.returns : undefined;
      return shape ? remember(`${idOf(shape)}`, () => functionKey(shape)) : unknownKey;
    }
    if (keyGenerator !== undefined || options.keyGenerator) return unknownKey;
    const signals = signalPositions(signature);
    const keyed = <T>(all: readonly T[]) => all.filter((_, position) => !signals.includes(position));
    const [parameters, shapes] = [keyed(declared), keyed(signature.parameters)];
    const id = parameters.map(({ name, rest }, at) => [name, rest, idOf(shapes[at] ?? unknownKey.shape)]);
    return remember(JSON.stringify(id), () => argumentsKey(parameters, shapes));
  };
}

function functionKey(result: Shape): Key {
  const nodes = [...result.nodes];
  const top = nodes[0]!;
  const root = top.kind === 'tuple' && top.members.length > 1 ? addArgumentList(nodes, top.members) : 0;
  return makeKey(result.text, nodes, root, {
    custom: true,
    // On a class, a key function's parameters are `any`, whatever those of each method are.
    transparent: result.transparent === true && !nodes.some(({ kind }) => kind === 'unknown'),
    flaw: findFlaw(result, "the key function's result", unusableAsKey),
  });
}

function argumentsKey(parameters: readonly Parameter[], given: readonly Shape[]): Key {
  const shapes = parameters.map((_, position) => given[position] ?? unknownKey.shape);
  const nodes: ShapeNode[] = [];
  const roots = shapes.map((shape) => {
    const start = nodes.length;
    nodes.push(...shape.nodes.map((node) => mapParts(node, (index) => start + index)));
    return start;
  });
  const hasRest = parameters.at(-1)?.rest === true;
  const isUnary = roots.length === 1 && !hasRest;
  const root = isUnary ? 0 : hasRest ? addRestList(nodes, roots) : addArgumentList(nodes, roots);
  const list = shapes.map(({ text }, position) => `${parameters[position]!.rest ? '...' : ''}${text}`).join(', ');
  const flaws = shapes.flatMap((shape, at) => findFlaw(shape, parameters[at]!.name, unusableAsKey) ?? []);
  const key = makeKey(isUnary ? list : shapes.length === 0 ? 'no arguments' : `[${list}]`, nodes, root, {
    custom: false,
    transparent: true,
    flaw: flaws.find(({ certain }) => certain) ?? flaws[0],
  });
  const isVague = (node: ShapeNode): boolean =>
    (node.kind === 'array' ? nodes[node.element]! : node).kind === 'unknown';
  const vague = roots.some((index) => isVague(nodes[index]!));
  return { ...key, vague, ...(!hasRest && { parameters: parameters.map(({ name }) => name) }) };
}

function makeKey(
  text: string,
  nodes: readonly ShapeNode[],
  root: number,
  { custom, transparent, flaw }: { custom: boolean; transparent: boolean; flaw: Flaw | undefined },
): Key {
  // A key that is refused takes part in no other check.
  if (flaw?.certain) return { ...unknownKey, custom, flaw };
  const shape = { text, nodes: canonicalNodes(nodes, root) };
  return { shape, forms: transparent ? formsOf(shape) : [], custom, flaw };
}

/** As the runtime's `argumentsKey`: trailing `undefined`s are dropped, and one value that is no array stands alone. */
function addArgumentList(nodes: ShapeNode[], values: readonly number[]): number {
  const add = (node: ShapeNode) => nodes.push(node) - 1;
  const choices: number[] = [];
  for (let length = values.length; length > 0; length--) {
    const members = membersOf(nodes, values[length - 1]!);
    const defined = members.filter((member) => !/^(?:undefined|void)$/.test(nodes[member]!.kind));
    for (const member of defined) {
      const isAlone = length === 1 && !/^(?:array|tuple)$/.test(nodes[member]!.kind);
      choices.push(isAlone ? member : add({ kind: 'tuple', members: [...values.slice(0, length - 1), member] }));
    }
    if (defined.length === members.length) return add({ kind: 'union', members: choices });
  }
  return add({ kind: 'union', members: [...choices, add({ kind: 'undefined' })] });
}

/** The last of `values` is a rest parameter, which may hold no value, one, or many. */
function addRestList(nodes: ShapeNode[], values: readonly number[]): number {
  const add = (node: ShapeNode) => nodes.push(node) - 1;
  const fixed = values.slice(0, -1);
  const rest = nodes[values.at(-1)!]!;
  if (rest.kind === 'tuple') return addArgumentList(nodes, [...fixed, ...rest.members]);
  if (rest.kind !== 'array') return add({ kind: 'unknown' });
  const many = add({ kind: 'array', element: add({ kind: 'union', members: [...fixed, rest.element] }) });
  const few = [fixed, [...fixed, rest.element]].map((list) => addArgumentList(nodes, list));
  return add({ kind: 'union', members: [...few, many] });
}

function formsOf({ nodes: named }: Shape): string[] {
  // A class is part of a key; the name of an interface or an alias is not.
  const nodes = named.map((node) => (node.kind === 'object' && !node.isClass ? { ...node, name: '' } : node));
  const whole = (index: number) => JSON.stringify(canonicalNodes(nodes, index));
  return membersOf(nodes, 0).flatMap((index) => {
    const node = nodes[index]!;
    if (node.kind !== 'tuple') return [whole(index)];
    return node.members.reduce(
      (heads, member) => {
        const members = membersOf(nodes, member);
        const tails = (heads.length * members.length > MAX_FORMS ? [member] : members).map(whole);
        return heads.flatMap((head) => tails.map((tail) => head + tail));
      },
      ['tuple'],
    );
  });
}
