import { createHash } from 'node:crypto';
import type { Shape, ShapeNode } from '../../model/caching/index.js';
import { canonicalNodes } from '../../model/caching/shape-nodes.js';

/** What a store shared between deploys needs to tell one value type from another. */
export interface ValueType {
  /** A fingerprint for each member of the type's union, joined by `|`. */
  readonly writes: string;
  /** The fingerprints that a reader can use. */
  readonly reads: readonly string[];
}

/**
 * Fingerprints a value's type. A reader takes its own union's members, and the narrower types that `writers`, the
 * same program's other annotations on the cache, put there. `absent` are the kinds that a batch takes for "no such
 * member", which a method for one key may have stored.
 */
export function valueType(
  value: Shape,
  writers: Iterable<Shape>,
  absent: readonly ('undefined' | 'null')[] = [],
): ValueType {
  const own = [...new Set(membersOf(value).map((member) => fingerprint(value, member)))].sort();
  const narrower = [...writers].flatMap((writer) =>
    writer === value
      ? []
      : membersOf(writer).flatMap((member) => (fits(writer, member, value) ? fingerprint(writer, member) : [])),
  );
  const nothing = absent.map((kind) => fingerprint({ text: kind, nodes: [{ kind }] }, 0));
  return { writes: own.join('|'), reads: [...new Set([...own, ...narrower, ...nothing])].sort() };
}

function membersOf(shape: Shape): readonly number[] {
  const root = shape.nodes[0]!;
  return root.kind === 'union' ? root.members : [0];
}

/**
 * Stored entries carry this, so it spells out what counts: a change to it turns every one of them into a miss. The
 * names of types and the order of fields do not count.
 */
function fingerprint(shape: Shape, root: number): string {
  const anonymous = shape.nodes.map((node): ShapeNode => {
    if (node.kind !== 'object') return node;
    const fields = node.fields.toSorted((a, b) => (a.name < b.name ? -1 : 1));
    return { ...node, name: '', fields };
  });
  const parts = canonicalNodes(anonymous, root).map((node) => {
    switch (node.kind) {
      case 'union':
      case 'tuple':
        return [node.kind, node.members];
      case 'array':
        return [node.kind, node.element];
      case 'builtin':
        return [node.name, node.args];
      case 'object':
        return [node.kind, node.fields.map(({ name, type, optional }) => [name, type, optional]), node.index];
      default:
        return [node.kind, 'literal' in node ? node.literal : undefined];
    }
  });
  return createHash('sha256').update(JSON.stringify(parts)).digest('base64url').slice(0, 10);
}

/** Whether every value of one part of `written` is also a value of `read`. */
function fits(written: Shape, root: number, read: Shape): boolean {
  // A pair that is being compared further up counts as fitting, which ends the walk of a recursive type.
  const verdicts = new Map<string, boolean>();
  function part(from: number, to: number): boolean {
    const pair = `${from} ${to}`;
    if (!verdicts.has(pair)) verdicts.set(pair, true).set(pair, compare(from, to));
    return verdicts.get(pair)!;
  }
  function compare(from: number, to: number): boolean {
    const a = written.nodes[from]!;
    const b = read.nodes[to]!;
    if (a.kind === 'unknown' || b.kind === 'unknown' || a.kind === 'never') return true;
    if (a.kind === 'union') return a.members.every((member) => part(member, to));
    if (b.kind === 'union') return b.members.some((member) => part(from, member));
    const pairwise = (xs: readonly number[], ys: readonly number[]): boolean =>
      xs.length === ys.length && xs.every((x, i) => part(x, ys[i]!));
    switch (b.kind) {
      case 'array':
        if (a.kind === 'tuple') return a.members.every((member) => part(member, b.element));
        return a.kind === 'array' && part(a.element, b.element);
      case 'tuple':
        return a.kind === 'tuple' && pairwise(a.members, b.members);
      case 'builtin':
        return a.kind === 'builtin' && a.name === b.name && pairwise(a.args, b.args);
      case 'object':
        return (
          a.kind === 'object' &&
          b.fields.every(({ name, type, optional }) => {
            const field = a.fields.find((other) => other.name === name);
            return field ? (optional || !field.optional) && part(field.type, type) : optional;
          }) &&
          (b.index === undefined || a.index === undefined || part(a.index, b.index))
        );
      default:
        return a.kind === b.kind && (!('literal' in b) || ('literal' in a && a.literal === b.literal));
    }
  }
  return part(root, 0);
}
