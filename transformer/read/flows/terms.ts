import type ts from 'typescript';
import { spotOf, type FunctionTerm, type Spot, type Term } from '../../model/flows.js';
import type { Compiler, Kind, Node } from '../compiler.js';
import { is, isFunction, isStringLiteral, nameOf, spanOf, unwrap, walk } from '../syntax.js';
import type { Block, Names } from './names.js';

/** What the reading of one file's code shares. */
export interface FileReading {
  readonly compiler: Compiler;
  readonly names: Names;
  /** The keys of the look-ups, by where their call ends. */
  readonly lookups: ReadonlyMap<number, readonly string[]>;
  readonly openedCaches: Set<string | null>;
  /** The variables that start as `this` or as a property, by slot. A change of one is a change of that. */
  readonly aliases: Map<number, Term>;
  /** Statements hold terms, and a term may be a function, which holds statements. */
  readFunction(around: Surroundings, node: ts.FunctionLikeDeclaration, depth: number): FunctionTerm;
}

/** Where an expression stands. */
export interface Surroundings extends FileReading {
  readonly block: Block;
  /** Is told of each change, with the term that it starts from and the names that lead to what is changed. */
  readonly onChange: (root: Term, path: readonly (string | undefined)[], how: Change) => void;
}

/** `fills` is `??=`, and `alters` a call such as `push`. */
export type Change = 'assigns' | 'fills' | 'alters';

/** A value of no interest, where a position has to be filled. */
export const CONSTANT: Term = { kind: 'data', parts: [] };

/** Generated code can nest without end, and this reader recurses. */
const MAX_DEPTH = 150;

const HEADED: ReadonlySet<Kind> = new Set(['CallExpression', 'PropertyAccessExpression']);
const ALTERS = /^(?:push|pop|shift|unshift|splice|delete|clear|reset|(?:set|add|append|remove)(?:[A-Z]\w*)?)$/;
const MANAGES = /^(?:stats|clear|evict|evictTags)$/;
const LOGS = /^(?:log|trace|debug|info|warn|error)$/;

export function spotAt(node: Node): Spot {
  return spotOf(spanOf(node));
}

export function present(terms: readonly (Term | undefined)[]): Term[] {
  return terms.filter((term): term is Term => term !== undefined && term.kind !== 'platform');
}

export function anyOf(terms: readonly (Term | undefined)[]): Term | undefined {
  const parts = present(terms);
  return parts.length > 1 ? { kind: 'any', parts } : parts[0];
}

export function dataOf(terms: readonly (Term | undefined)[]): Term | undefined {
  const parts = present(terms).flatMap((term) => (term.kind === 'data' ? term.parts : [term]));
  return parts.length > 0 ? { kind: 'data', parts } : undefined;
}

/** Reads an expression. `unused` says that it is a statement of its own. */
export function readTerm(around: Surroundings, given: Node | undefined, depth = 0, unused = false): Term | undefined {
  if (!given || depth > MAX_DEPTH) return undefined;
  const { compiler, names, block } = around;
  const node = unwrap(compiler, given);
  const inner = (part: Node | undefined) => readTerm(around, part, depth + 1);
  if (isFunction(compiler, node)) return around.readFunction(around, node, depth + 1);

  switch (compiler.kind(node)) {
    case 'ThisKeyword':
      return { kind: 'this' };
    case 'SuperKeyword':
      return { kind: 'super' };
    case 'Identifier':
      return names.termOf(node as ts.Identifier, block);
    case 'PropertyAccessExpression': {
      const access = node as ts.PropertyAccessExpression;
      const exported = names.exportOf(access, block);
      const of = exported ? undefined : inner(access.expression);
      if (of?.kind === 'platform') return { kind: 'platform', name: `${of.name}.${access.name.text}` };
      const isHead = (node.parent as ts.CallExpression).expression === node && HEADED.has(compiler.kind(node.parent));
      return exported ?? (of && { kind: 'member', of, name: access.name.text, ...(!isHead && { at: spotAt(node) }) });
    }
    case 'ElementAccessExpression': {
      const { expression, argumentExpression: index } = node as ts.ElementAccessExpression;
      const [of] = present([inner(expression)]);
      const name = isStringLiteral(compiler, index) ? { name: index.text } : {};
      return anyOf([of && { kind: 'member', of, ...name, at: spotAt(node) }, dataOf([inner(index)])]);
    }
    case 'CallExpression':
    case 'NewExpression':
      return readCall(around, node as ts.CallExpression, depth, unused);
    case 'TaggedTemplateExpression': {
      const { tag, template } = node as ts.TaggedTemplateExpression;
      const args = [CONSTANT, ...present([inner(template)])];
      return { kind: 'call', callee: inner(tag) ?? CONSTANT, args, at: spotAt(node) };
    }
    case 'AwaitExpression':
    case 'VoidExpression':
      return readTerm(around, (node as ts.AwaitExpression).expression, depth + 1, unused);
    case 'YieldExpression': {
      const parts = present([inner((node as ts.YieldExpression).expression)]);
      return { kind: 'return', of: { kind: 'list', parts } };
    }
    case 'SpreadElement':
      return { kind: 'spread', of: inner((node as ts.SpreadElement).expression) ?? CONSTANT };
    case 'ConditionalExpression': {
      const { condition, whenTrue, whenFalse } = node as ts.ConditionalExpression;
      return anyOf([dataOf([inner(condition)]), inner(whenTrue), inner(whenFalse)]);
    }
    case 'ArrayLiteralExpression': {
      const { elements } = node as ts.ArrayLiteralExpression;
      return { kind: 'list', parts: present(elements.map(inner)), ...(elements.length === 0 && { isEmpty: true }) };
    }
    case 'ObjectLiteralExpression':
      return readRecord(around, node as ts.ObjectLiteralExpression, depth);
    case 'DeleteExpression':
      return readAssignment(around, (node as ts.DeleteExpression).expression, undefined, 'assigns', depth);
    case 'PrefixUnaryExpression':
    case 'PostfixUnaryExpression': {
      const { operand } = node as ts.PrefixUnaryExpression;
      const counts = /^(?:\+\+|--)$/.test(operatorOf(node, operand));
      const write = counts ? readAssignment(around, operand, undefined, 'assigns', depth) : undefined;
      return dataOf([counts && unused ? undefined : inner(operand), write]);
    }
    case 'BinaryExpression':
      return readBinary(around, node as ts.BinaryExpression, depth, unused);
    case 'ClassExpression':
    case 'MetaProperty':
      return undefined;
    default:
      return dataOf(operandsOf(compiler, node).map(inner));
  }
}

function operatorOf(unary: Node, operand: Node): string {
  const { text } = unary.getSourceFile();
  return unary.end > operand.end ? text.slice(unary.end - 2, unary.end) : text.slice(operand.pos - 2, operand.pos);
}

/** The expressions in a template, a `typeof` or a piece of JSX. */
function operandsOf(compiler: Compiler, node: Node): Node[] {
  const found: Node[] = [];
  walk(node, (part) => {
    const isOperand = part !== node && (part.parent as ts.TemplateSpan).expression === part;
    if (isOperand) found.push(part);
    return !isOperand && !compiler.kind(part).startsWith('Type') ? true : part === node;
  });
  return found;
}

function readBinary(around: Surroundings, node: ts.BinaryExpression, depth: number, unused: boolean): Term | undefined {
  const { compiler } = around;
  const inner = (part: Node) => readTerm(around, part, depth + 1);
  const operator = compiler.kind(node.operatorToken);
  const store = (value: Term | undefined, how: Change) => readAssignment(around, node.left, value, how, depth);
  if (operator === 'EqualsToken') return store(inner(node.right), 'assigns');
  if (/^(?:QuestionQuestion|BarBar)EqualsToken$/.test(operator)) {
    return anyOf([inner(node.left), store(inner(node.right), 'fills')]);
  }
  if (operator.endsWith('EqualsToken') && !/^(?:Equals|Exclamation|LessThanEquals|GreaterThanEquals)/.test(operator)) {
    return dataOf([unused ? undefined : inner(node.left), store(dataOf([inner(node.right)]), 'assigns')]);
  }
  // A long chain of one operator is a deep tree.
  const operands: Node[] = [];
  let left: Node = node;
  for (; is(compiler, left, 'BinaryExpression') && compiler.kind(left.operatorToken) === operator; left = left.left) {
    operands.push(left.right);
  }
  const terms = [left, ...operands.reverse()].map(inner);
  if (/^(?:QuestionQuestion|BarBar)Token$/.test(operator)) return anyOf(terms);
  const givesLast = operator === 'AmpersandAmpersandToken' || operator === 'CommaToken';
  return givesLast ? anyOf([dataOf(terms.slice(0, -1)), terms.at(-1)]) : dataOf(terms);
}

function readAssignment(
  around: Surroundings,
  target: Node,
  value: Term | undefined,
  how: Change,
  depth: number,
): Term | undefined {
  return assign(around, readTerm(around, target, depth + 1), value, how);
}

function assign(around: Surroundings, read: Term | undefined, value: Term | undefined, how: Change): Term | undefined {
  if (read?.kind === 'list' || read?.kind === 'record') {
    const targets = read.kind === 'list' ? read.parts : read.fields.map((field) => field.value);
    return dataOf([value, ...targets.map((part) => assign(around, part, undefined, how))]);
  }
  // A computed index comes with what it is computed from.
  const [term, ...index] = read?.kind === 'any' ? read.parts : [read];
  if (term?.kind === 'local') return value && { kind: 'bind', slot: term.slot, value };
  if (term?.kind !== 'member' && term?.kind !== 'global') return dataOf([value]);
  noteChange(around, term, how);
  const place = term.kind === 'global' ? { of: term } : { of: term.of, ...(term.name && { name: term.name }) };
  return anyOf([{ kind: 'write', ...place, ...(value && { value }) }, ...index]);
}

function noteChange(
  { onChange, aliases }: Surroundings,
  changed: Term,
  how: Change,
  path: (string | undefined)[] = [],
): void {
  let root = changed;
  for (let hops = 0; hops < MAX_DEPTH; hops++) {
    if (root.kind === 'member') path.unshift(root.name);
    const next = root.kind === 'member' ? root.of : root.kind === 'local' ? aliases.get(root.slot) : undefined;
    if (!next) break;
    root = next;
  }
  onChange(root, path, how);
}

function readCall(around: Surroundings, node: ts.CallExpression, depth: number, unused: boolean): Term {
  const { compiler } = around;
  const keys = around.lookups.get(node.end);
  if (keys && is(compiler, node, 'CallExpression')) return { kind: 'lookup', keys, at: spotAt(node) };

  let callee = readTerm(around, node.expression, depth + 1) ?? CONSTANT;
  // `new Thing` has no list of arguments.
  const args = (node.arguments ?? []).map((argument) => readTerm(around, argument, depth + 1) ?? CONSTANT);
  const name = (callee.kind === 'member' && callee.name) || '';
  const changes = ALTERS.test(name);
  if (callee.kind === 'member' && changes) noteChange(around, callee.of, 'alters');
  if (callee.kind === 'member' && callee.of.kind === 'member' && unused && (changes || LOGS.test(name))) {
    callee = { ...callee, of: { ...callee.of, idle: true } };
  }
  if (callee.kind === 'platform' && callee.name === 'Object.assign' && args[0]) {
    noteChange(around, args[0], 'assigns', [undefined]);
  }
  const next = (node.parent as Partial<ts.PropertyAccessExpression>).name?.text;
  const onlyManages = is(compiler, node.parent, 'PropertyAccessExpression') && MANAGES.test(next!);
  if (name === 'getCache' && !onlyManages) {
    const [first] = node.arguments;
    around.openedCaches.add(first && isStringLiteral(compiler, first) ? first.text : null);
  }
  const kind = compiler.kind(node) === 'NewExpression' ? 'new' : 'call';
  return { kind, callee, args, at: spotAt(node), ...(changes && { changes }) };
}

type Field = Extract<Term, { kind: 'record' }>['fields'][number];

function readRecord(around: Surroundings, node: ts.ObjectLiteralExpression, depth: number): Term {
  const { compiler } = around;
  const fields = node.properties.flatMap((property): Field | Field[] => {
    const { initializer, expression } = property as Partial<ts.PropertyAssignment> & { expression?: Node };
    const written = isFunction(compiler, property) ? property : (initializer ?? expression ?? property.name);
    const [value] = compiler.kind(property) === 'SetAccessor' ? [] : present([readTerm(around, written, depth + 1)]);
    const name = nameOf(compiler, property.name);
    if (name !== undefined) return value ? { name, value } : [];
    if (expression) return value ? { value: { kind: 'spread' as const, of: value } } : [];
    const index = dataOf([readTerm(around, (property.name as ts.ComputedPropertyName).expression, depth + 1)]);
    return present([index, value]).map((part) => ({ value: part }));
  });
  return { kind: 'record', fields, ...(node.properties.length === 0 && { isEmpty: true }) };
}
