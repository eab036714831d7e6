import type { Shape, ShapeNode } from '../../model/caching/index.js';
import { isNullish } from '../../model/caching/shape-nodes.js';

/** A part of a type that cannot serve. */
export interface Flaw {
  /** Such as `query.filters[]`. */
  readonly path: string;
  /** Such as `a function`. */
  readonly what: string;
  /** False where values can do without the part: it lies behind an optional field, or a union's choice. */
  readonly certain: boolean;
}

/** Says what is wrong with a node itself, if anything. */
export type Judge = (node: ShapeNode) => string | undefined;

type Enters = (node: ShapeNode) => boolean;

/** The platform's classes whose whole value both a key and the stored format can read. */
const valueClasses =
  /^(?:Date|Map|Set|RegExp|URL|URLSearchParams|ArrayBuffer|Buffer|DataView|(?:Big)?(?:Int|Uint|Float)\d+(?:Clamped)?Array|String|Number|Boolean|BigInt|Instant|Duration|ZonedDateTime|Plain(?:Date|Time|DateTime|MonthDay|YearMonth))$/;

export const unusableAsKey: Judge = (node) => {
  if (node.kind === 'function' || node.kind === 'symbol') return `a ${node.kind}`;
  if (node.kind === 'builtin') {
    return valueClasses.test(node.name) || /Error$|^SharedArrayBuffer$/.test(node.name) ? undefined : a(node.name);
  }
  if (node.kind !== 'object') return undefined;
  if (node.hasHiddenState) return `${a(node.name)}, which has #private fields`;
  if (node.hasAccessorField) return `${a(node.name)}, whose accessor fields keep their values out of sight`;
  const isOnlyMethods = !node.isClass && node.hasBehaviour && node.fields.length === 0 && !node.extendsBuiltin;
  return isOnlyMethods ? `${a(node.name || 'object')}, which has only methods` : undefined;
};

export const unstorable: Judge = (node) => {
  if (node.kind === 'function' || node.kind === 'symbol') return `a ${node.kind}`;
  if (node.kind === 'builtin') return valueClasses.test(node.name) ? undefined : a(node.name);
  if (node.kind !== 'object') return undefined;
  if (node.isClass) return `an instance of the class ${node.name}`;
  return node.hasBehaviour ? `${a(node.name || 'object')}, which has methods` : undefined;
};

function a(name: string): string {
  return `${/^[aeio]/i.test(name) ? 'an' : 'a'} ${name}`;
}

/**
 * The nearest certain flaw of a type, or else its nearest flaw. `name` stands for the whole value in the path, and
 * `enters` says whose parts count.
 */
export function findFlaw(shape: Shape, name: string, judge: Judge, enters: Enters = () => true): Flaw | undefined {
  return search(shape, name, judge, enters, true) ?? search(shape, name, judge, enters, false);
}

function search({ nodes }: Shape, name: string, judge: Judge, enters: Enters, certain: boolean): Flaw | undefined {
  const paths = new Map([[0, name]]);
  for (const [index, path] of paths) {
    const node = nodes[index]!;
    const what = judge(node);
    if (what) return { path, what, certain };
    if (!enters(node)) continue;
    const follow = (part: number, step: string) => paths.has(part) || paths.set(part, path + step);
    if (node.kind === 'array') follow(node.element, '[]');
    else if (node.kind === 'tuple') node.members.forEach((member, position) => follow(member, `[${position}]`));
    else if (node.kind === 'builtin') node.args.forEach((arg) => follow(arg, '[]'));
    else if (node.kind === 'union') {
      // An optional parameter exists to be passed; only a real choice lets a caller avoid a member.
      const members = node.members.filter((member) => !isNullish(nodes[member]!));
      const isUnavoidable = members.length === 1 || members.every((member) => judge(nodes[member]!));
      if (!certain || isUnavoidable) members.forEach((member) => follow(member, ''));
    } else if (node.kind === 'object') {
      for (const field of node.fields) if (!certain || !field.optional) follow(field.type, `.${field.name}`);
      if (node.index !== undefined) follow(node.index, '[]');
    }
  }
  return undefined;
}
