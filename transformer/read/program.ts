import type { CompileOptions } from '../compilation.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { loadLibraries, type Libraries } from '../library/load.js';
import type { Declaration } from '../model/declarations.js';
import { createHierarchy } from '../model/hierarchy.js';
import type { Model } from '../model/program.js';
import type { SourceModel } from '../model/source.js';
import type { DeclarationId } from '../model/types.js';
import { resolveTaggedAdvice } from './annotations/tagged-advice.js';
import { createReadCache, type ReadCache } from './cache.js';
import { withSignatures } from './caching/inherited-signatures.js';
import { createShapeReader } from './caching/shapes.js';
import { declaresType } from './classes/declarations.js';
import { foreignReader } from './classes/foreign.js';
import type { Compiler } from './compiler.js';
import { readFlows } from './flows/index.js';
import { createIdentity, type Identity } from './identity.js';
import { findOffered, testFiles } from './ledger/offer.js';
import { hasTags, tagsLostInResults, withPicks } from './ledger/picks.js';
import { findClassValues } from './lookups/class-values.js';
import { readNest } from './nest/index.js';
import type { SharedReading } from './reader.js';
import { resolveScans, type ScanResults } from './scans.js';
import { groupById, readSource, survey } from './source.js';

/** All that reading finds. */
export interface Reading {
  readonly model: Model;
  readonly sources: ReadonlyMap<string, SourceModel>;
  readonly libraries: Libraries;
  readonly diagnostics: readonly Diagnostic[];
  readonly missingFiles: readonly string[];
  readonly scannedFolders: readonly string[];
}

/** Reads a program into plain data. Files that `cache` holds are not read again. */
export function readProgram(compiler: Compiler, options: CompileOptions): Reading {
  const { readCache: cache = createReadCache(), projectFolder, offer } = options;
  const libraries = loadLibraries(compiler.declarationFiles(), cache.libraries);
  const shipped = libraries.facts.flatMap((facts) => facts.declarations);
  const identity = createIdentity(compiler);
  const sources = readSources(compiler, identity, cache.sources, shipped);
  const all = [...sources.values()];

  const declarations = merge(all, shipped);
  const scans: ScanResults = { diagnostics: [], missingFiles: new Set(), folders: new Set(), excluded: new Set() };
  for (const declaration of all.flatMap((source) => source.declarations)) {
    if (declaration.imports.length + declaration.scans.length === 0) continue;
    declarations.set(declaration.id, resolveScans(declaration, sources, scans));
  }
  const tagFaults = resolveTaggedAdvice(declarations, all);
  const lookups = [
    ...all.flatMap((each) => each.lookups),
    ...libraries.facts.flatMap((each) => each.lookups).map((each) => ({ ...each, shipped: true })),
  ];
  const nest = readNest(compiler, identity, all, declarations);
  const model: Model = {
    declarations,
    contexts: all.flatMap((source) => source.contexts),
    lookups,
    ...(lookups.some(({ open }) => open) && { classValues: findClassValues(compiler, identity, declarations) }),
    ...(nest && { nest }),
    modules: new Map(all.map((source) => [source.file, source.module])),
    flows: [...all.flatMap((source) => source.flows ?? []), ...libraries.facts.flatMap((each) => each.flows ?? [])],
    bodyCalls: all.flatMap((source) => source.bodyCalls),
    ledger: {
      askings: all.flatMap((source) => source.askings),
      offered: offer ? findOffered(compiler, identity, sources, projectFolder, offer) : new Set(),
      tests: testFiles(projectFolder, sources),
      excluded: scans.excluded,
    },
    silences: [...all, ...libraries.facts].flatMap((each) => each.silences),
  };
  const diagnostics = [
    ...libraries.diagnostics,
    ...all.flatMap((source) => source.diagnostics),
    ...scans.diagnostics,
    ...tagFaults,
  ];
  return {
    model,
    sources,
    libraries,
    diagnostics,
    missingFiles: [...scans.missingFiles],
    scannedFolders: [...scans.folders],
  };
}

/** A library's metadata says more than its declaration files, and source says most. */
function merge(sources: readonly SourceModel[], shipped: readonly Declaration[]): Map<DeclarationId, Declaration> {
  const ranked = [
    ...shipped.filter((each) => each.origin === 'foreign'),
    ...sources.flatMap((source) => source.foreign),
    ...shipped.filter((each) => each.origin !== 'foreign'),
    ...sources.flatMap((source) => source.declarations),
  ];
  return new Map(ranked.map((declaration) => [declaration.id, declaration]));
}

function readSources(
  compiler: Compiler,
  identity: Identity,
  cache: ReadCache['sources'],
  shipped: readonly Declaration[],
): Map<string, SourceModel> {
  const shared: SharedReading = {
    compiler,
    identity,
    shapes: createShapeReader(compiler),
    declared: new Map(),
    typeRefs: new Map(),
    advices: new Map(),
  };
  const files = new Set(compiler.sourceFiles());
  const surveys = [...files].filter((file) => !cache.has(file)).map((file) => survey(compiler, file));
  const asked = (kind: 'symbols' | 'types' | 'returns' | 'methods') =>
    surveys.flatMap(({ questions }) => questions[kind]);
  compiler.prefetch({
    symbols: asked('symbols'),
    types: asked('types'),
    returns: asked('returns'),
    methods: asked('methods'),
  });

  const readForeign = foreignReader(shared, (file) => files.has(file));
  const read = surveys.map((found): SourceModel => {
    const source = readSource(shared, found);
    return { ...source, foreign: readForeign(source) };
  });
  const kept = [...files].flatMap((file) => cache.get(file) ?? []);
  const groups: ReturnType<typeof groupById>[] = [];
  const nodesOf = (index: number, id: DeclarationId) =>
    (groups[index] ??= groupById(shared, surveys[index]!.types)).get(id) ?? [];
  const known = merge([...kept, ...read], shipped);
  const isTagged = hasTags(known);
  const fresh = isTagged
    ? read.map((source, index) => withPicks(shared, source, (id) => nodesOf(index, id), known))
    : read;
  const complete = isTagged ? merge([...kept, ...fresh], shipped) : known;
  const hierarchy = createHierarchy(complete);
  const flows = readFlows(
    shared,
    fresh.map((model, index) => ({ ...surveys[index]!, model })),
  );
  fresh.forEach((source, index) => {
    const own = (id: DeclarationId) => nodesOf(index, id)[0];
    const other = (id: DeclarationId) =>
      shared.declared
        .get(id)
        ?.nodes()
        .find((node) => declaresType(compiler, node));
    const lost = isTagged ? tagsLostInResults(shared, source, (id) => nodesOf(index, id), complete, hierarchy) : [];
    cache.set(source.file, {
      ...source,
      flows: flows[index],
      looseTags: [...source.looseTags, ...lost],
      declarations: source.declarations.map((each) => withSignatures(shared, hierarchy, each, () => own(each.id))),
      foreign: source.foreign.map((each) => withSignatures(shared, hierarchy, each, () => other(each.id))),
    });
  });
  return new Map([...files].map((file) => [file, cache.get(file)!]));
}
