import type { Shape, ShapeNode } from '../../model/caching/index.js';
import { isNullish, membersOf } from '../../model/caching/shape-nodes.js';

type ObjectNode = Extract<ShapeNode, { kind: 'object' }>;
type Text = { readonly literal?: string | number | boolean; readonly template?: readonly string[] };

/**
 * Whether a value of one type may well be a value of another. It is far looser than assignability, because a "no"
 * fails a build: one member of a union is enough, a wide type fits a literal, and `null` and `undefined` count only
 * where a type has nothing else. With `eitherWay`, an object also fits its subtypes.
 */
export function mayFit(given: Shape, wanted: Shape, eitherWay = false): boolean {
  // A pair that is being compared further up counts as fitting, which ends the walk of a recursive type.
  const verdicts = new Map<number, boolean>();

  function fits(from: number, to: number): boolean {
    const pair = from * wanted.nodes.length + to;
    if (!verdicts.has(pair)) verdicts.set(pair, true).set(pair, compare(from, to));
    return verdicts.get(pair)!;
  }

  function compare(from: number, to: number): boolean {
    const a = given.nodes[from]!;
    const b = wanted.nodes[to]!;
    if (isAnything(a) || isAnything(b)) return true;
    if (a.kind === 'union') {
      const solid = a.members.filter((member) => !isNullish(given.nodes[member]!));
      return (solid.length > 0 ? solid : a.members).some((member) => fits(member, to));
    }
    if (b.kind === 'union') return b.members.some((member) => fits(from, member));
    if (a.kind === 'object') return b.kind === 'object' ? objectFits(a, b) : mayBePlatform(a, b);
    if (b.kind === 'object') return mayBePlatform(b, a);
    if (a.kind === 'array' && b.kind === 'array') return fits(a.element, b.element);
    if (a.kind === 'array' && b.kind === 'tuple') return b.members.every((member) => fits(a.element, member));
    if (a.kind === 'tuple' && b.kind === 'array') return a.members.every((member) => fits(member, b.element));
    if (a.kind === 'tuple' && b.kind === 'tuple') return tupleFits(a.members, b.members);
    if (a.kind === 'builtin' && b.kind === 'builtin') {
      return (
        family(a.name) === family(b.name) && a.args.every((arg, at) => at >= b.args.length || fits(arg, b.args[at]!))
      );
    }
    if (a.kind === 'undefined' && b.kind === 'void') return true;
    return a.kind === b.kind && mayBeEqual(a as Text, b as Text);
  }

  function tupleFits(a: readonly number[], b: readonly number[]): boolean {
    return (
      a.every((member, at) => (at < b.length ? fits(member, b[at]!) : mayBeAbsent(given, member))) &&
      b.slice(a.length).every((member) => mayBeAbsent(wanted, member))
    );
  }

  function objectFits(a: ObjectNode, b: ObjectNode): boolean {
    const own = new Map(a.fields.map((field) => [field.name, field]));
    const shared = b.fields.filter(({ name }) => own.has(name));
    if (!shared.every(({ name, type }) => fits(own.get(name)!.type, type))) return false;
    if (a.index !== undefined && b.index !== undefined && !fits(a.index, b.index)) return false;
    return provides(a, b, wanted) || (eitherWay && provides(b, a, given));
  }

  return fits(0, 0);
}

/** Whether `a` has what a user of `b` relies on. */
function provides(a: ObjectNode, b: ObjectNode, shapeOfB: Shape): boolean {
  if (a.index !== undefined) return true;
  const own = new Map(a.fields.map((field) => [field.name, field]));
  // A getter can stand in for a field, and a field that holds a function for a method.
  const has = (name: string) => own.has(name) || a.behaviour?.includes(name);
  if (b.behaviour && !b.behaviour.every(has)) return false;
  const lacks = b.fields.some(({ name, type, optional }) => {
    if (!own.has(name)) return !optional && !has(name);
    return own.get(name)!.optional && !optional && !mayBeAbsent(shapeOfB, type);
  });
  // As in TypeScript, a type of optional fields alone does not take an object that has none of them.
  const isUnrelated = b.index === undefined && b.fields.length > 0 && own.size > 0 && !a.hasBehaviour;
  return !lacks && !(isUnrelated && !b.fields.some(({ name }) => own.has(name)));
}

/** `{}` takes every value, and `never` has none to disagree about. */
function isAnything(node: ShapeNode): boolean {
  if (node.kind !== 'object') return node.kind === 'unknown' || node.kind === 'never';
  return !node.isClass && !node.hasBehaviour && node.fields.length === 0 && node.index === undefined;
}

function mayBeAbsent({ nodes }: Shape, index: number): boolean {
  return membersOf(nodes, index).some((member) => /^(?:undefined|void|unknown)$/.test(nodes[member]!.kind));
}

/** Whether an object type may describe an array, a function or an instance of one of the platform's classes. */
function mayBePlatform(object: ObjectNode, other: ShapeNode): boolean {
  if (!/^(?:array|tuple|builtin|function)$/.test(other.kind)) return false;
  return object.extendsBuiltin === true || (!object.isClass && object.hasBehaviour && object.fields.length === 0);
}

function family(name: string): string {
  return name === 'Buffer' ? 'Uint8Array' : name.endsWith('Error') ? 'Error' : name;
}

/** Compares two primitives of one kind by what is fixed about them: a literal, or a template's two ends. */
function mayBeEqual(a: Text, b: Text): boolean {
  if (a.literal !== undefined && b.literal !== undefined) return a.literal === b.literal;
  if (!a.template && !b.template) return true;
  if (!a.template) return mayBeEqual(b, a);
  const [head, tail] = [a.template[0]!, a.template.at(-1)!];
  if (typeof b.literal === 'string') return b.literal.startsWith(head) && b.literal.endsWith(tail);
  const [otherHead, otherTail] = [b.template?.[0] ?? '', b.template?.at(-1) ?? ''];
  return (
    (head.startsWith(otherHead) || otherHead.startsWith(head)) && (tail.endsWith(otherTail) || otherTail.endsWith(tail))
  );
}
