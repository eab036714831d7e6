import type ts from 'typescript';
import type { Lookup } from '../../model/program.js';
import type { Compiler, Declared, Node } from '../compiler.js';
import type { Session } from '../reader.js';
import { is, isStringLiteral, nameOf, unwrap, wrapped } from '../syntax.js';
import { presentTypes } from '../types.js';

/** A place that may use `Context.get` or `Context.autowire`. Only the compiler knows whether it does. */
export interface Suspect {
  /** The expression that gives the function, or the name that a destructuring binds it to. */
  readonly node: Node;
  /** Absent where the function is taken as a value. */
  readonly call?: ts.CallExpression;
  /** The cheaper question is that for the symbol, which only `x.get` has. */
  readonly ask: 'symbols' | 'types';
}

const METHOD = /^(get|autowire)$/;

/**
 * Tests a node by its syntax. A call under a name that says nothing matters only if it has a type argument, which the
 * build must turn into a key: any other is answered at run time, because the function was taken as a value somewhere.
 * `aliases` collects the names that the file has given to the functions so far.
 */
export function suspectAt(compiler: Compiler, node: Node, aliases: Set<string>): Suspect | undefined {
  const kind = compiler.kind(node);
  if (kind === 'BindingElement') {
    const { name, propertyName = name } = node as ts.BindingElement;
    if (!METHOD.test(nameOf(compiler, propertyName) ?? '') || !is(compiler, name, 'Identifier')) return undefined;
    aliases.add(name.text);
    return { node: name, ask: 'types' };
  }
  if (is(compiler, node, 'CallExpression')) {
    if (node.arguments.length > 1) return undefined;
    const callee = unwrap(compiler, node.expression);
    const isNamed = is(compiler, callee, 'Identifier')
      ? METHOD.test(callee.text) || aliases.has(callee.text)
      : namesMethod(compiler, callee);
    if (!isNamed && node.typeArguments?.length !== 1) return undefined;
    const bySymbol = is(compiler, callee, 'PropertyAccessExpression') && !node.typeArguments;
    return { node: callee, call: node, ask: bySymbol ? 'symbols' : 'types' };
  }
  if (!namesMethod(compiler, node)) return undefined;
  const { parent } = wrapped(compiler, node);
  if (is(compiler, parent, 'CallExpression') && unwrap(compiler, parent.expression) === node) return undefined;
  if (is(compiler, parent, 'VariableDeclaration')) aliases.add(parent.name.getText());
  return { node, ask: 'types' };
}

function namesMethod(compiler: Compiler, node: Node): boolean {
  if (is(compiler, node, 'PropertyAccessExpression')) return METHOD.test(node.name.text);
  if (!is(compiler, node, 'ElementAccessExpression')) return false;
  return isStringLiteral(compiler, node.argumentExpression) && METHOD.test(node.argumentExpression.text);
}

/** Which of a context's methods a suspect is, if any. */
export function methodOf({ compiler, identity }: Session, { node, ask }: Suspect): Lookup['kind'] | undefined {
  const found: (Declared | undefined)[] =
    ask === 'symbols'
      ? [compiler.symbolAt(node)]
      : presentTypes(compiler, compiler.typeAt(node)).map((type) => compiler.declarationOf(type));
  const isMethod = (declared: Declared | undefined) =>
    METHOD.test(identity.apiName(declared) ?? '') && /\/context\.d\.[cm]?ts$/.test(declared!.file);
  return found.length > 0 && found.every(isMethod) ? (found[0]!.name as Lookup['kind']) : undefined;
}
