import type ts from 'typescript';
import type { BodyCall } from '../../model/body-calls.js';
import type { Node } from '../compiler.js';
import type { Reader } from '../reader.js';
import { is, spanOf, unwrap, walk } from '../syntax.js';
import { register } from '../typing/types.js';

/** Finds the calls that take a method from its class, and so not from the proxy. Those on `this` are among a method's uses. */
export function readBodyCalls(reader: Reader, source: ts.SourceFile): BodyCall[] {
  const { compiler } = reader;
  const calls: BodyCall[] = [];
  const access = (node: Node | undefined) => {
    const inner = node && unwrap(compiler, node);
    return inner && is(compiler, inner, 'PropertyAccessExpression') ? inner : undefined;
  };
  if (!source.text.includes('.prototype')) return calls;
  walk(source, (node) => {
    if (!is(compiler, node, 'CallExpression') || !node.arguments[0]) return;
    const isReflected = node.expression.getText() === 'Reflect.apply';
    const callee = access(node.expression);
    if (!isReflected && !/^(call|apply|bind)$/.test(callee?.name.text ?? '')) return;
    const method = access(isReflected ? node.arguments[0] : callee!.expression);
    const prototype = access(method?.expression);
    const receiver = node.arguments[Number(isReflected)];
    if (prototype?.name.text !== 'prototype' || !receiver) return;
    if (!isReflected && compiler.kind(unwrap(compiler, receiver)) === 'ThisKeyword') return;
    const declared = reader.identity.resolve(prototype.expression);
    if (declared && !declared.isBuiltIn)
      calls.push({ id: register(reader, declared), method: method!.name.text, span: spanOf(method!) });
  });
  return calls;
}
