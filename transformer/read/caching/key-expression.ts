import type ts from 'typescript';
import type { Shape, ShapeNode } from '../../model/caching/index.js';
import { canonicalNodes, mapParts } from '../../model/caching/shape-nodes.js';
import type { Compiler, Node } from '../compiler.js';
import { evaluate, isConstant } from '../static.js';
import { is, isFunction, nameOf, parametersOf, unwrap, walk } from '../syntax.js';
import type { ShapeReader } from './shapes.js';

/**
 * The shape of a key function's result, from its text. The type of `` (id) => `user:${id}` `` is just `string`, and
 * that of `(id) => ['user', id]` an array of a union, but it is the constants that keep such keys apart.
 * Gives nothing unless the function is a single expression.
 */
export function readKeyExpression(
  compiler: Compiler,
  shapes: ShapeReader,
  given: Node,
  typed: Shape,
): Shape | undefined {
  const keyFunction = findFunction(compiler, given);
  const result = keyFunction && resultOf(compiler, keyFunction);
  if (!result) return undefined;

  const parameters = parameterNames(compiler, keyFunction);
  const nodes: ShapeNode[] = [];
  const add = (node: ShapeNode) => nodes.push(node) - 1;
  let transparent = true;
  let isTyped = false;

  function isArgument(expression: Node): boolean {
    let node = unwrap(compiler, expression);
    while (is(compiler, node, 'PropertyAccessExpression')) node = unwrap(compiler, node.expression);
    return is(compiler, node, 'Identifier') && parameters.has(node.text);
  }

  function constant(node: Node): string | number | boolean | undefined {
    const value = isArgument(node) ? undefined : evaluate(compiler, node);
    return value?.kind === 'value' ? (value.value ?? undefined) : undefined;
  }

  /** The operands of a template, of a conversion to text, or of a `+` chain that starts with text. */
  function pieces(expression: Node): (string | Node)[] | undefined {
    const node = unwrap(compiler, expression);
    if (compiler.kind(node) === 'TemplateExpression') {
      const { head, templateSpans } = node as ts.TemplateExpression;
      return [head.text, ...templateSpans.flatMap((span) => [span.expression, span.literal.text])];
    }
    if (is(compiler, node, 'CallExpression')) {
      const { expression: callee, arguments: args } = node;
      if (is(compiler, callee, 'Identifier'))
        return callee.text === 'String' && args.length === 1 ? [args[0]!] : undefined;
      const isToString = is(compiler, callee, 'PropertyAccessExpression') && callee.name.text === 'toString';
      return isToString && args.length === 0 ? [callee.expression] : undefined;
    }
    if (!is(compiler, node, 'BinaryExpression') || compiler.kind(node.operatorToken) !== 'PlusToken') return undefined;
    const left = pieces(node.left);
    const isText = left || typeof constant(node.left) === 'string' || typeof constant(node.right) === 'string';
    return isText ? [...(left ?? [node.left]), node.right] : undefined;
  }

  function template(all: readonly (string | Node)[]): ShapeNode {
    const texts = [''];
    for (const piece of all) {
      const fixed = typeof piece === 'string' ? piece : constant(piece);
      if (fixed !== undefined) texts.push(`${texts.pop()}${fixed}`);
      else {
        transparent &&= isArgument(piece as Node);
        texts.push('');
      }
    }
    return texts.length === 1 ? { kind: 'string', literal: texts[0] } : { kind: 'string', template: texts };
  }

  function record(node: ts.ObjectLiteralExpression): ShapeNode | undefined {
    const values = new Map<string, Node>();
    for (const property of node.properties) {
      const name = nameOf(compiler, property.name);
      if (name === undefined) return undefined;
      if (is(compiler, property, 'PropertyAssignment')) values.set(name, property.initializer);
      else if (is(compiler, property, 'ShorthandPropertyAssignment')) values.set(name, property.name);
      else return undefined;
    }
    const fields = [...values.keys()].sort().map((name) => ({ name, type: read(values.get(name)!), optional: false }));
    return { kind: 'object', name: '', isClass: false, hasBehaviour: false, hasHiddenState: false, fields };
  }

  function read(expression: Node): number {
    const node = unwrap(compiler, expression);
    const kind = compiler.kind(node);
    if (kind === 'ArrayLiteralExpression') {
      const { elements } = node as ts.ArrayLiteralExpression;
      const isFixed = elements.every((item) => !/^(?:SpreadElement|OmittedExpression)$/.test(compiler.kind(item)));
      if (isFixed) return add({ kind: 'tuple', members: elements.map((item) => read(item)) });
    }
    const built = kind === 'ObjectLiteralExpression' ? record(node as ts.ObjectLiteralExpression) : undefined;
    if (built) return add(built);
    const text = pieces(node);
    if (text) return add(template(text));
    const literal = constant(node);
    if (literal !== undefined) return add({ kind: typeof literal as 'string' | 'number' | 'boolean', literal });

    transparent &&= isArgument(node);
    isTyped ||= expression === result;
    const start = nodes.length;
    const shape = expression === result ? typed : shapes.shapeOf(compiler.typeAt(expression));
    nodes.push(...shape.nodes.map((part) => mapParts(part, (index) => start + index)));
    return start;
  }

  const root = read(result);
  const canonical = canonicalNodes(nodes, root);
  return { text: isTyped ? typed.text : describe(canonical, 0), nodes: canonical, ...(transparent && { transparent }) };
}

/** The two parts of a key function that is a single expression, and stands where it is given. */
export function readKeyText(compiler: Compiler, given: Node): { parameters: string; result: string } | undefined {
  const node = unwrap(compiler, given);
  const result = isFunction(compiler, node) ? resultOf(compiler, node) : undefined;
  if (!result) return undefined;
  const textOf = (part: Node) => part.getText().replace(/\s*\n\s*/g, ' ');
  return { parameters: parametersOf(node).map(textOf).join(', '), result: textOf(result) };
}

function describe(nodes: readonly ShapeNode[], index: number, depth = 0): string {
  const node = nodes[index]!;
  const inner = (part: number) => (depth < 3 ? describe(nodes, part, depth + 1) : '...');
  switch (node.kind) {
    case 'tuple':
      return `[${node.members.map(inner).join(', ')}]`;
    case 'union':
      return node.members.map(inner).join(' | ');
    case 'array':
      return `Array<${inner(node.element)}>`;
    case 'builtin':
      return node.name;
    case 'object':
      return node.name || `{ ${node.fields.map(({ name, type }) => `${name}: ${inner(type)}`).join('; ')} }`;
    case 'function':
    case 'unknown':
      return node.kind;
    default:
      if (node.template) return `\`${node.template.join('${...}')}\``;
      return node.literal === undefined ? node.kind : JSON.stringify(node.literal);
  }
}

/** The function itself, or the one that a constant or a function declaration names. */
function findFunction(compiler: Compiler, given: Node): ts.FunctionLikeDeclaration | undefined {
  let node: Node | undefined = unwrap(compiler, given);
  if (is(compiler, node, 'Identifier') || is(compiler, node, 'PropertyAccessExpression')) {
    node = compiler.symbolAt(node)?.nodes()[0];
    if (node && isConstant(compiler, node)) node = node.initializer && unwrap(compiler, node.initializer);
  }
  return node && isFunction(compiler, node) ? node : undefined;
}

function resultOf(compiler: Compiler, node: ts.FunctionLikeDeclaration): Node | undefined {
  const { body } = node;
  // The text of an async function or a generator does not show what a call gives.
  if (!body || node.asteriskToken || /^(?:export\s+)?(?:static\s+)?async\b/.test(node.getText())) return undefined;
  if (!is(compiler, body, 'Block')) return body;
  const [only, second] = body.statements;
  return only && !second && is(compiler, only, 'ReturnStatement') ? only.expression : undefined;
}

function parameterNames(compiler: Compiler, node: Node): Set<string> {
  const names = new Set<string>();
  for (const parameter of parametersOf(node)) {
    walk(parameter.name, (part) => {
      if (is(compiler, part, 'Identifier') && (part.parent as ts.BindingElement).name === part) names.add(part.text);
    });
  }
  return names;
}
