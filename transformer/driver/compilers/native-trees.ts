import { posix } from 'node:path';
import type { Kind } from '../../read/compiler.js';
import { kindNames } from './common.js';
import type { Ast, NativeModules } from './native-api.js';

/**
 * Names the kind of a TypeScript 7 node as TypeScript 6 would. Where the trees differ, it also adds the properties
 * that 6 has: asking for the kind of a class or an interface aligns its heritage clauses.
 */
export function nativeKinds({ SyntaxKind }: NativeModules['ast']): (node: Ast.Node) => Kind {
  const names = kindNames(SyntaxKind);
  names[SyntaxKind.EndOfFile] = 'EndOfFileToken';

  // `implements a.B<T>` is a type reference in 7 and an expression in 6.
  function alignHeritage({ heritageClauses = [] as never }: Ast.ClassDeclaration | Ast.InterfaceDeclaration): void {
    for (const clause of heritageClauses) {
      for (const element of clause.types) {
        if (element.kind !== SyntaxKind.TypeReference || Object.hasOwn(element, 'expression')) continue;
        Object.defineProperty(element, 'expression', { value: element.typeName });
        for (let name = element.typeName; name.kind === SyntaxKind.QualifiedName; name = name.left) {
          Object.defineProperties(name, { expression: { value: name.left }, name: { value: name.right } });
        }
      }
    }
  }

  return (node) => {
    const { kind } = node;
    switch (kind) {
      case SyntaxKind.ClassDeclaration:
      case SyntaxKind.ClassExpression:
      case SyntaxKind.InterfaceDeclaration:
        alignHeritage(node as Ast.ClassDeclaration);
        break;
      case SyntaxKind.TypeReference:
        if (node.parent.kind === SyntaxKind.HeritageClause) return 'ExpressionWithTypeArguments';
        break;
      case SyntaxKind.QualifiedName:
        if (Object.hasOwn(node, 'expression')) return 'PropertyAccessExpression';
        break;
      case SyntaxKind.BindingElement:
        if (!(node as Ast.BindingElement).name) return 'OmittedExpression';
        break;
    }
    return names[kind]!;
  };
}

/** Equal for two named imports that must mean the same thing: all that resolving one depends on. */
export function importKey(specifier: Ast.ImportSpecifier): string | undefined {
  const { moduleSpecifier, attributes, parent } = specifier.parent.parent.parent as Ast.ImportDeclaration;
  const source = specifier.getSourceFile();
  if (attributes || parent !== source) return undefined;
  const { dir, ext } = posix.parse(source.fileName);
  return `${dir}\0${ext}\0${(moduleSpecifier as Ast.StringLiteral).text}\0${(specifier.propertyName ?? specifier.name).text}`;
}
