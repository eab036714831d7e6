import type ts from 'typescript';
import type { Json } from '../model/types.js';
import type { Compiler, Node } from './compiler.js';
import { is, nameOf, unwrap } from './syntax.js';

/** An expression as far as the compiler can evaluate it. `node` is where the value is written. */
export type Static = { node: Node } & (
  | { kind: 'value'; value: string | number | boolean | null | undefined }
  | { kind: 'list'; items: Static[] }
  /** Not `complete` where a spread or a computed name may hold more. */
  | { kind: 'object'; properties: ReadonlyMap<string, Static>; complete: boolean }
  | { kind: 'dynamic'; reason: string }
);

/** Evaluates literals, constants, enum members, templates, arithmetic, and lists and objects of these. */
export function evaluate(compiler: Compiler, expression: Node, visiting: readonly Node[] = []): Static {
  const node = unwrap(compiler, expression);
  const value = (result: string | number | boolean | null | undefined): Static => ({
    kind: 'value',
    value: result,
    node,
  });
  const dynamic = (reason: string): Static => ({ kind: 'dynamic', reason, node });
  if (visiting.includes(node) || visiting.length > 200) return dynamic('it refers to itself');
  const inner = (part: Node): Static => evaluate(compiler, part, [...visiting, node]);

  switch (compiler.kind(node)) {
    case 'StringLiteral':
    case 'NoSubstitutionTemplateLiteral':
      return value((node as ts.StringLiteral).text);
    case 'NumericLiteral':
      return value(Number((node as ts.NumericLiteral).text));
    case 'TrueKeyword':
      return value(true);
    case 'FalseKeyword':
      return value(false);
    case 'NullKeyword':
      return value(null);
    case 'PrefixUnaryExpression': {
      const operand = inner((node as ts.PrefixUnaryExpression).operand);
      const sign = node.getSourceFile().text[node.getStart()];
      if (operand.kind !== 'value') return operand;
      return sign === '-' || sign === '+'
        ? value(Number(`${sign}1`) * Number(operand.value))
        : dynamic('it is computed');
    }
    case 'BinaryExpression': {
      const { left, operatorToken, right } = node as ts.BinaryExpression;
      const operate = OPERATORS[compiler.kind(operatorToken)];
      if (!operate) return dynamic('it is computed at run time');
      const [a, b] = [inner(left), inner(right)];
      if (a.kind !== 'value') return a;
      return b.kind === 'value' ? value(operate(a.value as number, b.value as number)) : b;
    }
    case 'TemplateExpression': {
      const { head, templateSpans } = node as ts.TemplateExpression;
      let text = head.text;
      for (const span of templateSpans) {
        const part = inner(span.expression);
        if (part.kind !== 'value') return part;
        text += `${part.value}${span.literal.text}`;
      }
      return value(text);
    }
    case 'ArrayLiteralExpression':
      return { kind: 'list', node, items: evaluateAll(compiler, (node as ts.ArrayLiteralExpression).elements, inner) };
    case 'ObjectLiteralExpression':
      return evaluateObject(compiler, node as ts.ObjectLiteralExpression, inner);
    case 'Identifier':
    case 'PropertyAccessExpression':
      return evaluateReference(compiler, node, inner);
    case 'CallExpression': {
      const call = node as ts.CallExpression;
      const frozen = call.expression.getText() === 'Object.freeze' && call.arguments[0];
      return frozen ? inner(frozen) : dynamic('it calls a function');
    }
    default:
      return dynamic('it is computed at run time');
  }
}

const OPERATORS: Readonly<Record<string, (a: number, b: number) => number>> = {
  PlusToken: (a, b) => a + b,
  MinusToken: (a, b) => a - b,
  AsteriskToken: (a, b) => a * b,
  SlashToken: (a, b) => a / b,
};

/** Evaluates arguments or list items, with spreads flattened. */
export function evaluateAll(
  compiler: Compiler,
  nodes: readonly Node[],
  inner = (node: Node) => evaluate(compiler, node),
): Static[] {
  return nodes.flatMap((node): Static[] => {
    if (!is(compiler, node, 'SpreadElement')) return [inner(node)];
    const spread = inner(node.expression);
    return spread.kind === 'list'
      ? spread.items
      : [{ kind: 'dynamic', node, reason: 'the spread list is not a constant' }];
  });
}

function evaluateObject(compiler: Compiler, node: ts.ObjectLiteralExpression, inner: (node: Node) => Static): Static {
  const properties = new Map<string, Static>();
  let complete = true;
  for (const property of node.properties) {
    if (is(compiler, property, 'SpreadAssignment')) {
      const spread = inner(property.expression);
      if (spread.kind === 'object') spread.properties.forEach((item, key) => properties.set(key, item));
      complete &&= spread.kind === 'object' && spread.complete;
      continue;
    }
    const computed = is(compiler, property.name, 'ComputedPropertyName') ? inner(property.name.expression) : undefined;
    const name = computed?.kind === 'value' ? String(computed.value) : nameOf(compiler, property.name);
    if (name === undefined) complete = false;
    else if (is(compiler, property, 'PropertyAssignment')) properties.set(name, inner(property.initializer));
    else if (is(compiler, property, 'ShorthandPropertyAssignment')) properties.set(name, inner(property.name));
    else properties.set(name, { kind: 'dynamic', node: property, reason: 'it is a function' });
  }
  return { kind: 'object', node, properties, complete };
}

function evaluateReference(compiler: Compiler, node: Node, inner: (node: Node) => Static): Static {
  const known = WELL_KNOWN.get(node.getText());
  if (known) return { kind: 'value', node, value: known[0] };
  const declaration = compiler.symbolAt(node)?.nodes()[0];
  let found: Static | undefined;
  if (declaration && isConstant(compiler, declaration) && declaration.initializer) {
    found = inner(declaration.initializer);
  } else if (
    is(compiler, node, 'PropertyAccessExpression') &&
    !(declaration && is(compiler, declaration, 'ClassDeclaration'))
  ) {
    const object = inner(node.expression);
    if (object.kind === 'object') found = object.properties.get(node.name.text);
  }
  if (found?.kind === 'value') return { ...found, node };
  if (found && found.kind !== 'dynamic') return found;
  // An enum member, or a constant that a package declares, carries its value in its type.
  const type = compiler.view(compiler.typeAt(node));
  if (type.kind === 'literal') return { kind: 'value', node, value: type.value };
  const problem = type.kind === 'error' ? 'cannot be resolved' : 'is not a constant with a literal value';
  return { kind: 'dynamic', node, reason: `${node.getText()} ${problem}` };
}

const WELL_KNOWN: ReadonlyMap<string, [number | undefined]> = new Map([
  ['undefined', [undefined]],
  ['Number.MAX_SAFE_INTEGER', [Number.MAX_SAFE_INTEGER]],
  ['Number.MIN_SAFE_INTEGER', [Number.MIN_SAFE_INTEGER]],
  ['Number.MAX_VALUE', [Number.MAX_VALUE]],
  ['Infinity', [Infinity]],
]);

/** Whether a declaration is a `const` variable or a `static readonly` field. */
export function isConstant(compiler: Compiler, node: Node): node is ts.VariableDeclaration | ts.PropertyDeclaration {
  if (is(compiler, node, 'VariableDeclaration')) {
    return node.getSourceFile().text.startsWith('const', node.parent.getStart());
  }
  if (!is(compiler, node, 'PropertyDeclaration')) return false;
  const modifiers = node.modifiers?.map((modifier) => compiler.kind(modifier)) ?? [];
  return modifiers.includes('StaticKeyword') && modifiers.includes('ReadonlyKeyword');
}

/** The value as JSON, or `undefined` where some part has no such form. */
export function toJson(value: Static): Json | undefined {
  if (value.kind === 'value')
    return typeof value.value === 'number' && !Number.isFinite(value.value) ? undefined : value.value;
  if (value.kind === 'list') {
    const items = value.items.map(toJson);
    return items.includes(undefined) ? undefined : (items as Json[]);
  }
  if (value.kind === 'dynamic' || !value.complete) return undefined;
  const entries = [...value.properties].map(([key, item]) => [key, toJson(item)] as const);
  return entries.some(([, item]) => item === undefined) ? undefined : (Object.fromEntries(entries) as Json);
}
