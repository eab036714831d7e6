import MagicString from 'magic-string';
import type TypeScript from 'typescript';
import { loadTypeScript } from '../../../driver/typescript-internals.js';
import { nameSetter } from '../../../emit/classes/names.js';

/**
 * A package's file with its classes' names made safe from the bundler. Frameworks name their errors and tokens after
 * classes. esbuild's own `keepNames` would also change functions, whose text some packages send to a worker or a page.
 */
export function withClassNames(text: string): string {
  const keywords = [...text.matchAll(/\bclass\b/g)].map(({ index }) => index);
  if (!/\bclass(?:\s+[\w$]+)?\s*(?:\{|extends\b)/.test(text)) return text;
  const ts = loadTypeScript();
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  const edited = new MagicString(text);
  const namesItself = (member: TypeScript.ClassElement) =>
    (member.name as Partial<TypeScript.Identifier> | undefined)?.text === 'name' &&
    (member as TypeScript.MethodDeclaration).modifiers?.some(({ kind }) => kind === ts.SyntaxKind.StaticKeyword);

  function visit(node: TypeScript.Node, parent: TypeScript.Node): void {
    if (!keywords.some((at) => node.pos <= at && at < node.end)) return;
    if (ts.isClassLike(node) && !node.members.some(namesItself) && !ts.getDecorators(node)) {
      const name = node.name ?? (ts.isVariableDeclaration(parent) ? parent.name : undefined);
      if (name && ts.isIdentifier(name)) edited.appendLeft(node.members.pos, nameSetter(name.text));
    }
    ts.forEachChild(node, (child) => visit(child, node));
  }

  const source = ts.createSourceFile('package.js', text, options);
  visit(source, source);
  return edited.toString();
}
