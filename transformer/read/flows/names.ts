import type ts from 'typescript';
import type { Term } from '../../model/flows.js';
import type { Compiler, Node } from '../compiler.js';
import { importsOf } from '../module/specifiers.js';
import type { SharedReading } from '../reader.js';
import { fileOf, is, isClass, isFunction, walk } from '../syntax.js';

/** The variables of one block or function, by name, with their slots. */
export interface Block {
  readonly slots: Map<string, number>;
  readonly outer?: Block;
}

/** An import whose declaration is not known yet. The compiler is asked about all of them at once. */
export interface OpenImport {
  readonly node: Node;
  readonly name: string;
  /** Stands in the terms already, and is completed by `resolveImports`. */
  readonly term: { kind: 'global' | 'platform'; id?: string; name?: string };
}

/** Says what the names in one file stand for, by syntax alone. */
export interface Names {
  /** Gives a name a new slot in a block. */
  declare(block: Block, name?: string): number;
  termOf(identifier: ts.Identifier, block: Block): Term;
  /** The export that `namespace.name` stands for, if that is what the access is. */
  exportOf(access: ts.PropertyAccessExpression, block: Block): Term | undefined;
}

export function createNames(compiler: Compiler, source: ts.SourceFile, open: OpenImport[]): Names {
  const imports = importsOf(compiler, source);
  const own = new Set(source.statements.flatMap((statement) => declaredBy(compiler, statement)));
  const known = new Map<string, Term>();
  let slots = 0;

  function imported(key: string, name: string, node: Node): Term {
    if (!known.has(key)) {
      const term = { kind: 'global' as const, id: '' };
      known.set(key, term);
      open.push({ node, name, term });
    }
    return known.get(key)!;
  }

  return {
    declare(block, name) {
      if (name !== undefined) block.slots.set(name, slots);
      return slots++;
    },
    termOf(identifier, block) {
      const { text } = identifier;
      const slot = slotOf(block, text);
      if (slot !== undefined) return { kind: 'local', slot };
      if (own.has(text)) return { kind: 'global', id: `${fileOf(source)}#${text}` };
      const path = imports.get(text)?.path;
      return path?.length ? imported(text, text, identifier) : { kind: 'platform', name: text };
    },
    exportOf(access, block) {
      const { expression, name } = access;
      if (!is(compiler, expression, 'Identifier') || imports.get(expression.text)?.path.length !== 0) return undefined;
      const isHidden = slotOf(block, expression.text) !== undefined;
      return isHidden ? undefined : imported(`${expression.text}.${name.text}`, name.text, access);
    },
  };
}

function slotOf(block: Block | undefined, name: string): number | undefined {
  for (; block; block = block.outer) if (block.slots.has(name)) return block.slots.get(name);
  return undefined;
}

/** The names that a statement adds to its block. */
export function declaredBy(compiler: Compiler, statement: Node): string[] {
  if (isClass(compiler, statement) || is(compiler, statement, 'FunctionDeclaration')) {
    return statement.name ? [statement.name.text] : [];
  }
  const kind = compiler.kind(statement);
  const list = kind === 'VariableStatement' ? (statement as ts.VariableStatement).declarationList : statement;
  if (compiler.kind(list) !== 'VariableDeclarationList') return [];
  return (list as ts.VariableDeclarationList).declarations.flatMap(({ name }) => namesIn(compiler, name));
}

/** The names that a pattern binds. */
export function namesIn(compiler: Compiler, pattern: Node): string[] {
  if (is(compiler, pattern, 'Identifier')) return [pattern.text];
  const names: string[] = [];
  walk(pattern, (part) => {
    if (is(compiler, part, 'Identifier') && (part.parent as ts.BindingElement).name === part) names.push(part.text);
    return !isFunction(compiler, part);
  });
  return names;
}

/** Gives each import the id of its declaration, or makes it a name of the platform where no code can be behind it. */
export function resolveImports({ compiler, identity }: SharedReading, open: readonly OpenImport[]): void {
  compiler.prefetch({ symbols: open.map(({ node }) => node), types: [], returns: [] });
  for (const { node, name, term } of open) {
    const found = compiler.symbolAt(node);
    // A whole module has its path for a name.
    const declared = found && /^[\p{ID_Continue}$]+$/u.test(found.name) ? found : undefined;
    if (
      !declared ||
      declared.isBuiltIn ||
      identity.apiName(declared) ||
      declared.file.includes('/node_modules/@types/')
    ) {
      delete term.id;
      Object.assign(term, { kind: 'platform', name: declared?.name ?? name });
    } else {
      // `identity.idOf` would fetch a package's whole file, to find that an export stands at its top level.
      term.id = `${declared.file}#${declared.name}`;
    }
  }
}
