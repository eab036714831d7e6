import type ts from 'typescript';
import type { Lookup } from '../../model/program.js';
import type { Compiler, Declared, Node, Type } from '../compiler.js';
import type { SharedReading } from '../reader.js';
import { is, isStringLiteral, nameOf, unwrap, wrapped } from '../syntax.js';
import { presentTypes } from '../typing/types.js';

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
export function methodOf({ compiler, identity }: SharedReading, { node, ask }: Suspect): Lookup['kind'] | undefined {
  const found: (Declared | undefined)[] =
    ask === 'symbols'
      ? [compiler.symbolAt(node)]
      : presentTypes(compiler, compiler.typeAt(node)).map((type) => compiler.declarationOf(type));
  const isMethod = (declared: Declared | undefined) =>
    METHOD.test(identity.apiName(declared) ?? '') && /\/context\.d\.[cm]?ts$/.test(declared!.file);
  return found.length > 0 && found.every(isMethod) ? (found[0]!.name as Lookup['kind']) : undefined;
}

/** The arguments of a call that may be a context. `names` collects what the file has declared as one so far. */
export function contextsPassedAt(compiler: Compiler, node: Node, names: Set<string>): Node[] {
  if (is(compiler, node, 'CallExpression')) {
    if (names.size === 0) return [];
    const nameAt = (each: Node) => (is(compiler, each, 'PropertyAccessExpression') ? each.name : each) as ts.Identifier;
    return node.arguments.filter((argument) => names.has(nameAt(unwrap(compiler, argument)).text));
  }
  if (/^(VariableDeclaration|Parameter|PropertyDeclaration)$/.test(compiler.kind(node))) {
    const { name, type, initializer } = node as ts.VariableDeclaration;
    const made = initializer && is(compiler, initializer, 'AwaitExpression') && initializer.expression;
    const source = type ? (type as ts.TypeReferenceNode).typeName : made && (made as ts.CallExpression).expression;
    if (source && /^(create)?Context$/.test((source as ts.Identifier).text ?? '')) names.add(name.getText());
  }
  return [];
}

/** Whether a context is passed as something else, such as a library's container, whose look-ups the build cannot see. */
export function leavesSight({ compiler, identity }: SharedReading, argument: Node): boolean {
  const isContext = (type: Type) =>
    presentTypes(compiler, type).some((each) => {
      const view = compiler.view(each);
      return view.kind === 'instance' && identity.apiName(view.declared) === 'Context';
    });
  if (!isContext(compiler.typeAt(unwrap(compiler, argument)))) return false;
  const call = argument.parent as ts.CallExpression;
  const position = call.arguments.indexOf(argument as ts.Expression);
  const signatures = compiler.callSignatures(compiler.typeAt(call.expression));
  return signatures.some(({ parameters }) => !parameters[position] || !isContext(parameters[position]));
}
