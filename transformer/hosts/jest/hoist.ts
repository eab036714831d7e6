import type ts from 'typescript';
import type { Ts } from '../../driver/typescript-internals.js';

const hoisted = /^(?:mock|unmock|deepUnmock|enableAutomock|disableAutomock)$/;

/** Moves `jest.mock(...)` and its kin to the top of their block, and so above the imports that they concern. */
export function hoistingMocks(typescript: Ts): ts.TransformerFactory<ts.SourceFile> {
  return (context) => (file) => {
    const isGlobals = (node: ts.Node): node is ts.ImportDeclaration =>
      typescript.isImportDeclaration(node) && (node.moduleSpecifier as ts.StringLiteral).text === '@jest/globals';
    const names = file.statements.filter(isGlobals).flatMap(({ importClause }) => {
      const bindings = importClause?.namedBindings;
      if (bindings && typescript.isNamespaceImport(bindings)) return `${bindings.name.text}.jest`;
      return (
        bindings?.elements.flatMap(({ name, propertyName = name }) =>
          propertyName.text === 'jest' ? name.text : [],
        ) ?? []
      );
    });
    const isMocking = (node: ts.Expression): boolean => {
      if (!typescript.isCallExpression(node) || !typescript.isPropertyAccessExpression(node.expression)) return false;
      const { name, expression: receiver } = node.expression;
      return hoisted.test(name.text) && (['jest', ...names].includes(receiver.getText(file)) || isMocking(receiver));
    };
    const rankOf = (statement: ts.Statement): number => {
      const expression = typescript.isExpressionStatement(statement) ? statement.expression : undefined;
      if (isGlobals(statement) || (expression && typescript.isStringLiteral(expression))) return 0;
      return expression && isMocking(expression) ? 1 : 2;
    };
    const sorted = ({ statements }: ts.Block | ts.SourceFile) => statements.toSorted((a, b) => rankOf(a) - rankOf(b));
    const visit = (node: ts.Node): ts.Node => {
      const ordered = typescript.isBlock(node) ? context.factory.updateBlock(node, sorted(node)) : node;
      return typescript.visitEachChild(ordered, visit, context);
    };
    if (!/[mM]ock\(/.test(file.text)) return file;
    return typescript.visitEachChild(context.factory.updateSourceFile(file, sorted(file)), visit, context);
  };
}
