import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { globSync } from 'tinyglobby';
import ts from 'typescript';
import type { Diagnostic } from '../../../diagnostics/diagnostic.js';
import { report } from '../../../diagnostics/report.js';
import { isFile, packageFolder } from '../../../driver/files.js';
import { spelled } from '../../../model/paths.js';
import { editorPlugin, type CompilerPlugin, type Tool } from './hosts.js';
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
  const before =
    existing ?? newTsconfig(host, { nodeTypes: packageFolder('@types/node', folder) !== undefined, include });

  const effective = existing === undefined ? undefined : readEffective(tsconfig, existing);
  const inherited = (effective?.options.plugins ?? []) as unknown as CompilerPlugin[];
  const after = addPlugins(before, [...(host.compilerPlugins ?? []), editorPlugin], inherited);
  if (typeof after !== 'string') return { diagnostics: [refusal(tsconfig, before, after)], files: [], steps: [] };

  const hasSource = sources.length > 0 || (effective?.fileNames.length ?? 0) > 0;
  const sourceFolder = effective ? sampleFolder(folder, effective) : include;
  const entry = spelled(join(sourceFolder, 'main.ts'));
  const adapt = (text: string) => text.replace('src/main.ts', () => entry);
  const config = host.config && findConfig(folder, host.config);
  const wanted = {
    'package.json': `${JSON.stringify({ private: true, type: 'module' }, null, 2)}\n`,
    ...(hasSource ? {} : sampleFiles(host, sourceFolder)),
    ...(host.config && !config ? { [`${host.config.stem}.mjs`]: adapt(host.config.text) } : {}),
  };
  const files = Object.entries(wanted)
    .map(([name, text]) => ({ path: join(folder, name), text }))
    // A package.json of ours would change the module format of source that is there already.
    .filter(({ path }) => !existsSync(path) && !(hasSource && basename(path) === 'package.json'));

  const missing = host.packages.filter((name) => !packageFolder(name.replace(/@\d+$/, ''), folder));
  const needsPlugin = config && !readFileSync(join(folder, config), 'utf8').includes('prewire/');
  const steps = [
    !packageFolder('prewire', folder) && 'npm install prewire',
    missing.length > 0 && `npm install --save-dev ${missing.join(' ')}`,
    needsPlugin && `add to ${config}: ${/^import prewire.*/m.exec(host.config!.text)![0]} and plugins: [prewire()]`,
    !hasSource || isFile(join(folder, entry)) ? adapt(host.command) : 'npx prewire check',
  ].filter((step) => typeof step === 'string');

  return {
    diagnostics: [],
    files: [...(after === existing ? [] : [{ path: tsconfig, text: after }]), ...files],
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

function findConfig(folder: string, { stem, fallback }: NonNullable<Tool['config']>): string | undefined {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => isFile(join(folder, name))) : [];
  const withStem = (wanted?: string) => names.find((name) => name.replace(/\.[cm]?[jt]s$/, '') === wanted);
  return withStem(stem) ?? withStem(fallback);
}

function refusal(file: string, text: string, { reason, offset }: Obstacle): Diagnostic {
  const before = text.slice(0, offset).replace(/^\uFEFF/, '');
  const lines = before.split('\n');
  const start = before.length;
  const span = { file: spelled(file), start, end: start + 1, line: lines.length, column: lines.at(-1)!.length + 1 };
  return report('not-set-up', span, { reason });
}
