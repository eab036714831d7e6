import type ts from 'typescript';
import { formKey } from '../../model/type-refs.js';
import type { TypeRef } from '../../model/types.js';
import type { Node } from '../compiler.js';
import type { Reader } from '../reader.js';
import { isConstant } from '../static.js';
import { is, isFunction } from '../syntax.js';
import { returnedBy } from './types.js';
import { writtenRef } from './written.js';

/** The types that all results of a function are said to satisfy. */
export function satisfiedBy(reader: Reader, node: Node, path: readonly Node[] = []): TypeRef[] {
  return ofAll(reader, returnedBy(reader.compiler, node), [...path, node]);
}

/** The types that a value is said to satisfy. */
export function satisfiedByValue(reader: Reader, value: Node): TypeRef[] {
  return ofAll(reader, [value], [value]);
}

function ofAll(reader: Reader, expressions: readonly Node[], path: readonly Node[]): TypeRef[] {
  const values = expressions.filter((each) => !/^(undefined|null)$/.test(each.getText()));
  const [first = [], ...others] = values.map((each) => ofOne(reader, each, path));
  return first.filter((type) => others.every((list) => list.some((each) => formKey(each) === formKey(type))));
}

/** `path` starts with the factory, and holds the declarations that were followed from it. */
function ofOne(reader: Reader, node: Node, path: readonly Node[]): TypeRef[] {
  const { compiler } = reader;
  const { expression, type } = node as ts.SatisfiesExpression;
  const kind = compiler.kind(node);
  if (kind === 'SatisfiesExpression') return [writtenRef(reader, type), ...ofOne(reader, expression, path)];
  if (/^(Parenthesized|NonNull|Await)Expression$/.test(kind) || (kind === 'AsExpression' && type.getText() === 'const'))
    return ofOne(reader, expression, path);
  if (is(compiler, node, 'ConditionalExpression')) return ofAll(reader, [node.whenTrue, node.whenFalse], path);
  const isCall = is(compiler, node, 'CallExpression');
  if (isCall && /^(Promise\.resolve|Object\.(freeze|seal))$/.test(expression.getText()))
    return ofAll(reader, node.arguments, path);

  const name = isCall ? expression : node;
  const declared = /^(Identifier|PropertyAccessExpression)$/.test(compiler.kind(name)) && compiler.symbolAt(name);
  const isSource = declared && !declared.isBuiltIn && !/\.d\.[cm]?ts$/.test(declared.file);
  const declaration = isSource ? declared.nodes()[0]! : undefined;
  if (!declaration || (declaration as ts.VariableDeclaration).type || path.includes(declaration) || path.length > 8)
    return [];
  if (declaration.getSourceFile() !== path[0]!.getSourceFile()) reader.volatile = true;
  const value = isConstant(compiler, declaration) ? declaration.initializer : undefined;
  if (!isCall) return value ? ofOne(reader, value, [...path, declaration]) : [];
  const called = value ?? declaration;
  return isFunction(compiler, called) && !called.type ? satisfiedBy(reader, called, [...path, declaration]) : [];
}
