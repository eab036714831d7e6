import { isAbsolute, resolve } from 'node:path';
import type ts from 'typescript';
import type { Range, Span } from '../model/types.js';
import type { Compiler, Kind, Node } from './compiler.js';

/** The node type of each kind that the reader tests for. */
interface Nodes {
  ArrowFunction: ts.ArrowFunction;
  AwaitExpression: ts.AwaitExpression;
  BinaryExpression: ts.BinaryExpression;
  Block: ts.Block;
  CallExpression: ts.CallExpression;
  ClassDeclaration: ts.ClassDeclaration;
  ClassExpression: ts.ClassExpression;
  ComputedPropertyName: ts.ComputedPropertyName;
  ConditionalExpression: ts.ConditionalExpression;
  Constructor: ts.ConstructorDeclaration;
  Decorator: ts.Decorator;
  ElementAccessExpression: ts.ElementAccessExpression;
  FunctionDeclaration: ts.FunctionDeclaration;
  FunctionExpression: ts.FunctionExpression;
  Identifier: ts.Identifier;
  ImportDeclaration: ts.ImportDeclaration;
  InterfaceDeclaration: ts.InterfaceDeclaration;
  MethodDeclaration: ts.MethodDeclaration;
  ModuleDeclaration: ts.ModuleDeclaration;
  NamedImports: ts.NamedImports;
  NewExpression: ts.NewExpression;
  ObjectBindingPattern: ts.ObjectBindingPattern;
  Parameter: ts.ParameterDeclaration;
  ParenthesizedType: ts.ParenthesizedTypeNode;
  PropertyAccessExpression: ts.PropertyAccessExpression;
  PropertyAssignment: ts.PropertyAssignment;
  PropertyDeclaration: ts.PropertyDeclaration;
  ReturnStatement: ts.ReturnStatement;
  ShorthandPropertyAssignment: ts.ShorthandPropertyAssignment;
  SpreadAssignment: ts.SpreadAssignment;
  SpreadElement: ts.SpreadElement;
  TypeAliasDeclaration: ts.TypeAliasDeclaration;
  TypeReference: ts.TypeReferenceNode;
  UnionType: ts.UnionTypeNode;
  VariableDeclaration: ts.VariableDeclaration;
}

export function is<K extends keyof Nodes>(compiler: Compiler, node: Node, kind: K): node is Nodes[K] {
  return compiler.kind(node) === kind;
}

export function isClass(compiler: Compiler, node: Node): node is ts.ClassLikeDeclaration {
  const kind = compiler.kind(node);
  return kind === 'ClassDeclaration' || kind === 'ClassExpression';
}

export function isFunctionLiteral(compiler: Compiler, node: Node): node is ts.ArrowFunction | ts.FunctionExpression {
  const kind = compiler.kind(node);
  return kind === 'ArrowFunction' || kind === 'FunctionExpression';
}

const FUNCTIONS: ReadonlySet<Kind> = new Set<Kind>([
  'ArrowFunction',
  'Constructor',
  'FunctionDeclaration',
  'FunctionExpression',
  'GetAccessor',
  'MethodDeclaration',
  'SetAccessor',
]);

export function isFunction(compiler: Compiler, node: Node): node is ts.FunctionLikeDeclaration {
  return FUNCTIONS.has(compiler.kind(node));
}

const TRANSPARENT: ReadonlySet<Kind> = new Set<Kind>([
  'AsExpression',
  'NonNullExpression',
  'ParenthesizedExpression',
  'SatisfiesExpression',
  'TypeAssertionExpression',
]);

/** An expression without the parentheses and type assertions around it. */
export function unwrap(compiler: Compiler, node: Node): Node {
  while (TRANSPARENT.has(compiler.kind(node))) node = (node as ts.AsExpression).expression;
  return node;
}

/** An expression with the parentheses and type assertions around it. */
export function wrapped(compiler: Compiler, node: Node): Node {
  while (TRANSPARENT.has(compiler.kind(node.parent))) node = node.parent;
  return node;
}

/** Visits a tree in source order, without recursion. `visit` returns `false` to skip a node's children. */
export function walk(root: Node, visit: (node: Node) => boolean | void): void {
  const pending = [root];
  const children: Node[] = [];
  const collect = (child: Node): void => void children.push(child);
  for (let node; (node = pending.pop());) {
    if (visit(node) === false) continue;
    node.forEachChild(collect);
    while (children.length) pending.push(children.pop()!);
  }
}

export function modifiersOf(node: Node): readonly Node[] {
  return (node as { modifiers?: readonly Node[] }).modifiers ?? [];
}

export function hasModifier(compiler: Compiler, node: Node, kind: Kind): boolean {
  return modifiersOf(node).some((modifier) => compiler.kind(modifier) === kind);
}

/** A member's name, or `undefined` where it is computed from anything but a literal or a well-known symbol. */
export function nameOf(compiler: Compiler, name: Node | undefined): string | undefined {
  if (!name) return undefined;
  if (!is(compiler, name, 'ComputedPropertyName')) return (name as ts.Identifier).text;
  if (isStringLiteral(compiler, name.expression)) return name.expression.text;
  const text = name.expression.getText();
  return /^Symbol\.\w+$/.test(text) ? `[${text}]` : undefined;
}

export function isStringLiteral(compiler: Compiler, node: Node): node is ts.StringLiteral {
  const kind = compiler.kind(node);
  return kind === 'StringLiteral' || kind === 'NoSubstitutionTemplateLiteral';
}

/** The parameters that a caller passes: all but TypeScript's `this`. */
export function parametersOf(node: Node): readonly ts.ParameterDeclaration[] {
  const all = (node as ts.SignatureDeclaration).parameters ?? [];
  return all.filter((parameter) => (parameter.name as ts.Identifier).text !== 'this');
}

/** The properties that a destructured parameter takes, each with the name that it binds. */
export function bindingsOf(
  compiler: Compiler,
  { name }: ts.ParameterDeclaration,
): { readonly part: string; readonly local: string; readonly node: ts.BindingElement }[] {
  return (is(compiler, name, 'ObjectBindingPattern') ? name.elements : []).flatMap((node) => {
    const part = node.dotDotDotToken ? undefined : nameOf(compiler, node.propertyName ?? node.name);
    return part === undefined ? [] : { part, local: (node.name as ts.Identifier).text ?? '', node };
  });
}

export function rangeOf(node: Node): Range {
  return { start: node.getStart(), end: node.end };
}

export function spanOf(node: Node, { start, end } = rangeOf(node)): Span {
  const source = node.getSourceFile();
  const { line, character } = source.getLineAndCharacterOfPosition(start);
  return { file: fileOf(source), start, end, line: line + 1, column: character + 1 };
}

/** `tsc -p .` names its files relative to the working directory. */
export function fileOf({ fileName }: ts.SourceFile): string {
  return isAbsolute(fileName) ? fileName : resolve(fileName).replaceAll('\\', '/');
}
