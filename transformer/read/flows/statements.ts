import type ts from 'typescript';
import type { FunctionTerm, Term } from '../../model/flows.js';
import type { Compiler, Node } from '../compiler.js';
import { is, isClass, isFunction, nameOf, parametersOf, walk } from '../syntax.js';
import { declaredBy, namesIn } from './names.js';
import { anyOf, dataOf, present, readTerm, spotAt, type Surroundings } from './terms.js';

/** Reads a function. `readBody` stands in for the reading of its block. */
export function readFunction(
  outer: Surroundings,
  node: ts.FunctionLikeDeclaration,
  depth = 0,
  readBody?: (around: Surroundings) => Term[],
): FunctionTerm {
  const { compiler, names } = outer;
  const declared = parametersOf(node);
  const patterns = declared.filter(({ name }) => !is(compiler, name, 'Identifier'));
  const around = enter(
    outer,
    patterns.flatMap(({ name }) => namesIn(compiler, name)),
  );
  const parameters = declared.map(({ name }) => names.declare(around.block, (name as ts.Identifier).text));
  const head = declared.flatMap((parameter, position) => {
    const given: Term | undefined = patterns.includes(parameter)
      ? { kind: 'local', slot: parameters[position]! }
      : undefined;
    const [value] = present([readTerm(around, parameter.initializer, depth)]);
    return readBinding(around, parameter.name, anyOf([given, value && { kind: 'default', position, value }]), depth);
  });
  const { body } = node;
  const rest =
    readBody?.(around) ??
    (body && is(compiler, body, 'Block')
      ? readStatements(around, [body], depth, mayRefuse(compiler, body))
      : returning(readTerm(around, body, depth)));
  return {
    kind: 'function',
    parameters,
    ...(declared.at(-1)?.dotDotDotToken && { rest: true }),
    ...(is(compiler, node, 'ArrowFunction') && { arrow: true }),
    ...(compiler.kind(node) === 'GetAccessor' && { getter: true }),
    body: [...head, ...rest],
  };
}

function returning(term: Term | undefined): Term[] {
  return present([term]).map((of) => ({ kind: 'return', of }));
}

function enter(around: Surroundings, declared: readonly string[]): Surroundings {
  const block = { slots: new Map<string, number>(), outer: around.block };
  for (const name of declared) around.names.declare(block, name);
  return { ...around, block };
}

/** Whether a body makes a failure of its own, as opposed to passing on one that it caught. */
function mayRefuse(compiler: Compiler, body: Node): boolean {
  if (!/\bthrow\b|\breject\(/.test(body.getSourceFile().text.slice(body.pos, body.end))) return false;
  let refuses = false;
  walk(body, (node) => {
    const kind = compiler.kind(node);
    if (kind === 'ThrowStatement') refuses ||= !is(compiler, (node as ts.ThrowStatement).expression, 'Identifier');
    else if (is(compiler, node, 'CallExpression')) refuses ||= node.expression.getText() === 'Promise.reject';
    return kind !== 'CatchClause' && !isFunction(compiler, node);
  });
  return refuses;
}

/** Reads statements into one flat list. With `guards`, their conditions decide whether the function refuses a call. */
export function readStatements(around: Surroundings, nodes: readonly Node[], depth = 0, guards = false): Term[] {
  const { compiler } = around;
  const terms: Term[] = [];
  const pending = nodes.map((node) => ({ node, around })).reverse();
  for (let next; (next = pending.pop());) {
    const { node, around: here } = next;
    const kind = compiler.kind(node);
    const read = (part: Node | undefined, unused = false) => readTerm(here, part, depth + 1, unused);
    const then = (parts: readonly (Node | undefined)[], within = here) => {
      for (const part of parts.toReversed()) if (part) pending.push({ node: part, around: within });
    };
    const { expression, statement, statements, initializer } = node as Partial<ts.ForOfStatement> & {
      statements?: readonly Node[];
    };

    if (kind === 'Block' || kind === 'ModuleBlock' || kind === 'CaseClause' || kind === 'DefaultClause') {
      const declared = statements!.flatMap((each) => declaredBy(compiler, each));
      // A function can be called above its declaration.
      const hoisted = statements!.filter((each) => is(compiler, each, 'FunctionDeclaration'));
      const others = statements!.filter((each) => !is(compiler, each, 'FunctionDeclaration'));
      then([expression, ...hoisted, ...others], declared.length > 0 ? enter(here, declared) : here);
    } else if (kind === 'ExpressionStatement') terms.push(...present([read(expression, true)]));
    else if (kind === 'ReturnStatement') terms.push(...returning(read(expression)));
    else if (is(compiler, node, 'VariableDeclaration')) {
      terms.push(...readBinding(here, node.name, read(node.initializer), depth));
    } else if (is(compiler, node, 'FunctionDeclaration')) {
      if (node.name && node.body) terms.push(...readBinding(here, node.name, read(node), depth));
    } else if (kind === 'ForOfStatement' || kind === 'ForInStatement') {
      const within = enter(here, declaredBy(compiler, initializer!));
      const [of] = present([read(expression)]);
      const target = (initializer as ts.VariableDeclarationList).declarations?.[0]?.name ?? initializer!;
      const member: Term | undefined = kind === 'ForOfStatement' ? of && { kind: 'element', of } : dataOf([of]);
      terms.push(...readBinding(within, target, member, depth));
      then([statement], within);
    } else if (kind === 'ForStatement') {
      const { condition, incrementor } = node as ts.ForStatement;
      then(
        [initializer, condition, incrementor, statement],
        enter(here, initializer ? declaredBy(compiler, initializer) : []),
      );
    } else if (kind === 'CatchClause') {
      const { variableDeclaration: caught, block } = node as ts.CatchClause;
      terms.push(...readStatements(enter(here, caught ? namesIn(compiler, caught.name) : []), [block], depth + 1));
    } else if (/Statement$|^CaseBlock$|^VariableDeclarationList$|^ModuleDeclaration$/.test(kind)) {
      const parts: Node[] = [];
      node.forEachChild((part) => void parts.push(part));
      then(parts);
    } else if (!isClass(compiler, node) && !kind.endsWith('Declaration')) {
      const value = dataOf([read(node)]);
      const decides = guards && /^(?:If|Switch)Statement$/.test(compiler.kind(node.parent));
      if (value) terms.push(decides ? { kind: 'guard', of: value } : value);
    }
  }
  return terms;
}

/** Gives a value to a name, or takes it apart for a pattern. */
function readBinding(around: Surroundings, target: Node, value: Term | undefined, depth: number): Term[] {
  const { compiler, names, block } = around;
  if (!value || value.kind === 'platform') return [];
  if (is(compiler, target, 'Identifier')) {
    const term = names.termOf(target, block);
    if (term.kind === 'local' && (value.kind === 'this' || value.kind === 'member'))
      around.aliases.set(term.slot, value);
    return [term.kind === 'local' ? { kind: 'bind', slot: term.slot, value } : value];
  }
  const slot = names.declare(block);
  const of: Term = { kind: 'local', slot };
  if (value.kind === 'this' || value.kind === 'member') around.aliases.set(slot, value);
  const elements = ((target as ts.BindingPattern).elements ?? []) as readonly ts.BindingElement[];
  const parts = elements.flatMap((element) => {
    if (!element.name) return [];
    const name = nameOf(compiler, element.propertyName ?? element.name);
    const part: Term = element.dotDotDotToken
      ? of
      : is(compiler, target, 'ObjectBindingPattern')
        ? { kind: 'member', of, ...(name !== undefined && { name }), at: spotAt(element) }
        : { kind: 'element', of };
    return readBinding(around, element.name, anyOf([part, readTerm(around, element.initializer, depth + 1)]), depth);
  });
  return [{ kind: 'bind', slot, value }, ...parts];
}
