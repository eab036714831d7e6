import { dirname } from 'node:path';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { Engine } from '../compilers/engine.js';
import { sortedByPlace } from '../compilers/typescript-errors.js';
import { readConfigs, transpileOptionsOf, type Config } from '../config/configs.js';
import { selectMembers } from '../config/members.js';
import { spanOfSetting } from '../config/tsconfig.js';
import { absolute, foldersUpFrom, isFile, isInstalled, isSourceName, readText } from '../files.js';
import { listFiles, outermost } from './disk.js';
import { memberBuilder, type MemberBuild } from './member-builder.js';
import type { Build, ProjectOptions } from './project.js';
import { combined } from './solution.js';
import { spellingFinder } from './spellings.js';

export interface Outcome {
  readonly build: Build;
  /** Whether `ProjectBuilder.build` can follow an edit to this file. Any other change takes a new builder. */
  follows(file: string): boolean;
}

/** Builds a project again and again, for as long as its settings and its set of files stay the same. */
export interface ProjectBuilder {
  build(edited: readonly string[]): Outcome;
}

/** Any install changes one of these, and with it what imports resolve to. */
const packageFiles = ['package.json', 'package-lock.json', 'pnpm-lock.yaml', 'yarn.lock', 'bun.lock'];

/** `options.entries` are those that the project was opened with, and `entries` all that it has now. */
export function projectBuilder(
  engine: Engine,
  configFile: string,
  options: ProjectOptions,
  entries: readonly string[],
): ProjectBuilder {
  let since: number | undefined = Date.now();
  const configs = [...readConfigs(engine, configFile).values()];
  const faults = [...configs.flatMap(({ parsed }) => parsed.errors), ...entries.flatMap(entryFaults)];
  const byFile = new Map(configs.map((config) => [config.file, config]));
  const included = spellingFinder(new Set(configs.flatMap(({ parsed }) => parsed.fileNames)));
  const roots = entries.map((file) => included(file) ?? file);
  const members = faults.length > 0 ? [] : selectMembers(byFile, roots, (options.entries?.length ?? 0) > 0);
  if (members[0]?.roots.length === 0) faults.push(report('empty-project', spanOfSetting(configFile, 'include'), {}));
  const builders =
    faults.length > 0 ? [] : members.map((one) => memberBuilder(engine, one, options.importExtension, options.host));

  /** The text of each input that no compiler holds. */
  const texts = new Map(configs.flatMap(({ written }) => [...written.texts]));
  const note = (file: string) => texts.has(file) || texts.set(file, readText(file));
  for (const { parsed } of configs) parsed.references.forEach(note);
  for (const folder of foldersUpFrom(dirname(configFile))) {
    for (const name of packageFiles) note(absolute(folder, name));
  }
  if (faults.length > 0) entries.forEach(note);
  const allowsJs = configs.some(({ parsed }) => parsed.options['allowJs'] ?? parsed.options['checkJs']);
  const names = allowsJs ? /\.([cm]?[tj]s|[tj]sx|json)$/ : /\.([cm]?ts|tsx|json)$/;

  return {
    build(edited) {
      const startedAt = since ?? Date.now();
      since = undefined;
      const builds = builders.map((build) => build(edited));
      const holders = new Map(
        builds.flatMap(({ snapshot }) => snapshot.files.map((file) => [file, snapshot] as const)),
      );
      const own = [...holders.keys()].filter((file) => !isInstalled(file));
      // The nearest package.json says whether a file is a module, and what its `#imports` mean.
      const ownFolders = new Set([...new Set(own.map(dirname))].flatMap(foldersUpFrom));
      for (const folder of ownFolders) note(absolute(folder, 'package.json'));
      for (const { compilation } of builds) compilation?.libraryFiles.forEach(note);
      // A scan passes over a file without decorators, which an edit may give one.
      const scanned = listFiles({ folders: builds.flatMap(({ scannedFolders }) => scannedFolders), names });
      for (const file of scanned) if (!holders.has(file) && isSourceName(file)) note(file);

      const errors = [...faults, ...builds.flatMap(({ syntaxErrors }) => syntaxErrors)];
      const compilation = errors.length > 0 ? undefined : combined(builds);
      const folders = watchedFolders(configs, builds, own);
      const config = members[0]?.config ?? configs[0]!;
      const { strict = true, strictNullChecks = strict, esModuleInterop = true } = config.parsed.options;
      const present = [...texts].filter(([file, text]) => text !== undefined || !isPackageFile(file));
      const files = new Set([...holders.keys()].filter(isSourceName).toSorted());
      return {
        build: {
          compilation,
          compiler: compilation && builds[0]!.snapshot.compiler,
          compilerOf: (file) => holders.get(file)?.compiler,
          describe: (file, references) => holders.get(file)!.describe(references),
          diagnostics: compilation?.diagnostics ?? sortedByPlace(errors),
          typeErrors: () => (compilation ? sortedByPlace(builds.flatMap((build) => build.typeErrors())) : []),
          tsconfig: {
            file: config.file,
            compilerOptions: { ...transpileOptionsOf(config), strictNullChecks, esModuleInterop },
          },
          files,
          spellingOf: spellingFinder(files),
          watch: { files: [...new Set([...present.map(([file]) => file), ...own])].toSorted(), folders },
          included: config === configs[0] ? config.parsed.fileNames : [],
          inputs: {
            since: startedAt,
            files: new Set([...texts.keys(), ...holders.keys()]),
            folders,
            names,
            saw: (file, text) =>
              text === (texts.has(file) ? texts.get(file) : holders.get(file)!.compiler.sourceFile(file)?.text),
          },
        },
        follows: (file) => !texts.has(file) && !isInstalled(file),
      };
    },
  };
}

function isPackageFile(file: string): boolean {
  return packageFiles.some((name) => file.endsWith(`/${name}`));
}

function entryFaults(file: string): Diagnostic[] {
  if (isFile(file) && isSourceName(file)) return [];
  return [report('missing-entry', undefined, { file, exists: isFile(file) })];
}

/** Where a new file could be included, scanned, or found by an import that finds nothing now. */
function watchedFolders(configs: readonly Config[], builds: readonly MemberBuild[], own: readonly string[]): string[] {
  const outputs = configs
    .slice(1)
    .flatMap(({ parsed }) => parsed.options['declarationDir'] ?? parsed.options['outDir'] ?? []);
  return outermost([
    ...configs.flatMap(({ written }) => written.folders).map((path) => (isFile(path) ? dirname(path) : path)),
    ...outputs.map(String),
    ...builds.flatMap(({ scannedFolders }) => scannedFolders),
    ...own.filter(isSourceName).map(dirname),
  ]);
}
