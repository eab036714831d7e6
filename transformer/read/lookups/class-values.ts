import type ts from 'typescript';
import type { ClassMention, Declaration } from '../../model/declarations.js';
import { mentions, nameOfId } from '../../model/type-refs.js';
import type { DeclarationId } from '../../model/types.js';
import type { Compiler, Node } from '../compiler.js';
import type { Identity } from '../identity.js';
import { importOf, importsOf } from '../module/specifiers.js';
import { is, spanOf, walk } from '../syntax.js';
import { classNamedBy } from './arguments.js';

/**
 * Finds where the source takes a class of a package or of the platform as a value, which it may then pass to `get`.
 * The build cannot mark such a class, so a plan names it as that place does.
 */
export function findClassValues(
  compiler: Compiler,
  identity: Identity,
  declarations: ReadonlyMap<DeclarationId, Declaration>,
): ClassMention[] {
  const wanted = outsideTypes(declarations);
  const names = new Set([...wanted].map(nameOfId));
  const nodes = compiler.sourceFiles().flatMap((file) => valuesNamed(compiler, compiler.sourceFile(file)!, names));
  compiler.prefetch({ symbols: nodes, types: [], returns: [] });

  const found = new Map<DeclarationId, ClassMention>();
  for (const node of nodes) {
    const declared = classNamedBy(compiler, node);
    const id = declared && identity.idOf(declared);
    if (!id || !wanted.has(id) || found.has(id)) continue;
    const imported = importOf(compiler, node);
    const isGlobal = node.getText() === nameOfId(id) && compiler.symbolAt(node)!.file !== spanOf(node).file;
    // Any other name is an alias, whose own value is found too.
    if (imported || isGlobal) found.set(id, { id, span: spanOf(node), imported });
  }
  return [...found.values()];
}

/** The types from outside the source that a bean may have. */
function outsideTypes(declarations: ReadonlyMap<DeclarationId, Declaration>): Set<DeclarationId> {
  const ids = new Set<DeclarationId>();
  for (const { id, bases, interfaces, methods } of declarations.values()) {
    ids.add(id);
    for (const type of [...bases, ...interfaces, ...methods.flatMap(({ factory }) => factory?.type ?? [])])
      mentions(type, (part) => part.kind === 'named' && !ids.add(part.id));
  }
  return new Set([...ids].filter((id) => declarations.get(id)?.origin !== 'source'));
}

const NO_VALUES = /^(ImportDeclaration|HeritageClause|InterfaceDeclaration|TypeReference|TypeQuery|ImportType)$/;

function valuesNamed(compiler: Compiler, source: ts.SourceFile, names: ReadonlySet<string>): Node[] {
  const imports = importsOf(compiler, source);
  const found: Node[] = [];
  walk(source, (node) => {
    if (is(compiler, node, 'PropertyAccessExpression')) {
      if (names.has(node.name.text) && isPassedOn(compiler, node)) found.push(node);
    } else if (is(compiler, node, 'Identifier')) {
      const name = imports.get(node.text)?.path[0] ?? node.text;
      if ((names.has(name) || name === 'default') && isPassedOn(compiler, node)) found.push(node);
    }
    return !NO_VALUES.test(compiler.kind(node));
  });
  return found;
}

/** Whether a name is used as a value, other than to call it or to read a property of it. */
export function isPassedOn(compiler: Compiler, node: Node): boolean {
  const parent = node.parent as ts.CallExpression & ts.NamedDeclaration;
  const kind = compiler.kind(parent);
  if (/^(New|Call|PropertyAccess)Expression$/.test(kind) && parent.expression === node) return false;
  return kind === 'ShorthandPropertyAssignment' || (parent.name !== node && kind !== 'ExportSpecifier');
}
