import type ts from 'typescript';
import type { Compiler, Node } from '../compiler.js';
import { isConstant } from '../static.js';
import { is, unwrap, walk, wrapped } from '../syntax.js';

/** What the call of a member passes, in the terms of a use's `given`. `parameters` are those of the body `root`. */
export function givenTo(
  compiler: Compiler,
  access: Node,
  { root, parameters }: { readonly root: Node; readonly parameters: readonly (string | undefined)[] },
): { given?: (number | string | boolean)[] } {
  const describe = (argument: Node, hops: number): number | string | boolean => {
    const node = unwrap(compiler, argument);
    if (is(compiler, node, 'AwaitExpression') || is(compiler, node, 'CallExpression'))
      return typeof describe(node.expression, hops) === 'string' && describe(node.expression, hops);
    if (is(compiler, node, 'PropertyAccessExpression'))
      return compiler.kind(node.expression) === 'ThisKeyword' && node.name.text;
    if (/^(undefined|null|0|''|""|\{\}|\[\])$/.test(node.getText())) return true;
    if (!is(compiler, node, 'Identifier')) return false;
    if (parameters.includes(node.text)) return parameters.indexOf(node.text);
    const value = hops > 0 && valueOf(compiler, root, node.text);
    return value ? describe(value, hops - 1) : false;
  };
  const args = (wrapped(compiler, access).parent as ts.CallExpression).arguments ?? [];
  return args.length > 0 ? { given: args.map((each) => describe(each, 2)) } : {};
}

function valueOf(compiler: Compiler, root: Node, name: string): Node | undefined {
  let value: Node | undefined;
  walk(root, (node) => {
    if (isConstant(compiler, node) && (node.name as ts.Identifier).text === name) value = node.initializer;
    return !value;
  });
  return value;
}
