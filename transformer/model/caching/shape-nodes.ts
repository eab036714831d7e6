import type { ShapeNode } from './index.js';

/** A copy of a node in which each reference to another node is replaced. */
export function mapParts(node: ShapeNode, replace: (index: number) => number): ShapeNode {
  switch (node.kind) {
    case 'union':
    case 'tuple':
      return { ...node, members: node.members.map((member) => replace(member)) };
    case 'array':
      return { ...node, element: replace(node.element) };
    case 'builtin':
      return { ...node, args: node.args.map((arg) => replace(arg)) };
    case 'object':
      return {
        ...node,
        fields: node.fields.map((field) => ({ ...field, type: replace(field.type) })),
        ...(node.index !== undefined && { index: replace(node.index) }),
      };
    default:
      return node;
  }
}

/**
 * The one form of a type's nodes: equal parts merged, unions flat and sorted, and all numbered from the root. Neither
 * the order in which a compiler lists a union nor the way it shares type objects shows in the result.
 */
export function canonicalNodes(nodes: readonly ShapeNode[], root: number): ShapeNode[] {
  const flat = nodes.map((node) => flatten(nodes, node));
  const ranks = rank(flat);
  const positions = new Map<number, number>();
  const queue: ShapeNode[] = [];
  const place = (index: number): number => {
    if (!positions.has(ranks[index]!)) positions.set(ranks[index]!, queue.push(flat[index]!) - 1);
    return positions.get(ranks[index]!)!;
  };
  place(root);
  const result: ShapeNode[] = [];
  for (const node of queue) {
    if (node.kind !== 'union') {
      result.push(mapParts(node, place));
      continue;
    }
    const members = node.members.toSorted((a, b) => ranks[a]! - ranks[b]!).map(place);
    result.push({ kind: 'union', members: [...new Set(members)] });
  }
  return result;
}

function flatten(nodes: readonly ShapeNode[], node: ShapeNode): ShapeNode {
  if (node.kind !== 'union') return node;
  const all = new Set(node.members);
  const distinct = new Map<string, number>();
  for (const index of all) {
    const member = nodes[index]!;
    if (member.kind === 'unknown') return member;
    if (member.kind === 'union') member.members.forEach((inner) => all.add(inner));
    else if (member.kind !== 'never') distinct.set(JSON.stringify(member), index);
  }
  const members = [...distinct.values()];
  if (members.length === 2 && members.every((index) => nodes[index]!.kind === 'boolean')) return { kind: 'boolean' };
  if (members.length > 1) return { kind: 'union', members };
  return members.length === 1 ? nodes[members[0]!]! : { kind: 'never' };
}

/** Partition refinement: two nodes end with one rank exactly when they describe the same structure. */
function rank(nodes: readonly ShapeNode[]): number[] {
  let ranks = nodes.map(() => 0);
  for (let count = 1; ;) {
    const labels = nodes.map((node, index) => {
      const parts =
        node.kind === 'union'
          ? [...new Set(node.members.map((member) => ranks[member]!))].sort((a, b) => a - b)
          : mapParts(node, (part) => ranks[part]!);
      return JSON.stringify([ranks[index], parts]);
    });
    const order = new Map([...new Set(labels)].sort().map((label, position) => [label, position]));
    ranks = labels.map((label) => order.get(label)!);
    if (order.size === count || order.size === nodes.length) return ranks;
    count = order.size;
  }
}

/** The members of a union, or else the node itself. */
export function membersOf(nodes: readonly ShapeNode[], index: number): readonly number[] {
  const node = nodes[index]!;
  return node.kind === 'union' ? node.members : [index];
}

/** Whether a node is `null` or `undefined`. */
export function isNullish({ kind }: ShapeNode): boolean {
  return kind === 'null' || kind === 'undefined';
}
