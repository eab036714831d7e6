import type ts from 'typescript';
import type { Method } from '../../model/declarations.js';
import { calleeOf } from '../../read/annotations/decorators.js';
import type { Node } from '../../read/compiler.js';
import { is, isClass, isFunction, modifiersOf, rangeOf, walk } from '../../read/syntax.js';
import type { Change, Edit } from '../changes.js';
import { spaceBefore, type Imports } from './imports.js';
import { editAt, insertion, memberReferences, nodeAt, type Workspace } from './locate.js';

/** Replaces, adds or removes `@Order` and `@PriorityOrdered`. */
export function orderEdits(
  workspace: Workspace,
  imports: Imports,
  { owner, method, mark }: Extract<Change, { kind: 'order' }>,
): Edit[] | undefined {
  const { compiler, identity } = workspace;
  const node = nodeAt(workspace, (method ?? owner).span, 'MethodDeclaration', 'ClassDeclaration', 'ClassExpression');
  if (!node || is(compiler, node, 'ClassExpression')) return undefined;
  const decorators = modifiersOf(node).filter((each) => is(compiler, each, 'Decorator'));
  const old = decorators.filter((each) =>
    /^(Order|PriorityOrdered)$/.test(identity.apiName(identity.resolve(calleeOf(compiler, each))) ?? ''),
  );
  for (const each of old) walk(each, (part) => void (is(compiler, part, 'Identifier') && imports.forget(part)));
  const text = mark && `@${imports.nameFor(node, mark.name, 'value')}(${mark.value})`;

  if (old.length === 0 && text) {
    const last = decorators.at(-1);
    return [
      last
        ? insertion(node, last.end, spaceBefore(last) + text)
        : insertion(node, node.getStart(), text + spaceBefore(node)),
    ];
  }
  const source = node.getSourceFile().text;
  return old.map((each, position) => {
    if (position === 0 && text) return editAt(node, rangeOf(each), text);
    const end = each.end + /^\s*/.exec(source.slice(each.end, node.end))![0].length;
    return editAt(node, { start: each.getStart(), end }, '');
  });
}

/** Names that a class has already, or may not have, as static members. */
const RESERVED: ReadonlySet<string> = new Set(['prototype', 'name', 'length', 'caller', 'arguments']);

/** Adds `static`, and turns the class's own calls of the method into calls on the class. */
export function staticEdits(
  workspace: Workspace,
  { owner, method, relatives }: Extract<Change, { kind: 'static' }>,
): Edit[] | undefined {
  const { compiler } = workspace;
  const node = nodeAt(workspace, method.span, 'MethodDeclaration') as ts.MethodDeclaration;
  const holder = node.parent as ts.ClassLikeDeclaration;
  if (!holder.name || owner.typeParameters.length > 0 || RESERVED.has(method.name)) return undefined;
  const references = memberReferences(workspace, node, holder, relatives);
  const isInMethod = (reference: Node) =>
    holder.members.some((each) => is(compiler, each, 'MethodDeclaration') && holds(each, reference));
  if (!references?.every((each) => compiler.kind(each.expression) === 'ThisKeyword' && isInMethod(each)))
    return undefined;
  const next = modifiersOf(node).find((each) => compiler.kind(each) === 'AsyncKeyword') ?? node.name;
  return [
    insertion(node, next.getStart(), 'static '),
    ...references.map(({ expression }) => editAt(node, rangeOf(expression), holder.name!.text)),
  ];
}

function holds(outer: Node, inner: Node): boolean {
  return outer.getSourceFile() === inner.getSourceFile() && outer.pos <= inner.pos && inner.end <= outer.end;
}

export function needsInstance(workspace: Workspace, method: Method): boolean {
  const { compiler } = workspace;
  const root = nodeAt(workspace, method.span, 'MethodDeclaration')!;
  let found = false;
  walk(root, (node) => {
    found ||= /^(This|Super)Keyword$/.test(compiler.kind(node));
    const hasOwnThis = isClass(compiler, node) || (isFunction(compiler, node) && !is(compiler, node, 'ArrowFunction'));
    return node === root || !hasOwnThis;
  });
  return found;
}
