import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { globSync } from 'tinyglobby';
import ts from 'typescript';
import type { Diagnostic } from '../../../diagnostics/diagnostic.js';
import { report } from '../../../diagnostics/report.js';
import { entriesOf, isFile, packageFolder, readManifest, readText } from '../../../driver/files.js';
import { spelled } from '../../../model/paths.js';
import { editorPlugin, type CompilerPlugin, type Tool } from './hosts.js';
import { nestTestSteps, withNestPlugin } from './nest.js';
import { sampleFiles } from './sample.js';
import { addPlugins, newTsconfig, type Obstacle } from './tsconfig.js';

/** What `prewire init` is to do. Working it out writes nothing. */
export interface SetUp {
  readonly diagnostics: readonly Diagnostic[];
  /** New files, and the `tsconfig.json` if it gains something. */
  readonly files: readonly { readonly path: string; readonly text: string }[];
  /** What is left for the user to do. */
  readonly steps: readonly string[];
}

export function planSetUp(tsconfig: string, host: Tool): SetUp {
  const folder = dirname(tsconfig);
  const sources = findSources(folder);
  const existing = isFile(tsconfig) ? readFileSync(tsconfig, 'utf8') : undefined;
  const include = sources.every((file) => /^(?:src|tests?)\//.test(file)) ? 'src' : '.';
  const before = existing ?? newTsconfig(host, include);

  const effective = existing === undefined ? undefined : readEffective(tsconfig, existing);
  const inherited = (effective?.options.plugins ?? []) as unknown as CompilerPlugin[];
  const after = addPlugins(before, [...(host.compilerPlugins ?? []), editorPlugin], inherited);
  if (typeof after !== 'string') return { diagnostics: [refusal(tsconfig, before, after)], files: [], steps: [] };

  const nestFile = join(folder, 'nest-cli.json');
  const nestBefore = isFile(nestFile) ? readFileSync(nestFile, 'utf8') : '';
  const nestAfter = host.isNest ? withNestPlugin(nestBefore) : nestBefore;
  if (typeof nestAfter !== 'string')
    return { diagnostics: [refusal(nestFile, nestBefore, nestAfter)], files: [], steps: [] };

  const hasSource = sources.length > 0 || (effective?.fileNames.length ?? 0) > 0;
  const sourceFolder = effective ? sampleFolder(folder, effective) : include;
  const entry = spelled(join(sourceFolder, 'main.ts'));
  const adapt = (text: string) => text.replace('src/main.ts', () => entry);
  const config = host.config && findConfig(folder, host.config);
  const wanted = {
    'package.json': `${JSON.stringify({ private: true, type: 'module' }, null, 2)}\n`,
    ...(hasSource ? {} : sampleFiles(host, sourceFolder)),
    ...(host.config && !config ? { [host.config.file]: adapt(host.config.text) } : {}),
  };
  const files = Object.entries(wanted)
    .map(([name, text]) => ({ path: join(folder, name), text }))
    // A package.json of ours would change the module format of source that is there already.
    .filter(({ path }) => !existsSync(path) && !(hasSource && basename(path) === 'package.json'));

  const packages = [...host.packages, ...(effective || host.sample === 'page' ? [] : ['@types/node'])];
  const missing = packages.filter((name) => !packageFolder(name.replace(/@\d+$/, ''), folder));
  const needsPlugin = config && !usesPrewire(folder, config, host.config!);
  const additionTo = ({ text, addition }: ToolConfig) =>
    addition ?? `${/^import prewire.*/m.exec(text)![0]} and plugins: [prewire()]`;
  const steps = [
    !packageFolder('prewire', folder) && 'npm install prewire',
    missing.length > 0 && `npm install --save-dev ${missing.join(' ')}`,
    needsPlugin && `add to ${config}: ${additionTo(host.config!)}`,
    ...(host.isNest ? nestTestSteps(folder) : []),
    !hasSource || isFile(join(folder, entry)) ? adapt(host.command) : 'npx prewire check',
  ].filter((step) => typeof step === 'string');

  return {
    diagnostics: [],
    files: [
      ...(after === existing ? [] : [{ path: tsconfig, text: after }]),
      ...(nestAfter === nestBefore ? [] : [{ path: nestFile, text: nestAfter }]),
      ...files,
    ],
    steps,
  };
}

/** The program's own TypeScript, without the configuration of its tools. */
function findSources(cwd: string): string[] {
  const ignore = ['**/node_modules/**', '**/*.d.{ts,mts,cts}', '*.config.*'];
  return globSync('**/*.{ts,tsx,mts,cts}', { cwd, ignore, followSymbolicLinks: false });
}

/** The file's settings with those that it extends. */
function readEffective(file: string, text: string): ts.ParsedCommandLine {
  const { config = {} } = ts.parseConfigFileTextToJson(file, text);
  const parsed = ts.parseJsonConfigFileContent(config, ts.sys, dirname(file), undefined, file);
  return {
    ...parsed,
    fileNames: parsed.fileNames.filter((name) => !/\.(?:d|config)\.[cm]?ts$|\.[cm]?jsx?$/.test(name)),
  };
}

/** `src`, unless the `tsconfig.json` looks for source elsewhere. */
function sampleFolder(folder: string, { options, wildcardDirectories = {} }: ts.ParsedCommandLine): string {
  const included = Object.keys(wildcardDirectories).map((path) => relative(folder, path));
  const rootDir = options.rootDir && relative(folder, options.rootDir);
  return spelled(rootDir || (included.includes('src') ? 'src' : included[0] || 'src'));
}

type ToolConfig = NonNullable<Tool['config']>;

function findConfig(folder: string, { file, fallback, manifestKey }: ToolConfig): string | undefined {
  const names = entriesOf(folder).flatMap(({ name }) => (isFile(join(folder, name)) ? name : []));
  const stemOf = (name: string) => name.replace(/\.(?:[cm]?[jt]s|json)$/, '');
  const withStem = (wanted?: string) => names.find((name) => stemOf(name) === wanted);
  const inManifest = manifestKey && readManifest(folder)?.[manifestKey] ? 'package.json' : undefined;
  return withStem(stemOf(file)) ?? withStem(fallback) ?? inManifest;
}

function usesPrewire(folder: string, config: string, { manifestKey = '' }: ToolConfig): boolean {
  const text =
    config === 'package.json' ? JSON.stringify(readManifest(folder)![manifestKey]) : readText(join(folder, config));
  return /['"]prewire['"/]/.test(text ?? '');
}

function refusal(file: string, text: string, { reason, offset, help }: Obstacle): Diagnostic {
  const before = text.slice(0, offset).replace(/^\uFEFF/, '');
  const lines = before.split('\n');
  const start = before.length;
  const span = { file: spelled(file), start, end: start + 1, line: lines.length, column: lines.at(-1)!.length + 1 };
  return report('not-set-up', span, { file: basename(file), reason, help });
}
