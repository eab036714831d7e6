import type ts from 'typescript';
import type { Span } from '../../model/types.js';
import { deferralTest } from '../../read/bodies/uses.js';
import type { Node } from '../../read/compiler.js';
import { is, modifiersOf, parametersOf, rangeOf, spanOf, unwrap, wrapped } from '../../read/syntax.js';
import { placeKey, type Edit, type HeldSite } from '../changes.js';
import { callerEdits } from './callers.js';
import type { Imports } from './imports.js';
import { editAt, insertion, memberReferences, nodeAt, parameterReferences, type Workspace } from './locate.js';

type SiteNode = ts.ParameterDeclaration | ts.PropertyDeclaration;

function siteNode(workspace: Workspace, { site }: HeldSite): SiteNode {
  return nodeAt(workspace, site.span, 'Parameter', 'PropertyDeclaration') as SiteNode;
}

/** The `this.field = parameter` of a constructor that keeps its parameter by hand. */
function storeOf({ compiler }: Workspace, { site, method }: HeldSite, node: SiteNode): ts.BinaryExpression | undefined {
  if (method || !is(compiler, node, 'Parameter') || isProperty(compiler, node)) return undefined;
  return [...((node.parent as ts.ConstructorDeclaration).body?.statements ?? [])]
    .flatMap((statement) => (statement as ts.ExpressionStatement).expression ?? [])
    .filter((expression) => is(compiler, expression, 'BinaryExpression'))
    .find(({ left, right }) => left.getText() === `this.${site.field}` && right.getText() === site.name);
}

function isProperty(compiler: Workspace['compiler'], node: SiteNode): boolean {
  return (
    is(compiler, node, 'PropertyDeclaration') || modifiersOf(node).some((each) => !is(compiler, each, 'Decorator'))
  );
}

/** The references to a parameter that need the bean itself. */
function readsOfParameter(workspace: Workspace, held: HeldSite, node: SiteNode, passes: readonly Span[]): Node[] {
  if (!is(workspace.compiler, node, 'Parameter')) return [];
  const kept = storeOf(workspace, held, node)?.right;
  const handed = new Set(passes.map(placeKey));
  return parameterReferences(workspace, node).filter(
    (each) => each !== kept && !handed.has(placeKey(spanOf(wrapped(workspace.compiler, each)))),
  );
}

export function usedAtOnce(workspace: Workspace, held: HeldSite, passes: readonly Span[]): Span | undefined {
  const { compiler } = workspace;
  const node = siteNode(workspace, held);
  if (!is(compiler, node, 'Parameter')) return undefined;
  // A pattern takes the bean apart before the body runs.
  if (!is(compiler, node.name, 'Identifier')) return held.site.span;
  const isDeferred = deferralTest(compiler, node.parent);
  const first = readsOfParameter(workspace, held, node, passes).find((each) => !isDeferred(each));
  return first && spanOf(first);
}

/** Makes one site `Lazy<T>`: its type, a `get()` at each use, and the other callers of its constructor. */
export function lazyEdits(
  workspace: Workspace,
  imports: Imports,
  held: HeldSite,
  passes: readonly Span[],
): Edit[] | undefined {
  const { compiler } = workspace;
  const node = siteNode(workspace, held);
  const isParameter = is(compiler, node, 'Parameter');
  const holder = (isParameter ? node.parent.parent : node.parent) as ts.ClassLikeDeclaration;
  if (!node.type || node.initializer || (!is(compiler, node.name, 'Identifier') && isParameter)) return undefined;

  const store = storeOf(workspace, held, node);
  const field = isProperty(compiler, node)
    ? node
    : store &&
      (holder.members.find(
        (each) => is(compiler, each, 'PropertyDeclaration') && each.name.getText() === held.site.field,
      ) as SiteNode | undefined);
  if (field?.initializer || (store && !field)) return undefined;
  const ofField = field ? memberReferences(workspace, field, holder, held.relatives) : [];
  const callers = isParameter
    ? callerEdits(workspace, held, node.parent, parametersOf(node.parent).indexOf(node), passes)
    : [];
  if (!ofField || !callers) return undefined;
  // A cast in an argument that is handed on would now be one of the handle.
  const handed = isParameter
    ? parameterReferences(workspace, node).filter((each) => wrapped(compiler, each) !== each)
    : [];
  if (handed.some((each) => passes.some((pass) => placeKey(pass) === placeKey(spanOf(wrapped(compiler, each))))))
    return undefined;

  const typed = new Set([node, ...(field?.type ? [field] : [])]);
  const edits = [
    ...[...typed].map((each) => retype(workspace, imports, each)),
    ...readsOfParameter(workspace, held, node, passes).map((each) => withGet(workspace, each, node)),
    ...ofField.filter((each) => each !== store?.left).map((each) => withGet(workspace, each, field!)),
  ];
  return edits.every((each) => each !== undefined) ? [...edits, ...callers] : undefined;
}

function mayBeAbsent({ compiler }: Workspace, node: Node): boolean {
  return compiler.view(compiler.typeAt(node)).kind === 'union';
}

/** `T` becomes `Lazy<T>`, and `T | undefined` becomes `Lazy<T> | undefined`. */
function retype(workspace: Workspace, imports: Imports, node: SiteNode): Edit | undefined {
  const { compiler } = workspace;
  const members = is(compiler, node.type!, 'UnionType') ? [...node.type.types] : [node.type!];
  const [type, ...others] = members.filter((each) => each.getText() !== 'undefined');
  // Code tells the members of a union apart by narrowing, which does not carry from one call of `get()` to the next.
  if (!type || others.length > 0 || mayBeAbsent(workspace, type)) return undefined;
  return editAt(node, rangeOf(type), `${imports.nameFor(node, 'Lazy', 'type')}<${type.getText()}>`);
}

function withGet(workspace: Workspace, reference: Node, declaration: SiteNode): Edit | undefined {
  const { compiler } = workspace;
  if (!isPlainRead(workspace, reference, declaration)) return undefined;
  const get = mayBeAbsent(workspace, reference) ? '?.get()' : '.get()';
  const isShorthand = is(compiler, reference.parent, 'ShorthandPropertyAssignment');
  return insertion(reference, reference.end, isShorthand ? `: ${reference.getText()}${get}` : get);
}

/** Whether an expression means the same, and has the same type, with `.get()` after it. */
function isPlainRead({ compiler }: Workspace, reference: Node, declaration: SiteNode): boolean {
  const outer = wrapped(compiler, reference);
  const { parent } = outer;
  if (/^(TypeQuery|QualifiedName|DeleteExpression|TypePredicate)$/.test(compiler.kind(parent))) return false;
  if (is(compiler, parent, 'BinaryExpression') && parent.left === outer) {
    // An assignment, or a test that narrows.
    if (/^(instanceof|[^=!<>]*=)$/.test(parent.operatorToken.getText())) return false;
  }
  const declared = compiler.print(compiler.typeAt(declaration));
  const actual = is(compiler, reference.parent, 'ShorthandPropertyAssignment')
    ? declared
    : compiler.print(compiler.typeAt(reference));
  if (actual !== declared && `${actual} | undefined` !== declared) return false;

  let object = outer;
  for (
    let access;
    is(compiler, (access = object.parent), 'PropertyAccessExpression');
    object = wrapped(compiler, access)
  ) {
    const type = compiler.propertyType(compiler.typeAt(object), access.name.text);
    const canNarrow = type && (compiler.view(type).kind === 'union' || compiler.print(type) === 'unknown');
    if (canNarrow && compiler.print(type) !== compiler.print(compiler.typeAt(unwrap(compiler, access)))) return false;
  }
  // `new a.get().B()` would construct `a.get`.
  return !is(compiler, object.parent, 'NewExpression') || object.parent.expression !== object;
}
