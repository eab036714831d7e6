import type ts from 'typescript';
import type { ModuleImport } from '../../model/modules.js';
import type { Compiler, Node } from '../compiler.js';
import { is, isStringLiteral, spanOf } from '../syntax.js';
import { isReference, isType, runsLater, type Erasing } from './load-time.js';
import { importsOf } from './specifiers.js';

/** The module that a statement imports or re-exports from. */
export function specifierOf(compiler: Compiler, statement: Node): ts.StringLiteral | undefined {
  const { moduleSpecifier, moduleReference } = statement as { moduleSpecifier?: Node; moduleReference?: Node };
  const specifier = moduleSpecifier ?? (moduleReference as ts.ExternalModuleReference | undefined)?.expression;
  return specifier && isStringLiteral(compiler, specifier) ? specifier : undefined;
}

/** The modules that a file's statements name. Reading asks where each leads. */
export function specifiersOf(compiler: Compiler, source: ts.SourceFile): Node[] {
  return source.statements.flatMap((statement) => specifierOf(compiler, statement) ?? []);
}

/** What a file loads. An import that is used only for types is left out, as the compilers leave it out. */
export function readImports(
  erasing: Erasing,
  source: ts.SourceFile,
  { names, calls }: { readonly names: readonly Node[]; readonly calls: readonly ts.CallExpression[] },
  isDecorated: boolean,
): ModuleImport[] {
  const { compiler, isErased } = erasing;
  const imported = importsOf(compiler, source);
  const statements = source.statements.flatMap((statement) => {
    const specifier = specifierOf(compiler, statement);
    const locals = specifier && localsOf(compiler, statement);
    return specifier && !isTypeOnly(compiler, statement) ? [{ specifier, locals }] : [];
  });
  const uses = new Map(statements.flatMap(({ locals = [] }) => locals.map((name) => [name, [] as ts.Identifier[]])));
  for (const name of names as ts.Identifier[]) if (uses.has(name.text)) uses.get(name.text)!.push(name);

  const leading = (specifier: ts.StringLiteral) => {
    const file = compiler.symbolAt(specifier)?.file;
    const target = file && /(?<!\.d)\.[cm]?tsx?$/.test(file) ? file : undefined;
    return { specifier: specifier.text, target, start: specifier.pos, erased: [], reads: [] };
  };
  const written = statements.flatMap(({ specifier, locals }): ModuleImport[] => {
    const all = (locals ?? []).flatMap((name) => uses.get(name)!).filter((node) => isReference(compiler, node));
    const values = all.filter((node) => timeOf(compiler, node) !== 'never');
    const staying = values.filter((node) => !isErased(node));
    if (locals && staying.length === 0 && !compiler.keepsImports) {
      const erased = [...new Set(values.map(({ text }) => text))];
      if (erased.length > 0) return [{ ...leading(specifier), use: 'erased', erased }];
      return compiler.emitsMetadata && isDecorated && all.length > 0
        ? [{ ...leading(specifier), use: 'metadata' }]
        : [];
    }
    const reads = new Map<string, ModuleImport['reads'][number]>();
    for (const node of staying.filter((each) => timeOf(compiler, each) === 'load')) {
      const member = is(compiler, node.parent, 'PropertyAccessExpression') ? node.parent.name.text : '';
      const name = imported.get(node.text)?.path[0] ?? member;
      if (!reads.has(name)) reads.set(name, { name, span: spanOf(node) });
    }
    return [{ ...leading(specifier), use: 'value', reads: [...reads.values()] }];
  });
  const dynamic = calls.flatMap(({ expression, arguments: [specifier] }): ModuleImport[] =>
    compiler.kind(expression) === 'ImportKeyword' && specifier && isStringLiteral(compiler, specifier)
      ? [{ ...leading(specifier), use: 'dynamic' }]
      : [],
  );
  return [...written, ...dynamic];
}

function isTypeOnly(compiler: Compiler, statement: Node): boolean {
  if (/^(?:import|export)\s+type\b(?!\s*(?:,|=|from\s*['"]))/.test(statement.getText())) return true;
  const { elements } = ((statement as ts.ExportDeclaration).exportClause ?? {}) as Partial<ts.NamedExports>;
  return !compiler.keepsImports && elements !== undefined && elements.every((each) => each.isTypeOnly);
}

/** The names whose use decides whether an import stays. Nothing for one that always does. */
function localsOf(compiler: Compiler, statement: Node): string[] | undefined {
  if (compiler.kind(statement) === 'ImportEqualsDeclaration')
    return [(statement as ts.ImportEqualsDeclaration).name.text];
  if (!is(compiler, statement, 'ImportDeclaration') || !statement.importClause) return undefined;
  const { name, namedBindings } = statement.importClause;
  const bindings: readonly { readonly name: ts.Identifier; readonly isTypeOnly?: boolean }[] = !namedBindings
    ? []
    : is(compiler, namedBindings, 'NamedImports')
      ? namedBindings.elements
      : [namedBindings];
  return [...(name ? [name] : []), ...bindings.flatMap((each) => (each.isTypeOnly ? [] : each.name))].map(
    ({ text }) => text,
  );
}

/** When a name is read: while the file loads, at some other time, or never, since it stands in a type. */
function timeOf(compiler: Compiler, name: Node): 'load' | 'later' | 'never' {
  let time: 'load' | 'later' = 'load';
  let isInDecorator = false;
  for (let node = name; node.parent; node = node.parent) {
    const kind = compiler.kind(node);
    if (isType(compiler, node) || kind === 'InterfaceDeclaration' || kind === 'TypeParameter') return 'never';
    if (kind === 'ExportSpecifier') return (node as ts.ExportSpecifier).isTypeOnly ? 'never' : 'later';
    // A member's decorator runs with its class.
    if (runsLater(compiler, node) && !isInDecorator) time = 'later';
    isInDecorator = kind === 'Decorator' || (isInDecorator && kind === 'Parameter');
  }
  return time;
}
