import type ts from 'typescript';
import type { ClassMention } from '../../model/declarations.js';
import type { NestClass, NestMention } from '../../model/nest.js';
import type { Compiler, Node } from '../compiler.js';
import { classNamedBy } from '../lookups/arguments.js';
import { isPassedOn } from '../lookups/class-values.js';
import { importOf } from '../module/specifiers.js';
import type { SharedReading } from '../reader.js';
import { evaluate, type Static } from '../static.js';
import { is, nameOf, spanOf, wrapped } from '../syntax.js';

export type NestReading = Pick<SharedReading, 'compiler' | 'identity'>;

/** The class that an expression names. */
export function classAt({ compiler, identity }: NestReading, node: Node): ClassMention | undefined {
  const declared = classNamedBy(compiler, node);
  return declared && { id: identity.idOf(declared), span: spanOf(node), imported: importOf(compiler, node) };
}

/** The `scope` among the options of a decorator or a provider, by the numbers of Nest's enum. */
export function scopeIn(options: Static): NestClass['scope'] | undefined {
  const scope = options.kind === 'object' ? options.properties.get('scope') : undefined;
  return scope?.kind === 'value' ? (['singleton', 'prototype', 'request'] as const)[Number(scope.value)] : undefined;
}

function partsOf(compiler: Compiler, property: Node): [name: string | undefined, value: Node] {
  const { name, initializer } = property as ts.PropertyAssignment;
  return [nameOf(compiler, name), initializer ?? name];
}

/** The classes that a property such as `providers` has Nest make. */
export function readListed(reading: NestReading, property: Node): NestMention[] {
  const { compiler } = reading;
  const [name, value] = partsOf(compiler, property);
  if (name !== 'providers' && name !== 'controllers' && name !== 'useClass') return [];
  const list = name === 'useClass' ? undefined : evaluate(compiler, value);
  const nodes = list?.kind === 'list' ? list.items.map(({ node }) => node) : [value];
  const scope = list ? undefined : scopeIn(evaluate(compiler, property.parent));
  return nodes.flatMap((node): NestMention[] => {
    const mention = classAt(reading, node);
    // A constant in another file may be part of the list.
    const span = node.getSourceFile() === value.getSourceFile() ? spanOf(node) : spanOf(value);
    return mention ? [{ ...mention, span, use: 'listed', scope }] : [];
  });
}

/** For the `provide` of a provider that is made for each request: its token, as it is written. */
export function perRequestToken(compiler: Compiler, property: Node): string | undefined {
  const [name, value] = partsOf(compiler, property);
  const provider = name === 'provide' ? evaluate(compiler, property.parent) : undefined;
  if (provider?.kind !== 'object') return undefined;
  const takesRequest = /\b(REQUEST|CONTEXT)\b/.test(provider.properties.get('inject')?.node.getText() ?? '');
  return takesRequest || scopeIn(provider) === 'request' ? value.getText() : undefined;
}

/** Whether a node may name a class as a value. An import may have any name, so a capital letter is enough. */
export function isUse(compiler: Compiler, node: Node, names: ReadonlySet<string>): boolean {
  const name = is(compiler, node, 'PropertyAccessExpression') ? node.name : node;
  if (!is(compiler, name, 'Identifier') || !(names.has(name.text) || /^\p{Lu}/u.test(name.text))) return false;
  return isMade(compiler, node) || isPassedOn(compiler, node);
}

function isMade(compiler: Compiler, node: Node): boolean {
  return is(compiler, node.parent, 'NewExpression') && node.parent.expression === node;
}

const ASKING = /(?:^|\.)(?:Inject|Dependencies|forwardRef|get|resolve|override\w+|toBeInstanceOf|spyOn|mocked)$/;

export function mentionAt(reading: NestReading, node: Node): NestMention | undefined {
  const mention = classAt(reading, node);
  return mention && { ...mention, use: useAt(reading.compiler, node) };
}

function useAt(compiler: Compiler, node: Node): NestMention['use'] {
  if (isMade(compiler, node)) return 'made';
  let { parent } = wrapped(compiler, node);
  if (/^(ArrayLiteralExpression|ArrowFunction)$/.test(compiler.kind(parent))) parent = parent.parent;
  if (is(compiler, parent, 'CallExpression')) return ASKING.test(parent.expression.getText()) ? 'asked' : 'passed';
  if (is(compiler, parent, 'BinaryExpression') && compiler.kind(parent.operatorToken) === 'InstanceOfKeyword')
    return 'asked';
  const property = is(compiler, parent, 'PropertyAssignment') ? nameOf(compiler, parent.name) : undefined;
  if (property === 'provide') return 'provided';
  return /^(inject|exports|useExisting|token)$/.test(property ?? '') ? 'asked' : 'passed';
}
