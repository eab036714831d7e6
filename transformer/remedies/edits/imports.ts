import type ts from 'typescript';
import type { Node } from '../../read/compiler.js';
import { endOfImports } from '../../read/module/specifiers.js';
import { is, rangeOf } from '../../read/syntax.js';
import type { Edit } from '../changes.js';
import { editAt, insertion, spellings, type Workspace } from './locate.js';

/** Keeps the imports of the edited files in step with the names that the edits bring in and take out. */
export interface Imports {
  /** How the file of `node` can name an export of Prewire. */
  nameFor(node: Node, name: string, use: 'type' | 'value'): string;
  /** Tells that an identifier is deleted. */
  forget(identifier: Node): void;
  edits(): Edit[];
}

interface Pending {
  readonly added: Set<string>;
  readonly needed: Set<string>;
  readonly deleted: Set<Node>;
}

export function createImports(workspace: Workspace): Imports {
  const { compiler, identity } = workspace;
  const files = new Map<ts.SourceFile, Pending>();
  const pendingIn = (node: Node) => {
    const source = node.getSourceFile();
    if (!files.has(source)) files.set(source, { added: new Set(), needed: new Set(), deleted: new Set() });
    return files.get(source)!;
  };
  const declarationsIn = (source: ts.SourceFile) =>
    [...source.statements].filter((each) => is(compiler, each, 'ImportDeclaration'));
  const isTypeOnly = (node: Node) => /^(import\s+)?type\s/.test(node.getText());
  const isOfPrewire = ({ moduleSpecifier }: ts.ImportDeclaration) =>
    (moduleSpecifier as ts.StringLiteral).text === 'prewire';
  const specifiersOf = ({ importClause }: ts.ImportDeclaration) => {
    const bindings = importClause?.namedBindings;
    return bindings && is(compiler, bindings, 'NamedImports') ? [...bindings.elements] : [];
  };

  function existingName(source: ts.SourceFile, name: string, use: 'type' | 'value'): string | undefined {
    const serves = (node: Node) => use === 'type' || !isTypeOnly(node);
    for (const declaration of declarationsIn(source).filter(serves)) {
      const bindings = declaration.importClause?.namedBindings;
      if (bindings && !is(compiler, bindings, 'NamedImports') && isOfPrewire(declaration))
        return `${bindings.name.text}.${name}`;
      const found = specifiersOf(declaration).find(
        (each) => serves(each) && identity.apiName(compiler.symbolAt(each.name)) === name,
      );
      if (found) return found.name.text;
    }
    return undefined;
  }

  function editsIn(source: ts.SourceFile, { added, needed, deleted }: Pending): Edit[] {
    const declarations = declarationsIn(source);
    const isUnused = ({ name }: ts.ImportSpecifier) =>
      !needed.has(name.text) &&
      [...deleted].some((each) => each.getText() === name.text) &&
      spellings(workspace, [source], name.text).every((each) => each === name || deleted.has(each));
    const unused = declarations.flatMap(specifiersOf).filter(isUnused);
    const target = declarations.find((each) => isOfPrewire(each) && !isTypeOnly(each) && specifiersOf(each).length > 0);
    const specifiers = target ? specifiersOf(target) : [];
    const replaced = added.size > 0 ? specifiers.find((each) => unused.includes(each)) : undefined;
    const edits = unused.filter((each) => each !== replaced).map(removal);
    const list = [...added].join(', ');
    if (added.size === 0) return edits;
    if (replaced) return [...edits, editAt(source, rangeOf(replaced), list)];

    const last = specifiers.at(-1);
    if (last) return [...edits, insertion(source, last.end, `,${spaceBefore(last)}${list}`)];
    const lineBreak = /\r?\n/.exec(source.text)?.[0] ?? '\n';
    const at = endOfImports(compiler, source);
    const statement = `import { ${list} } from 'prewire';`;
    const isFirst = at === source.statements[0]!.getStart();
    // The comment before a first statement stays with it.
    return [
      ...edits,
      isFirst
        ? insertion(source, /^(#!.*\r?\n)?/.exec(source.text)![0].length, statement + lineBreak)
        : insertion(source, at, lineBreak + statement),
    ];
  }

  return {
    nameFor(node, name, use) {
      const source = node.getSourceFile();
      const { added, needed } = pendingIn(node);
      let local = existingName(source, name, use);
      if (local === undefined) {
        const isTaken = spellings(workspace, [source], name).some((each) => is(compiler, each, 'Identifier'));
        local = isTaken ? `Prewire${name}` : name;
        added.add(`${use === 'type' ? 'type ' : ''}${name}${isTaken ? ` as ${local}` : ''}`);
      }
      needed.add(local);
      return local;
    },
    forget: (identifier) => void pendingIn(identifier).deleted.add(identifier),
    edits: () => [...files].flatMap(([source, pending]) => editsIn(source, pending)),
  };
}

/** Takes a specifier out of its list, with the comma after it, or else the one before. */
function removal(specifier: ts.ImportSpecifier): Edit {
  const all = [...specifier.parent.elements];
  const position = all.indexOf(specifier);
  const [previous, next] = [all[position - 1], all[position + 1]];
  if (next) return editAt(specifier, { start: specifier.getStart(), end: next.getStart() }, '');
  if (previous) return editAt(specifier, { start: previous.end, end: specifier.end }, '');
  return editAt(specifier, rangeOf(specifier.parent), '{}');
}

/** What sets a node apart from the one before: a line break with the same indentation, or else a space. */
export function spaceBefore(node: Node): string {
  const { text } = node.getSourceFile();
  const start = node.getStart();
  const indentation = text.slice(text.lastIndexOf('\n', start - 1) + 1, start);
  return indentation.trim() ? ' ' : `${/\r?\n/.exec(text)?.[0] ?? '\n'}${indentation}`;
}
