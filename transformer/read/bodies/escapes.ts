import type ts from 'typescript';
import type { Compiler, Node } from '../compiler.js';
import { is, isClass, isFunction, isStringLiteral, walk, wrapped } from '../syntax.js';

/**
 * Whether some code does more with an object than use its members by name, so that code which the compiler does not
 * follow may come to hold it. The object is `this`, or else the constant `subject`, which may also be returned.
 */
export function letsOut(compiler: Compiler, root: Node, subject?: string): boolean {
  let escapes = false;
  walk(root, (node) => {
    const hasOwnThis = isClass(compiler, node) || (isFunction(compiler, node) && !is(compiler, node, 'ArrowFunction'));
    if (escapes || (!subject && hasOwnThis && node !== root)) return false;
    const isObject = subject
      ? is(compiler, node, 'Identifier') && node.text === subject
      : compiler.kind(node) === 'ThisKeyword';
    if (!isObject) return true;
    const { parent } = wrapped(compiler, node);
    escapes = !(
      is(compiler, parent, 'PropertyAccessExpression') ||
      (is(compiler, parent, 'ElementAccessExpression') && isStringLiteral(compiler, parent.argumentExpression)) ||
      (is(compiler, parent, 'VariableDeclaration') && parent.name === node) ||
      (subject ? is(compiler, parent, 'ReturnStatement') : isBinding(compiler, parent))
    );
    return false;
  });
  return escapes;
}

/** `this.m.bind(this)` is rewritten to find the wrapper later. */
function isBinding(compiler: Compiler, node: Node): boolean {
  return is(compiler, node, 'CallExpression') && /^this\.[^.(]+\.bind$/.test(node.expression.getText());
}

/** Whether a function reads its own `arguments`. */
export function readsArguments(compiler: Compiler, root: Node): boolean {
  if (is(compiler, root, 'ArrowFunction') || !root.getText().includes('arguments')) return false;
  let reads = false;
  walk(root, (node) => {
    if (is(compiler, node, 'Identifier') && node.text === 'arguments') {
      const { parent } = node;
      reads ||= (parent as ts.NamedDeclaration).name !== node || is(compiler, parent, 'ShorthandPropertyAssignment');
    }
    return node === root || !isFunction(compiler, node) || is(compiler, node, 'ArrowFunction');
  });
  return reads;
}
