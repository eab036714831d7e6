import type { Diagnostic } from '../../../diagnostics/diagnostic.js';
import { report } from '../../../diagnostics/report.js';
import type { Shape, ShapeNode } from '../../../model/caching/index.js';
import { canonicalNodes, isNullish, membersOf } from '../../../model/caching/shape-nodes.js';
import { mayFit } from '../may-fit.js';
import type { Usage } from '../usages.js';

type ObjectNode = Extract<ShapeNode, { kind: 'object' }>;

/**
 * An eviction or a put whose key fits a reader's as a type, and yet is not the same value: it has more in it, or less.
 * `readers` are those whose keys it fits.
 */
export function unequalKeys(writer: Usage, readers: readonly Usage[]): Diagnostic[] {
  const differences = readers.map(
    (reader) => fieldsApart(writer.key!.shape, reader.key!.shape) ?? argumentsApart(writer, reader),
  );
  const [difference] = differences;
  if (!difference || differences.includes(undefined)) return [];
  const [reader] = readers as [Usage];
  const facts = {
    method: writer.label,
    evicts: writer.operation.kind === 'CacheEvict',
    reader: reader.label,
    ...difference,
    example: difference.wider ? narrowed(writer, reader) : undefined,
  };
  const notes = [{ text: `read in ${reader.label}`, span: reader.span, detail: `by ${reader.key!.shape.text}` }];
  return [report('unequal-keys', writer.span, facts, { notes })];
}

/** What one key has and the other lacks. `wider` says that the writer's has it. */
interface Difference {
  readonly part: string;
  readonly wider: boolean;
}

/** A field that one key always has and the other never has, whichever members of their unions meet. */
function fieldsApart(written: Shape, read: Shape): Difference | undefined {
  const seen = new Set<string>();
  function compare(from: number, to: number): Difference | undefined {
    if (seen.size === seen.add(`${from} ${to}`).size || seen.size > 500) return undefined;
    const pairs = solid(written, from).flatMap((a) => solid(read, to).map((b) => [a, b] as const));
    const meeting =
      pairs.length > 1 ? pairs.filter(([a, b]) => mayFit(partOf(written, a), partOf(read, b), true)) : pairs;
    const differences = meeting.map(([a, b]) => ofNodes(written.nodes[a]!, read.nodes[b]!));
    return differences.includes(undefined) ? undefined : differences[0];
  }

  function ofNodes(a: ShapeNode, b: ShapeNode): Difference | undefined {
    const first = (pairs: readonly (readonly [number, number | undefined])[]) =>
      pairs.map(([from, to]) => (to === undefined ? undefined : compare(from, to))).find(Boolean);
    if (a.kind === 'tuple' && b.kind === 'tuple') return first(a.members.map((member, at) => [member, b.members[at]]));
    if (a.kind === 'array' && b.kind === 'array') return compare(a.element, b.element);
    if (a.kind !== 'object' || b.kind !== 'object' || isOpen(a) || isOpen(b)) return undefined;
    const [more, fewer] = [extraField(a, b), extraField(b, a)];
    if (more ?? fewer) return { part: `the field ${more ?? fewer}`, wider: more !== undefined };
    return first(a.fields.map(({ name, type }) => [type, b.fields.find((other) => other.name === name)?.type]));
  }
  return compare(0, 0);
}

/** A type with methods is there to be implemented or extended, so its values are expected to have more than it shows. */
function isOpen({ index, fields, hasBehaviour }: ObjectNode): boolean {
  return index !== undefined || fields.length === 0 || hasBehaviour;
}

function extraField(of: ObjectNode, beside: ObjectNode): string | undefined {
  return of.fields.find(({ name, optional }) => !optional && !beside.fields.some((other) => other.name === name))?.name;
}

function solid({ nodes }: Shape, index: number): number[] {
  return membersOf(nodes, index).filter((member) => !isNullish(nodes[member]!));
}

function partOf({ text, nodes }: Shape, index: number): Shape {
  return { text, nodes: canonicalNodes(nodes, index) };
}

/** An optional parameter exists to be passed, and is then a part of the key that the other method has no place for. */
function argumentsApart(writer: Usage, reader: Usage): Difference | undefined {
  const [written, read] = [writer.key!, reader.key!];
  // A condition may keep an annotation to the calls that leave the parameter out.
  if (writer.operation.options.condition || reader.operation.options.condition) return undefined;
  const [longest, longestRead] = [mostArguments(written.shape), mostArguments(read.shape)];
  if (longest === undefined || longestRead === undefined || longest === longestRead) return undefined;
  const wider = longest > longestRead;
  const name = (wider ? written : read).parameters?.[Math.min(longest, longestRead)];
  return name === undefined ? undefined : { part: `the optional ${name}`, wider };
}

/** Nothing where a key may be a list of any length. */
function mostArguments({ nodes }: Shape): number | undefined {
  const members = membersOf(nodes, 0).map((member) => nodes[member]!);
  if (members.some(({ kind }) => kind === 'array' || kind === 'unknown')) return undefined;
  return Math.max(
    ...members.map((node) => (node.kind === 'tuple' ? node.members.length : Number(node.kind !== 'undefined'))),
  );
}

/** A key function that leaves out what the reader lacks. */
function narrowed({ key: written }: Usage, { key: read }: Usage): string | undefined {
  const [names, wanted] = [written!.parameters, read!.parameters];
  if (!names || !wanted) return undefined;
  if (wanted.length < names.length) {
    const list = names.slice(0, wanted.length).join(', ');
    return `key: (${list}) => ${wanted.length > 1 ? `[${list}]` : list || 'undefined'}`;
  }
  const [own, root] = [written!.shape.nodes[0]!, read!.shape.nodes[0]!];
  if (names.length > 1 || own.kind !== 'object' || root.kind !== 'object' || root.isClass) return undefined;
  const fields = root.fields.filter(({ optional }) => !optional).map(({ name }) => name);
  const isFlat =
    extraField(own, root) && !extraField(root, own) && fields.every((name) => /^[a-z_$][\w$]*$/i.test(name));
  return isFlat && fields.length > 0
    ? `key: (${names[0]}) => ({ ${fields.map((name) => `${name}: ${names[0]}.${name}`).join(', ')} })`
    : undefined;
}
