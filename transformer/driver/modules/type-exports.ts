import type ts from 'typescript';
import type { Compiler } from '../../read/compiler.js';

const exportClause = /\bexport\s*\{[^}]*\}/g;
/** Comments are matched too, so that the words in them are passed over. */
const specifier = /\/\/.*|\/\*[^]*?\*\/|(?:type\s+)?[\p{ID_Continue}$]+(?:\s+as\s+[\p{ID_Continue}$]+)?/gu;

/**
 * Puts `type` before each name in an `export { ... }` that is only a type. `tsc` drops such names by itself; a tool
 * that sees one file at a time cannot, and the module would fail to link. `code` is the text of `file`, edited or not.
 */
export function markTypeExports(code: string, file: string, compiler: Compiler): string {
  if (code.search(exportClause) < 0) return code;
  const names = typeExports(file, compiler);
  if (names.size === 0) return code;
  return code.replace(exportClause, (clause) =>
    clause.replace(specifier, (text) =>
      !/^(?:\/|type\s)/.test(text) && names.has(text.split(/\s/).at(-1)!) ? `type ${text}` : text,
    ),
  );
}

function typeExports(file: string, compiler: Compiler): Set<string> {
  const names = new Set<string>();
  for (const statement of compiler.sourceFile(file)?.statements ?? []) {
    if (compiler.kind(statement) !== 'ExportDeclaration') continue;
    const clause = (statement as ts.ExportDeclaration).exportClause;
    if (!clause || compiler.kind(clause) !== 'NamedExports') continue;
    for (const { name } of (clause as ts.NamedExports).elements) {
      const kinds = (compiler.symbolAt(name)?.nodes() ?? []).map((node) => compiler.kind(node));
      const isType = kinds.every((kind) => kind === 'InterfaceDeclaration' || kind === 'TypeAliasDeclaration');
      if (kinds.length > 0 && isType) names.add(name.text);
    }
  }
  return names;
}
