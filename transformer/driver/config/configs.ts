import { dirname } from 'node:path';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { Engine, Options, ParsedConfig } from '../compilers/engine.js';
import { isFile, packageFolder } from '../files.js';
import { configFileAt, readWrittenConfig, spanOfSetting, type WrittenConfig } from './tsconfig.js';

/** One `tsconfig.json`: the project's own, or one that it refers to. */
export interface Config {
  readonly file: string;
  readonly written: WrittenConfig;
  readonly parsed: ParsedConfig;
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
    configs.set(file, {
      file,
      written,
      parsed: { ...parsed, options: withNodeTypes(file, parsed.options), references, errors },
    });
    for (const reference of references.filter(isFile)) queue.add(reference);
  }
  return configs;
}

/** A new project names Node's types before it has installed them. Until then, Prewire lends it those of the oldest Node. */
function withNodeTypes(config: string, options: Options): Options {
  const { types, typeRoots } = options;
  const isMissing =
    Array.isArray(types) && types.includes('node') && !typeRoots && !packageFolder('@types/node', dirname(config));
  const lent = isMissing && !process.versions['pnp'] && packageFolder('types-of-node', import.meta.dirname);
  return lent ? { ...options, types: types.map((name) => (name === 'node' ? lent : name)) } : options;
}

/** A project and all that it refers to, each after those that it needs. */
export function inBuildOrder(configs: ReadonlyMap<string, Config>): Config[] {
  const seen = new Set<Config>();
  const ordered: Config[] = [];
  const visit = (config: Config): void => {
    if (seen.has(config)) return;
    seen.add(config);
    for (const file of config.parsed.references) visit(configs.get(file)!);
    ordered.push(config);
  };
  for (const config of configs.values()) visit(config);
  return ordered;
}

/** The aliases of several projects, so that the imports in each one's source resolve. Earlier ones win. */
export function mergedPaths(configs: readonly Config[]): Record<string, string[]> {
  const merged = new Map<string, string[]>();
  for (const [alias, targets] of configs.flatMap(({ written }) => Object.entries(written.aliases.paths ?? {}))) {
    merged.set(alias, [...(merged.get(alias) ?? []), ...targets]);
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
  const options: Record<string, unknown> = { ...written.aliases };
  for (const name of transpileOptions) {
    const value = written.compilerOptions[name] ?? (name === 'useDefineForClassFields' ? parsed.options[name] : null);
    if (value !== undefined && value !== null) options[name] = value;
  }
  return options;
}
