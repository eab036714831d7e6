import type { CacheAnnotation, CacheSignature, Shape } from './index.js';
import { canonicalNodes, isNullish, membersOf } from './shape-nodes.js';

const UNKNOWN: Shape = { text: 'unknown', nodes: [{ kind: 'unknown' }] };

/** The positions of the parameters that are an `AbortSignal`, optional or not. They are no part of the key. */
export function signalPositions({ parameters }: CacheSignature): number[] {
  return parameters.flatMap((shape, position) => {
    const node = shape.nodes[solidPart(shape) ?? -1];
    return node?.kind === 'builtin' && node.name === 'AbortSignal' ? [position] : [];
  });
}

/** How an annotation with `each` tells the members of a result apart: by a function, or as the keys of a `Map`. */
export function batchOf({ kind, options: { each } }: CacheAnnotation): 'list' | 'map' | 'evict' | undefined {
  if (!each || (each.kind === 'static' && each.value !== true)) return undefined;
  if (kind === 'CacheEvict') return 'evict';
  return kind !== 'Cacheable' ? undefined : each.kind === 'static' ? 'map' : 'list';
}

/** The types of one entry: under `each`, those of the method that would take and give a single member. */
export function entrySignature(annotation: CacheAnnotation, signature: CacheSignature): CacheSignature {
  const batch = batchOf(annotation);
  if (!batch) return signature;
  const [list = UNKNOWN, ...rest] = signature.parameters;
  const value = batch === 'list' ? elementOf(signature.value) : mapPartsOf(signature.value)?.value;
  return {
    ...signature,
    parameters: [elementOf(list) ?? UNKNOWN, ...rest],
    value: batch === 'evict' ? signature.value : (value ?? UNKNOWN),
  };
}

/** The type of a list's members; nothing where the type is certainly no list. */
export function elementOf(shape: Shape): Shape | undefined {
  const node = shape.nodes[0]!;
  if (node.kind === 'unknown') return UNKNOWN;
  const lists = membersOf(shape.nodes, 0).map((member) => shape.nodes[member]!);
  if (!lists.every((list) => list.kind === 'array')) return undefined;
  const nodes = [...shape.nodes, { kind: 'union' as const, members: lists.map(({ element }) => element) }];
  const written = /^(?:readonly )?(?:\((.*)\)|([^|]*))\[\]$/.exec(shape.text);
  const text = written?.[1] ?? written?.[2] ?? `a member of ${shape.text}`;
  return { text, nodes: canonicalNodes(nodes, shape.nodes.length) };
}

/** The types of a `Map`'s keys and values; nothing where the type is certainly no `Map`. */
export function mapPartsOf(shape: Shape): { key: Shape; value: Shape } | undefined {
  const node = shape.nodes[0]!;
  if (node.kind === 'unknown') return { key: UNKNOWN, value: UNKNOWN };
  if (node.kind !== 'builtin' || node.name !== 'Map') return undefined;
  const written = /^(?:Readonly)?Map<([^<[{(,]*), (.*)>$/.exec(shape.text);
  const part = (position: number, role: string): Shape => ({
    text: written?.[position + 1] ?? `a ${role} of ${shape.text}`,
    nodes: canonicalNodes(shape.nodes, node.args[position]!),
  });
  return { key: part(0, 'key'), value: part(1, 'value') };
}

/** The one member of a type that is neither `null` nor `undefined`. */
function solidPart({ nodes }: Shape): number | undefined {
  const solid = membersOf(nodes, 0).filter((member) => !isNullish(nodes[member]!));
  return solid.length === 1 ? solid[0] : undefined;
}
