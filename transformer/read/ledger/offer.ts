import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import type ts from 'typescript';
import type { Offer } from '../../compilation.js';
import { joinPath } from '../../model/paths.js';
import type { SourceModel } from '../../model/source.js';
import type { DeclarationId } from '../../model/types.js';
import type { Compiler } from '../compiler.js';
import type { Identity } from '../identity.js';
import { TEST } from '../scans.js';
import { is } from '../syntax.js';

type Sources = ReadonlyMap<string, SourceModel>;

/** The source files that hold tests, by their path in the project. */
export function testFiles(folder: string, sources: Sources): Set<string> {
  return new Set([...sources.keys()].filter((file) => TEST.test(posix.relative(folder, file))));
}

/**
 * The declarations that are there for other programs' contexts. Writing declaration files says nothing about that:
 * applications' templates do it too. What counts is whether the project says that it can be imported.
 */
export function findOffered(
  compiler: Compiler,
  identity: Identity,
  sources: Sources,
  folder: string,
  offer: Offer,
): Set<DeclarationId> {
  const all = [...sources.values()];
  const idsIn = (some: readonly SourceModel[]) => some.flatMap(({ declarations }) => declarations.map(({ id }) => id));
  const roots = new Set(offer.roots);
  const isBorrowed = (file: string) =>
    offer.referenced?.has(file) || !(roots.has(file) || file.startsWith(`${folder}/`));
  const borrowed = idsIn(all.filter(({ file }) => isBorrowed(file)));
  if (offer.library !== undefined) return new Set(offer.library ? idsIn(all) : borrowed);

  const manifest = manifestAround(folder);
  const entries = entryFiles(manifest, offer, [...sources.keys()]);
  const exported = exportedBy(compiler, identity, sources, entries);
  if (all.some(({ contexts }) => contexts.length > 0)) return new Set([...borrowed, ...exported]);

  const tests = testFiles(folder, sources);
  const holdsOnlyTests = tests.size > 0 && [...roots].every((file) => tests.has(file) || !sources.has(file));
  const isImportable = ['exports', 'types', 'typings'].some((field) => manifest.fields[field]) || exported.length > 0;
  // Output without declarations has no metadata. An entry that is TypeScript shows that the package has another way.
  const lacksMetadata =
    offer.outputFolders?.length &&
    !offer.declaration &&
    !entriesOf(manifest).some((entry) => /\.[cm]?tsx?$/.test(entry));
  if (offer.composite || (isImportable && !lacksMetadata) || holdsOnlyTests) return new Set(idsIn(all));

  // A package that names no entry can still be published, and imported by the path of a file.
  const mayBePublished = offer.declaration && manifest.fields['private'] !== true;
  const configurations = all.flatMap(({ declarations, layouts }) =>
    declarations.flatMap(({ id, role }) => (role === 'configuration' && layouts.get(id)?.exported ? id : [])),
  );
  return new Set([...borrowed, ...(mayBePublished ? configurations : [])]);
}

interface Manifest {
  readonly folder: string;
  readonly fields: Readonly<Record<string, unknown>>;
}

/** The nearest `package.json` that does more than set `type`. */
function manifestAround(folder: string): Manifest {
  try {
    const fields = Object(JSON.parse(readFileSync(`${folder}/package.json`, 'utf8').replace(/^\uFEFF/, '')));
    if (Object.keys(fields).join() !== 'type') return { folder, fields };
  } catch {
    // A missing or broken file starts no package.
  }
  const parent = posix.dirname(folder);
  return parent === folder ? { folder, fields: {} } : manifestAround(parent);
}

const stemOf = (file: string) => file.replace(/(\.d)?\.[cm]?[jt]sx?$/, '');

/** The paths that the package names as ways in. */
function entriesOf({ fields }: Manifest): string[] {
  const textsIn = (value: unknown): string[] =>
    typeof value === 'string' ? [value] : Object.values(value ?? {}).flatMap(textsIn);
  return textsIn(['exports', 'types', 'typings', 'main', 'module'].map((field) => fields[field]));
}

/** The source files behind the package's entries, which name either the source or the output. */
function entryFiles(manifest: Manifest, { outputFolders = [] }: Offer, files: readonly string[]): string[] {
  const { folder } = manifest;
  return entriesOf(manifest).flatMap((entry) => {
    const path = stemOf(joinPath(folder, entry));
    const output = outputFolders.find((each) => path.startsWith(`${each}/`));
    // A `tsconfig.json` that is only for checking names no output folder, and `npm init` writes a `main` that is none.
    const rest = output ? path.slice(output.length) : path.slice(folder.length).replace(/^\/[^/]+/, '');
    const matching = (pattern: string) => {
      const parts = pattern.split('*').map((part) => part.replace(/[\\^$.+?()[\]{}|]/g, '\\$&'));
      const expression = new RegExp(`${parts.join('.*')}$`);
      return files.filter((file) => expression.test(stemOf(file)));
    };
    const direct = /\.[cm]?tsx?$/.test(entry) ? matching(path) : [];
    const found = direct.length > 0 || !rest ? direct : matching(rest);
    return entry.includes('*') ? found : found.toSorted((a, b) => a.length - b.length).slice(0, 1);
  });
}

/** The classes and interfaces that some files export, their own and those that they pass on. */
function exportedBy(compiler: Compiler, identity: Identity, sources: Sources, entries: string[]): DeclarationId[] {
  const ids: DeclarationId[] = [];
  const modules = new Set(entries);
  for (const file of modules) {
    const source = sources.get(file);
    if (!source) continue;
    const names: ts.Node[] = [];
    for (const statement of compiler.sourceFile(file)!.statements) {
      const { exportClause, moduleSpecifier } = statement as ts.ExportDeclaration;
      const { elements } = (exportClause ?? {}) as Partial<ts.NamedExports>;
      const kind = compiler.kind(statement);
      if (kind === 'ExportAssignment') names.push((statement as ts.ExportAssignment).expression);
      else if (elements) names.push(...elements.map(({ name }) => name));
      else if (kind === 'ExportDeclaration') modules.add(compiler.symbolAt(moduleSpecifier!)?.file ?? file);
      else if (is(compiler, statement, 'InterfaceDeclaration') || is(compiler, statement, 'TypeAliasDeclaration')) {
        if (/^export\b/.test(statement.getText())) ids.push(identity.idOfNode(statement));
      }
    }
    for (const [id, { exported }] of source.layouts) if (exported) ids.push(id);
    for (const declared of names.map((name) => identity.resolve(name)))
      if (declared && sources.has(declared.file)) ids.push(identity.idOf(declared));
  }
  const declared = new Set([...sources.values()].flatMap((source) => source.declarations.map(({ id }) => id)));
  return ids.filter((id) => declared.has(id));
}
