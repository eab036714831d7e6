import type ts from 'typescript';
import type { ClassMention } from '../../model/declarations.js';
import type { ClassLayout } from '../../model/layout.js';
import type { Compiler, Node } from '../compiler.js';
import { hasModifier, is, rangeOf, unwrap } from '../syntax.js';

type Imported = NonNullable<ClassMention['imported']>;

/** A file's imports, by their local name. */
export function importsOf(compiler: Compiler, source: ts.SourceFile): Map<string, Imported> {
  const imports = new Map<string, Imported>();
  for (const statement of source.statements) {
    if (!is(compiler, statement, 'ImportDeclaration') || !statement.importClause) continue;
    const specifier = (statement.moduleSpecifier as ts.StringLiteral).text;
    const { name, namedBindings } = statement.importClause;
    if (name) imports.set(name.text, { specifier, path: ['default'] });
    if (!namedBindings) continue;
    if (!is(compiler, namedBindings, 'NamedImports')) imports.set(namedBindings.name.text, { specifier, path: [] });
    else
      for (const each of namedBindings.elements)
        imports.set(each.name.text, { specifier, path: [(each.propertyName ?? each.name).text] });
  }
  return imports;
}

/** The import that an expression such as `Name` or `namespace.Name` comes through. */
export function importOf(compiler: Compiler, expression: Node): Imported | undefined {
  const properties: string[] = [];
  for (; is(compiler, expression, 'PropertyAccessExpression'); expression = expression.expression) {
    properties.unshift(expression.name.text);
  }
  if (!is(compiler, expression, 'Identifier')) return undefined;
  const imported = importsOf(compiler, expression.getSourceFile()).get(expression.text);
  return imported && { ...imported, path: [...imported.path, ...properties] };
}

/** How code outside of a class can name it. */
export function accessOf(
  compiler: Compiler,
  node: ts.ClassLikeDeclaration,
): Omit<ClassLayout, 'bodyStart' | 'members' | 'newTargets'> {
  let statement: Node = node;
  let name = node.name?.text;
  if (is(compiler, node, 'ClassExpression')) {
    if (!is(compiler, node.parent, 'VariableDeclaration') || !is(compiler, node.parent.name, 'Identifier'))
      return { scope: { start: 0, end: 0 } };
    name = node.parent.name.text;
    statement = node.parent.parent.parent;
  }
  if (name === undefined) {
    const from = node.modifiers!.at(-1)!.end;
    return { exported: ['default'], nameAt: node.getSourceFile().text.indexOf('class', from) + 'class'.length };
  }
  const local = [name];
  while (compiler.kind(statement.parent) === 'ModuleBlock' && hasModifier(compiler, statement, 'ExportKeyword')) {
    // `namespace A.B` is one declaration inside another.
    for (
      statement = statement.parent;
      is(compiler, statement.parent, 'ModuleDeclaration');
      statement = statement.parent
    ) {
      local.unshift(statement.parent.name.text);
    }
  }
  if (compiler.kind(statement.parent) !== 'SourceFile') return { local, scope: rangeOf(statement.parent) };
  const isExported = hasModifier(compiler, statement, 'ExportKeyword');
  if (isExported && !hasModifier(compiler, statement, 'DefaultKeyword')) return { local, exported: local };
  const names = exportsOf(compiler, node.getSourceFile(), local[0]!);
  const named = names.find((each) => each !== 'default');
  if (named !== undefined) return { local, exported: [named, ...local.slice(1)] };
  // A default export differs between module formats, and only a class can be told from a module that wraps it.
  return (isExported || names.length > 0) && local.length === 1 ? { local, exported: ['default'] } : { local };
}

/** The names under which other statements export a top-level name. `export =` counts as the default. */
function exportsOf(compiler: Compiler, source: ts.SourceFile, local: string): string[] {
  const isLocal = (node: Node | undefined) => {
    const name = node && unwrap(compiler, node);
    return name !== undefined && is(compiler, name, 'Identifier') && name.text === local;
  };
  return source.statements.flatMap((statement) => {
    switch (compiler.kind(statement)) {
      case 'ExportAssignment':
        return isLocal((statement as ts.ExportAssignment).expression) ? 'default' : [];
      case 'ExportDeclaration': {
        const { moduleSpecifier, isTypeOnly, exportClause } = statement as ts.ExportDeclaration;
        if (moduleSpecifier || isTypeOnly) return [];
        return (exportClause as ts.NamedExports).elements
          .filter((each) => !each.isTypeOnly && isLocal(each.propertyName ?? each.name))
          .map(({ name }) => name.text);
      }
      case 'VariableStatement':
        if (!/^export\s+const\b/.test(statement.getText())) return [];
        return (statement as ts.VariableStatement).declarationList.declarations.flatMap(({ name, initializer }) =>
          is(compiler, name, 'Identifier') && isLocal(initializer) ? name.text : [],
        );
      default:
        return [];
    }
  });
}

/** The end of the directives and imports that a file starts with; else the start of its first statement. */
export function endOfImports(compiler: Compiler, source: ts.SourceFile): number {
  let end: number | undefined;
  for (const statement of source.statements) {
    const { expression } = statement as ts.ExpressionStatement;
    const isDirective =
      compiler.kind(statement) === 'ExpressionStatement' && compiler.kind(expression) === 'StringLiteral';
    if (!isDirective && !compiler.kind(statement).startsWith('Import')) return end ?? statement.getStart();
    end = statement.end;
  }
  return end ?? 0;
}
