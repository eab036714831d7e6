import type ts from 'typescript';
import type { Use } from '../../model/declarations.js';
import type { Compiler, Node } from '../compiler.js';
import type { Reader } from '../reader.js';
import { isConstant } from '../static.js';
import {
  bindingsOf,
  is,
  isClass,
  isFunction,
  isStringLiteral,
  nameOf,
  parametersOf,
  rangeOf,
  spanOf,
  unwrap,
  walk,
  wrapped,
} from '../syntax.js';
import { givenTo } from '../typing/given.js';
import { register } from '../typing/types.js';

type MemberUse = Extract<Use, { kind: 'member' }>;

type ParameterPlace = Pick<Extract<Use, { kind: 'parameter' }>, 'index' | 'part'>;

/** The methods by which a `Lazy`, a `Provider` or a `Factory` gives a bean. */
const FETCHES = /^(get|create)$/;

/** What is known about the body being read. */
interface Body {
  readonly root: Node;
  readonly className: string | undefined;
  /** Whether `this` is the object in question. If not, only the aliases are. */
  readonly ownsThis: boolean;
  readonly parameters: readonly (string | undefined)[];
  /** The names that destructured parameters bind. */
  readonly parts: ReadonlyMap<string, ParameterPlace>;
  /** Constants that hold `this`. */
  readonly aliases: Set<string>;
  /** Constants that hold one of its members. */
  readonly members: Map<string, string>;
  /** The names that the body calls. */
  readonly called: Set<string>;
  firstAwaitEnd: number;
}

/**
 * Reads what a function, or a field's initialiser, does with its object, its parameters and the context. `subject` names
 * a constant that is to count as its object instead of `this`.
 */
export function readUses(reader: Reader, root: Node, className: string | undefined, subject?: string): Use[] {
  const { compiler } = reader;
  const parameters = isFunction(compiler, root)
    ? parametersOf(root).map((each) => (each.name as ts.Identifier).text)
    : [];
  const body: Body = {
    root,
    className,
    parameters,
    parts: new Map(
      (isFunction(compiler, root) ? parametersOf(root) : []).flatMap((parameter, index) =>
        bindingsOf(compiler, parameter).map(({ part, local }) => [local, { index, part }] as const),
      ),
    ),
    ownsThis: !subject,
    aliases: new Set(subject ? [subject] : []),
    members: new Map(),
    called: new Set(),
    firstAwaitEnd: Infinity,
  };
  const candidates: Node[] = [];
  walk(root, (node) => {
    const kind = compiler.kind(node);
    if (kind === 'Decorator' || isClass(compiler, node)) return false;
    if (kind === 'PropertyAccessExpression' || kind === 'ElementAccessExpression' || kind === 'NewExpression')
      candidates.push(node);
    else if (is(compiler, node, 'CallExpression')) {
      candidates.push(node);
      if (is(compiler, node.expression, 'Identifier')) body.called.add(node.expression.text);
    } else if (is(compiler, node, 'VariableDeclaration') && node.initializer) {
      candidates.push(node);
    } else if (kind === 'AwaitExpression' && enclosing(compiler, node, root).length === 0) {
      body.firstAwaitEnd = Math.min(body.firstAwaitEnd, node.end);
    }
    return true;
  });
  return candidates.flatMap((node) => usesAt(reader, body, node));
}

/** Makes a test of whether a node of a function stands in a nested one that the function does not call itself. */
export function deferralTest(compiler: Compiler, root: Node): (node: Node) => boolean {
  const called = new Set<string>();
  walk(root, (node) => {
    if (is(compiler, node, 'CallExpression') && is(compiler, node.expression, 'Identifier'))
      called.add(node.expression.text);
  });
  return (node) => enclosing(compiler, node, root).some((nested) => !runsAtOnce(compiler, { called }, nested));
}

function usesAt(reader: Reader, body: Body, node: Node): Use[] {
  const { compiler } = reader;
  const when = (at: Node) => ({
    span: spanOf(at),
    deferred: enclosing(compiler, node, body.root).some((nested) => !runsAtOnce(compiler, body, nested)),
    ...(node.pos >= body.firstAwaitEnd && { resumed: true }),
  });
  const member = (at: Node, owner: Node, name: string | undefined, how: MemberUse['how']): Use[] => {
    const receiver = receiverOf(compiler, body, owner);
    if (!receiver || name === undefined) return [];
    const given = how === 'call' && givenTo(compiler, at, body);
    return [{ kind: 'member', receiver, name, how, receiverRange: rangeOf(owner), ...given, ...when(at) }];
  };

  if (is(compiler, node, 'VariableDeclaration')) {
    const value = unwrap(compiler, node.initializer!);
    if (is(compiler, node.name, 'ObjectBindingPattern')) {
      return node.name.elements.flatMap((each) =>
        member(each, value, nameOf(compiler, each.propertyName ?? each.name), 'take'),
      );
    }
    if (!is(compiler, node.name, 'Identifier') || !isConstant(compiler, node)) return [];
    if (receiverOf(compiler, body, value) === 'this') body.aliases.add(node.name.text);
    else if (
      is(compiler, value, 'PropertyAccessExpression') &&
      receiverOf(compiler, body, unwrap(compiler, value.expression)) === 'this'
    ) {
      body.members.set(node.name.text, value.name.text);
    }
    return [];
  }

  if (is(compiler, node, 'CallExpression') || is(compiler, node, 'NewExpression')) {
    const lookups = reader.lookups.get(node);
    if (lookups) return lookups.map(({ key }) => ({ kind: 'lookup', key, ...when(node) }));
    if (is(compiler, node, 'CallExpression') && compiler.kind(node.expression) !== 'SuperKeyword') return [];
    return (node.arguments ?? []).flatMap((argument, position): Use[] => {
      const place = parameterAt(compiler, body, argument);
      if (!place) return [];
      if (is(compiler, node, 'CallExpression')) return [{ kind: 'passed', ...place, position, ...when(argument) }];
      const declared = compiler.symbolAt(node.expression);
      return declared
        ? [{ kind: 'passed', ...place, position, id: register(reader, declared), ...when(argument) }]
        : [];
    });
  }

  const owner = unwrap(compiler, (node as ts.PropertyAccessExpression).expression);
  const name = accessedName(compiler, node);
  if (FETCHES.test(name ?? '') && isCalled(compiler, node) && is(compiler, owner, 'Identifier')) {
    const place = parameterAt(compiler, body, owner);
    if (place) return [{ kind: 'parameter', ...place, ...when(wrapped(compiler, node).parent) }];
    const field = body.members.get(owner.text);
    if (field)
      return [
        { kind: 'member', receiver: 'this', name: field, how: 'get', receiverRange: rangeOf(owner), ...when(node) },
      ];
  }
  return receiverOf(compiler, body, owner) ? member(node, owner, name, howUsed(compiler, node)) : [];
}

function parameterAt(compiler: Compiler, body: Body, expression: Node): ParameterPlace | undefined {
  const node = unwrap(compiler, expression);
  if (!is(compiler, node, 'Identifier')) return undefined;
  const index = body.parameters.indexOf(node.text);
  const place = index >= 0 ? { index } : body.parts.get(node.text);
  const hides = (nested: Node) => parametersOf(nested).some((each) => (each.name as ts.Identifier).text === node.text);
  return place && enclosing(compiler, node, body.root).some(hides) ? undefined : place;
}

function receiverOf(compiler: Compiler, body: Body, node: Node): MemberUse['receiver'] | undefined {
  if (is(compiler, node, 'Identifier'))
    return body.aliases.has(node.text) ? 'this' : node.text === body.className ? 'class' : undefined;
  const kind = compiler.kind(node);
  if (is(compiler, node, 'PropertyAccessExpression') && node.name.text === 'prototype') {
    // The call is three levels up: `X.prototype`, `.m`, `.call`, `(this)`.
    const [first] = (node.parent.parent.parent as ts.CallExpression | undefined)?.arguments ?? [];
    return first && !is(compiler, first, 'PropertyAccessExpression') && receiverOf(compiler, body, first) === 'this'
      ? 'prototype'
      : undefined;
  }
  if (!body.ownsThis || (kind !== 'ThisKeyword' && kind !== 'SuperKeyword')) return undefined;
  const own = enclosing(compiler, node, body.root).every((nested) => is(compiler, nested, 'ArrowFunction'));
  return own ? (kind === 'ThisKeyword' ? 'this' : 'super') : undefined;
}

function accessedName(compiler: Compiler, node: Node): string | undefined {
  if (is(compiler, node, 'PropertyAccessExpression')) return node.name.text;
  return is(compiler, node, 'ElementAccessExpression') && isStringLiteral(compiler, node.argumentExpression)
    ? node.argumentExpression.text
    : undefined;
}

function isCalled(compiler: Compiler, node: Node): boolean {
  const outer = wrapped(compiler, node);
  const { parent } = outer;
  return is(compiler, parent, 'CallExpression')
    ? parent.expression === outer
    : (parent as ts.TaggedTemplateExpression).tag === outer;
}

function howUsed(compiler: Compiler, access: Node): MemberUse['how'] {
  if (isCalled(compiler, access)) return 'call';
  const outer = wrapped(compiler, access);
  const { parent } = outer;
  if (
    is(compiler, parent, 'BinaryExpression') &&
    parent.left === outer &&
    compiler.kind(parent.operatorToken) === 'EqualsToken'
  )
    return 'write';
  const next =
    (parent as ts.PropertyAccessExpression).expression === outer ? accessedName(compiler, parent) : undefined;
  if (next === undefined || !isCalled(compiler, parent)) return 'read';
  return next === 'call' || next === 'apply' ? 'apply' : next === 'bind' ? next : FETCHES.test(next) ? 'get' : 'read';
}

/** The functions between a node and the root. */
function enclosing(compiler: Compiler, node: Node, root: Node): Node[] {
  const functions: Node[] = [];
  for (let outer = node; outer !== root && outer.parent !== root; outer = outer.parent) {
    if (isFunction(compiler, outer.parent)) functions.push(outer.parent);
  }
  return functions;
}

const CALLS_BACK =
  /^(map|flatMap|forEach|filter|reduce|reduceRight|some|every|find|findIndex|findLast|findLastIndex|sort|toSorted|from)$/;

/** Whether the body calls a nested function itself: directly, by its name, or through a well-known iteration. */
function runsAtOnce(compiler: Compiler, body: Pick<Body, 'called'>, nested: Node): boolean {
  if (is(compiler, nested, 'FunctionDeclaration')) return body.called.has(nested.name?.text ?? '');
  const { parent } = wrapped(compiler, nested);
  if (is(compiler, parent, 'VariableDeclaration')) return body.called.has((parent.name as ts.Identifier).text);
  if (is(compiler, parent, 'NewExpression')) return parent.expression.getText() === 'Promise';
  if (!is(compiler, parent, 'CallExpression')) return false;
  return isCalled(compiler, nested) || CALLS_BACK.test(accessedName(compiler, parent.expression) ?? '');
}
