import type ts from 'typescript';
import type { Method, Unwrappable } from '../../model/declarations.js';
import type { Compiler, Node } from '../compiler.js';
import type { Reader } from '../reader.js';
import { evaluate } from '../static.js';
import { hasModifier, is, isFunctionLiteral, nameOf, spanOf, unwrap } from '../syntax.js';
import { joinTimings, mayBeThenable, presentTypes, timingOfResult } from '../typing/types.js';

/** A member's name, also where it is computed from a constant. */
export function memberName(compiler: Compiler, node: Node): string | undefined {
  const { name } = node as ts.ClassElement;
  const plain = nameOf(compiler, name);
  if (plain !== undefined || !name || !is(compiler, name, 'ComputedPropertyName')) return plain;
  const found = evaluate(compiler, name.expression);
  const text = found.kind === 'value' && /^(string|number)$/.test(typeof found.value) ? String(found.value) : undefined;
  // These would be taken for a private name or a symbol.
  return text === undefined || /^(#|\[Symbol\.)/.test(text) ? undefined : text;
}

export function isPublic(compiler: Compiler, node: Node): boolean {
  return (
    compiler.kind((node as ts.PropertyDeclaration).name) !== 'PrivateIdentifier' &&
    !hasModifier(compiler, node, 'PrivateKeyword') &&
    !hasModifier(compiler, node, 'ProtectedKeyword') &&
    !hasModifier(compiler, node, 'StaticKeyword')
  );
}

/** What can be said of a public field whose initialiser is not a function literal, if it holds a function all the same. */
export function readCallable(
  { compiler }: Reader,
  node: ts.PropertyDeclaration,
  value: Node,
): Pick<Method, 'callable' | 'timing' | 'thenable' | 'parameters'> | undefined {
  const isData = /Literal|^(New|Template|PrefixUnary|True|False|Null)/.test(compiler.kind(value));
  if (isData || !isPublic(compiler, node) || isAlias(compiler, node, value)) return undefined;
  const types = presentTypes(compiler, compiler.typeAt(node));
  const signatures = types.flatMap((type) => compiler.callSignatures(type));
  if (signatures.length === 0) return undefined;
  return {
    callable: types.some((type) => compiler.properties(type).length > 0) ? 'hybrid' : 'plain',
    timing: joinTimings(signatures.map(({ returns }) => timingOfResult(compiler, returns))),
    ...(signatures.some(({ returns }) => mayBeThenable(compiler, returns)) && { thenable: true }),
    parameters: [{ name: 'args', rest: true, hasDefault: false }],
  };
}

/** `onTick = this.tick.bind(this)` is one more name for a method, and has that method's advice if it is public. */
function isAlias(compiler: Compiler, node: ts.PropertyDeclaration, value: Node): boolean {
  const name = /^this\.([^.(]+)(\.bind\(this\))?$/.exec(value.getText())?.[1];
  const target = node.parent.members.find((each) => name && nameOf(compiler, each.name) === name);
  return name !== undefined && (!target || isPublic(compiler, target));
}

/**
 * Describes a public member that can be called and cannot be wrapped. The type of a name is looked into only if the
 * class `isAdvised` itself, since most fields of most classes have one.
 */
export function readUnwrappable(
  { compiler }: Reader,
  node: Node,
  form: Unwrappable['form'],
  isAdvised: boolean,
): Unwrappable[] {
  const { name, type, initializer } = node as ts.PropertyDeclaration;
  if (!name || !isPublic(compiler, node) || compiler.kind(node) === 'SetAccessor') return [];
  const typeOf = () => (compiler.kind(node) === 'GetAccessor' ? compiler.returnTypeOf(node) : compiler.typeAt(node));
  const isCallable =
    is(compiler, node, 'MethodDeclaration') ||
    (initializer && isFunctionLiteral(compiler, unwrap(compiler, initializer))) ||
    (type && compiler.kind(type) === 'FunctionType') ||
    (isAdvised && presentTypes(compiler, typeOf()).some((each) => compiler.callSignatures(each).length > 0));
  return isCallable ? [{ name: name.getText(), span: spanOf(name), form }] : [];
}
