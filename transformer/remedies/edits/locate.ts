import type ts from 'typescript';
import type { SourceModel } from '../../model/source.js';
import type { Range, Span } from '../../model/types.js';
import type { Compiler, Declared, Kind, Node } from '../../read/compiler.js';
import type { Identity } from '../../read/identity.js';
import { fileOf, is, walk } from '../../read/syntax.js';
import type { Edit } from '../changes.js';

/** The program whose source is to be edited. */
export interface Workspace {
  readonly compiler: Compiler;
  readonly identity: Identity;
  readonly sources: ReadonlyMap<string, SourceModel>;
}

/** The innermost node of one of these kinds that holds a span. */
export function nodeAt({ compiler }: Workspace, span: Span, ...kinds: Kind[]): Node | undefined {
  let found: Node | undefined;
  walk(compiler.sourceFile(span.file)!, (node) => {
    if (node.pos > span.start || node.end < span.end) return false;
    if (kinds.includes(compiler.kind(node))) found = node;
    return true;
  });
  return found;
}

export function editAt(node: Node, { start, end }: Range, text: string): Edit {
  return { file: fileOf(node.getSourceFile()), start, end, text };
}

export function insertion(node: Node, at: number, text: string): Edit {
  return editAt(node, { start: at, end: at }, text);
}

/** The files whose text holds a word. */
export function filesWith({ compiler, sources }: Workspace, word: string): Node[] {
  return [...sources.values()].filter(({ text }) => text.includes(word)).map(({ file }) => compiler.sourceFile(file)!);
}

/** The identifiers, private names and strings below some nodes that spell a name. */
export function spellings({ compiler }: Workspace, roots: readonly Node[], name: string): Node[] {
  const found: Node[] = [];
  for (const root of roots) {
    walk(root, (node) => {
      if (
        /^(Identifier|PrivateIdentifier|StringLiteral)$/.test(compiler.kind(node)) &&
        (node as ts.Identifier).text === name
      )
        found.push(node);
    });
  }
  return found;
}

export function declares(declared: Declared | undefined, declaration: Node): boolean {
  const file = fileOf(declaration.getSourceFile());
  return (
    declared?.file === file &&
    declared.nodes().some(({ pos, end }) => pos === declaration.pos && end === declaration.end)
  );
}

/** The references to a parameter in its own function. */
export function parameterReferences(workspace: Workspace, parameter: ts.ParameterDeclaration): Node[] {
  const { compiler } = workspace;
  const name = parameter.name.getText();
  return spellings(workspace, [parameter.parent], name).filter((node) => {
    if (!is(compiler, node, 'Identifier')) return false;
    // In `{ users }` the name is also a property's, and that is the symbol which the compiler gives.
    if (is(compiler, node.parent, 'ShorthandPropertyAssignment')) return !isShadowed(workspace, node, parameter);
    return (node.parent as ts.NamedDeclaration).name !== node && declares(compiler.symbolAt(node), parameter);
  });
}

function isShadowed(workspace: Workspace, reference: Node, parameter: ts.ParameterDeclaration): boolean {
  const { compiler } = workspace;
  return spellings(workspace, [parameter.parent], reference.getText()).some((node) => {
    const isBinding = /^(Parameter|VariableDeclaration|BindingElement)$/.test(compiler.kind(node.parent));
    if (!isBinding || node === parameter.name || (node.parent as ts.NamedDeclaration).name !== node) return false;
    let scope = node.parent;
    while (/^(Parameter|Variable|Binding|ObjectBinding|ArrayBinding)/.test(compiler.kind(scope))) scope = scope.parent;
    return scope.pos <= reference.pos && reference.end <= scope.end;
  });
}

/**
 * Every `object.name` that means a member of a class. `undefined` where the member may also be reached in a way that an
 * edit could not follow, or where one of `relatives` or an interface declares it too, so that its form is promised.
 */
export function memberReferences(
  workspace: Workspace,
  member: ts.NamedDeclaration,
  holder: ts.ClassLikeDeclaration,
  relatives: readonly string[],
): ts.PropertyAccessExpression[] | undefined {
  const { compiler, identity } = workspace;
  const name = member.name!.getText();
  const isClass = (node: Node) => /^Class(Declaration|Expression)$/.test(compiler.kind(node));
  const promised = [...(holder.heritageClauses ?? [])].some(({ types }) =>
    types.some((type) => compiler.propertyType(compiler.typeAt(type), name)),
  );
  if (promised && !name.startsWith('#')) return undefined;

  const references: ts.PropertyAccessExpression[] = [];
  const mayHold = (object: Node | undefined) => {
    const view = object && compiler.view(compiler.typeAt(object));
    if (!view || view.kind === 'anonymous' || view.kind === 'intrinsic') return false;
    return (
      view.kind !== 'instance' || declares(view.declared, holder) || relatives.includes(identity.idOf(view.declared))
    );
  };
  for (const node of spellings(workspace, name.startsWith('#') ? [holder] : filesWith(workspace, name), name)) {
    const { parent } = node;
    const kind = compiler.kind(parent);
    if (parent === member) continue;
    if (is(compiler, parent, 'PropertyAccessExpression')) {
      if (parent.name === node && declares(compiler.symbolAt(parent), member)) references.push(parent);
      continue;
    }
    const declaredIn =
      kind === 'Parameter' && (parent as ts.ParameterDeclaration).modifiers?.length
        ? parent.parent.parent
        : parent.parent;
    const isUnclear =
      (kind === 'BindingElement' && mayHold(parent.parent)) ||
      (is(compiler, parent, 'ElementAccessExpression') &&
        parent.argumentExpression === node &&
        mayHold(parent.expression)) ||
      (kind === 'LiteralType' && mayHold((parent.parent as ts.IndexedAccessTypeNode).objectType)) ||
      (kind === 'QualifiedName' && declares(compiler.symbolAt(parent), member)) ||
      (declaredIn &&
        isClass(declaredIn) &&
        (declaredIn === holder ? kind !== 'Parameter' : relatives.includes(identity.idOfNode(declaredIn))));
    if (isUnclear) return undefined;
  }
  return references;
}
