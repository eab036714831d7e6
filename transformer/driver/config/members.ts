import { dirname, relative } from 'node:path';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { Engine, Options, ParsedConfig } from '../compilers/engine.js';
import { absolute, isFile, isInside, readText } from '../files.js';
import { configFileAt, readWrittenConfig, spanOfSetting, type WrittenConfig } from './tsconfig.js';

/** One `tsconfig.json`: the project's own, or one that it refers to. */
export interface Config {
  readonly file: string;
  readonly written: WrittenConfig;
  readonly parsed: ParsedConfig;
}

/** One program to compile. Only a solution, whose `tsconfig.json` holds nothing but references, has several. */
export interface Member {
  readonly config: Config;
  readonly roots: readonly string[];
  readonly options: Options;
  /** The files of the projects that it refers to. They are checked with their own options, so not here. */
  readonly foreign: ReadonlySet<string>;
  /** What is wrong with its options, short of stopping the build. */
  readonly faults?: readonly Diagnostic[];
}

/** Reads a `tsconfig.json` and those that it refers to, directly or not. It comes first. */
export function readConfigs(engine: Engine, first: string): Map<string, Config> {
  const configs = new Map<string, Config>();
  const queue = new Set([first]);
  for (const file of queue) {
    const written = readWrittenConfig(file);
    const parsed =
      written.errors.length > 0
        ? { fileNames: [], options: {}, references: [], errors: written.errors }
        : engine.parseConfig(file);
    const references = parsed.references.map(configFileAt);
    const errors = [
      // An error in `extends` comes without a place.
      ...parsed.errors.map((error) => ({ ...error, span: error.span ?? spanOfSetting(file, 'extends') })),
      ...references.flatMap((path, index): Diagnostic[] =>
        isFile(path) ? [] : [report('missing-tsconfig', spanOfSetting(file, 'references', index), { path })],
      ),
    ];
    configs.set(file, { file, written, parsed: { ...parsed, references, errors } });
    for (const reference of references.filter(isFile)) queue.add(reference);
  }
  return configs;
}

/**
 * Decides which programs to compile. In a solution those are the projects that hold an entry and, unless
 * `entriesOnly`, all that import Prewire.
 */
export function selectMembers(
  configs: ReadonlyMap<string, Config>,
  entries: readonly string[],
  entriesOnly: boolean,
): Member[] {
  const [top, ...referenced] = [...configs.values()] as [Config, ...Config[]];
  const filled = referenced.filter(({ parsed }) => parsed.fileNames.length > 0);
  if (top.parsed.fileNames.length > 0 || filled.length === 0) return [memberOf(top, entries, configs)];

  const users = filled.filter(({ parsed }) => parsed.fileNames.some(importsPrewire));
  const candidates = [...new Set([...users, ...filled])];
  const ownerOf = (entry: string) =>
    candidates.find(({ parsed }) => parsed.fileNames.includes(entry)) ??
    candidates
      .filter(({ file }) => isInside(dirname(file), entry))
      .toSorted((a, b) => dirname(b.file).length - dirname(a.file).length)[0] ??
    candidates[0]!;
  const owners = entries.map(ownerOf);
  const chosen = new Set([...owners, ...(entriesOnly ? [] : users)]);
  return [...(chosen.size > 0 ? chosen : filled)].map((config) => ({
    ...memberOf(
      config,
      entries.filter((_, index) => owners[index] === config),
      configs,
    ),
    faults: users.includes(config) ? strictnessLost(top, config) : [],
  }));
}

/** A solution's options cannot pass to its projects, since `tspc` and the editor open those without it. */
function strictnessLost(solution: Config, { file, written }: Config): Diagnostic[] {
  if (!solution.written.prewire.strict || 'strict' in written.prewire) return [];
  const project = relative(dirname(solution.file), file).replaceAll('\\', '/');
  return [report('ignored-project-option', spanOfSetting(solution.file, 'prewire', 'strict'), { project })];
}

function importsPrewire(file: string): boolean {
  return /['"]prewire['"]/.test(readText(file) ?? '');
}

/**
 * The compiler is not told of references, because it would swap a referenced project's source for its declarations.
 * The plan must import the very files that the bundler or Node will load: the source where an import names the source,
 * and the built package where it names the package.
 */
function memberOf(config: Config, entries: readonly string[], configs: ReadonlyMap<string, Config>): Member {
  const reached = new Set([config]);
  for (const { parsed } of reached) for (const file of parsed.references) reached.add(configs.get(file)!);
  const referenced = [...reached].slice(1);
  const roots = new Set([...config.parsed.fileNames, ...entries]);
  const paths = referenced.some(({ parsed }) => parsed.options['paths']) ? { paths: mergedPaths([...reached]) } : {};
  return {
    config,
    roots: [...roots],
    // A TypeScript that ts-patch has patched would run the `plugins`, Prewire among them, in every program.
    options: { ...config.parsed.options, ...paths, plugins: undefined, noEmit: true, emitDeclarationOnly: false },
    foreign: new Set(referenced.flatMap(({ parsed }) => parsed.fileNames).filter((file) => !roots.has(file))),
  };
}

/** The aliases of several projects, so that the imports in each one's source resolve. Earlier ones win. */
function mergedPaths(configs: readonly Config[]): Record<string, string[]> {
  const merged = new Map<string, string[]>();
  for (const { file, parsed } of configs) {
    const { paths = {}, baseUrl, pathsBasePath } = parsed.options;
    const base = String(baseUrl ?? pathsBasePath ?? dirname(file));
    for (const [alias, targets] of Object.entries(paths as Record<string, unknown>)) {
      const resolved = [targets].flat().map((target) => absolute(base, String(target)));
      merged.set(alias, [...(merged.get(alias) ?? []), ...resolved]);
    }
  }
  return Object.fromEntries(merged);
}

const transpileOptions = [
  'target',
  'module',
  'experimentalDecorators',
  'emitDecoratorMetadata',
  'useDefineForClassFields',
  'verbatimModuleSyntax',
  'preserveValueImports',
  'importsNotUsedAsValues',
  'strict',
  'alwaysStrict',
  'jsx',
  'jsxFactory',
  'jsxFragmentFactory',
  'jsxImportSource',
  'plugins',
];

/** The options that decide how a file is transpiled, as JSON spells them, but with absolute paths. */
export function transpileOptionsOf(config: Config): Record<string, unknown> {
  const { written, parsed } = config;
  const options: Record<string, unknown> = {};
  if (parsed.options['baseUrl']) options['baseUrl'] = parsed.options['baseUrl'];
  if (parsed.options['paths']) options['paths'] = mergedPaths([config]);
  for (const name of transpileOptions) {
    const value = written.compilerOptions[name] ?? (name === 'useDefineForClassFields' ? parsed.options[name] : null);
    if (value !== undefined && value !== null) options[name] = value;
  }
  return options;
}
