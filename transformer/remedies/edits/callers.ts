import type ts from 'typescript';
import type { Span } from '../../model/types.js';
import type { Node } from '../../read/compiler.js';
import { isConstant } from '../../read/static.js';
import { hasModifier, is, isClass, rangeOf, spanOf, walk } from '../../read/syntax.js';
import { placeKey, type Edit, type HeldSite } from '../changes.js';
import { declares, editAt, filesWith, memberReferences, spellings, type Workspace } from './locate.js';

/** Keeps the other callers of a constructor or a `@Bean` method right, when one of its parameters becomes `Lazy`. */
export function callerEdits(
  workspace: Workspace,
  held: HeldSite,
  callee: Node,
  position: number,
  passes: readonly Span[],
): Edit[] | undefined {
  const { compiler } = workspace;
  const holder = callee.parent as ts.ClassLikeDeclaration;
  if (held.method) {
    const references = memberReferences(workspace, callee as ts.MethodDeclaration, holder, held.relatives);
    return references?.length === 0 ? [] : undefined;
  }
  if (holder.members.filter((each) => is(compiler, each, 'Constructor')).length > 1) return undefined;

  const handed = new Set(passes.map(placeKey));
  const edits: Edit[] = [];
  for (const call of constructorCalls(workspace, held, holder)) {
    const given = [...(call.arguments ?? [])].slice(0, position + 1);
    const argument = given[position];
    if (given.some((each) => is(compiler, each, 'SpreadElement'))) return undefined;
    if (!argument || argument.getText() === 'undefined' || handed.has(placeKey(spanOf(argument)))) continue;
    // Anything else would be evaluated later than before, and again at each `get()`.
    const [declaration] = (is(compiler, argument, 'Identifier') && compiler.symbolAt(argument)?.nodes()) || [];
    const isFixed = declaration && (is(compiler, declaration, 'Parameter') || isConstant(compiler, declaration));
    if (!isFixed || compiler.view(compiler.typeAt(declaration)).kind === 'union') return undefined;
    edits.push(editAt(argument, rangeOf(argument), `{ get: () => ${argument.getText()} }`));
  }
  return edits;
}

/** Each `new` and `super(...)` that runs the constructor of `holder`, also through subclasses that have none. */
function constructorCalls(
  workspace: Workspace,
  held: HeldSite,
  holder: ts.ClassLikeDeclaration,
): (ts.NewExpression | ts.CallExpression)[] {
  const { compiler } = workspace;
  const calls: (ts.NewExpression | ts.CallExpression)[] = [];
  const classes = [holder];
  for (const declaration of classes) {
    const isIt = (type: ReturnType<typeof compiler.baseTypeOf>) => {
      const view = type && compiler.view(type);
      const members = view?.kind === 'intersection' ? view.members.map((each) => compiler.view(each)) : [view];
      return members.some((each) => each?.kind === 'instance' && declares(each.declared, declaration));
    };
    for (const file of filesNaming(workspace, declaration)) {
      walk(file, (node) => {
        if (is(compiler, node, 'NewExpression') && isIt(compiler.typeAt(node))) calls.push(node);
        if (!isClass(compiler, node) || held.relatives.length === 0 || !isIt(compiler.baseTypeOf(node))) return;
        const constructors = node.members.filter((each) => is(compiler, each, 'Constructor'));
        if (constructors.length === 0 && !classes.includes(node)) classes.push(node);
        for (const each of constructors)
          walk(each, (inner) => {
            if (is(compiler, inner, 'CallExpression') && compiler.kind(inner.expression) === 'SuperKeyword')
              calls.push(inner);
            return !isClass(compiler, inner);
          });
      });
    }
  }
  return calls;
}

/** The files that can name a class: those with its name, or all where it is exported under another. */
function filesNaming(workspace: Workspace, declaration: ts.ClassLikeDeclaration): Node[] {
  const { compiler } = workspace;
  const name = declaration.name?.text;
  if (name === undefined || hasModifier(compiler, declaration, 'DefaultKeyword')) return filesWith(workspace, '');
  const files = filesWith(workspace, name);
  const isRenamed = spellings(workspace, files, name).some(
    ({ parent }) =>
      /^(ExportAssignment|VariableDeclaration)$/.test(compiler.kind(parent)) ||
      (compiler.kind(parent) === 'ExportSpecifier' && (parent as ts.ExportSpecifier).propertyName),
  );
  return isRenamed ? filesWith(workspace, '') : files;
}
