import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type TypeScript from 'typescript';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { hasErrors, report } from '../../diagnostics/report.js';
import { errorsOf } from '../../hosts/ts-patch/attach.js';
import { writeAll } from '../../hosts/ts-patch/write-all.js';
import { commonFolder } from '../../library/write.js';
import { chooseEngine } from '../compilers/choose.js';
import { classicEngine, classicErrors } from '../compilers/classic-engine.js';
import type { Engine, ParsedConfig } from '../compilers/engine.js';
import { firstOfEachRun, sortedByPlace } from '../compilers/typescript-errors.js';
import { configCandidates, configFileAt, readWrittenConfig, spanOfSetting } from '../config/tsconfig.js';
import { absolute, isFile } from '../files.js';
import { sharingFiles, withOptions } from '../programs/programs.js';
import type { Program, Ts } from '../typescript-internals.js';
import { splitEmit } from './emit.js';
import { prepare } from './prepare.js';

export interface EmitProjectOptions {
  /** A `tsconfig.json`, or its folder. Default: the nearest one at or above `from`. */
  readonly tsconfig?: string;
  /** A folder. */
  readonly from: string;
}

/**
 * Writes what `tspc -b --force` would, on Prewire's own TypeScript 6 and without ts-patch: first the referenced
 * projects, then this one. Returns TypeScript's errors and Prewire's diagnostics. A project with an error is not
 * written, and ends the build.
 */
export function emitProject({ tsconfig, from }: EmitProjectOptions): readonly Diagnostic[] {
  const candidates = configCandidates({ tsconfig, from, importExtension: 'emitted' });
  const top = candidates.find(isFile);
  if (!top) {
    const searched = tsconfig === undefined;
    return [report('missing-tsconfig', undefined, { path: searched ? absolute(from) : candidates[0]!, searched })];
  }

  const ts = createRequire(import.meta.url)('typescript') as Ts;
  const { configs, faults } = readConfigs(ts, top);
  if (faults.length > 0) return sortedByPlace(faults);
  const projects = configs.filter(({ fileNames }) => fileNames.length > 0);
  if (projects.length === 0) return [report('empty-project', spanOfSetting(top, 'include'), {})];
  if (projects.every(({ options }) => options['noEmit'])) {
    return [report('nothing-to-emit', spanOfSetting(top, 'compilerOptions', 'noEmit'), {})];
  }

  const diagnostics: Diagnostic[] = [];
  for (const project of projects) if (!hasErrors(diagnostics)) diagnostics.push(...emitOne(ts, project));
  return sortedByPlace(diagnostics);
}

/** A project and all that it references, each after those that it needs. */
function readConfigs(ts: Ts, top: string): { configs: ParsedConfig[]; faults: Diagnostic[] } {
  // TypeScript 7 numbers its options differently, but shares version 6's defaults.
  const choice = chooseEngine(dirname(top), {});
  const engine: Engine = choice.fallback ? classicEngine(ts, 'current', new Map()) : choice.open();
  const configs: ParsedConfig[] = [];
  const faults: Diagnostic[] = [];
  const seen = new Set<string>();

  function visit(file: string): void {
    if (seen.has(file)) return;
    seen.add(file);
    const { errors } = readWrittenConfig(file);
    if (errors.length > 0) return void faults.push(...errors);
    const config = engine.parseConfig(file);
    faults.push(...config.errors);
    for (const [index, path] of config.references.map(configFileAt).entries()) {
      if (isFile(path)) visit(path);
      else faults.push(report('missing-tsconfig', spanOfSetting(file, 'references', index), { path }));
    }
    configs.push(config);
  }

  visit(top);
  return { configs, faults };
}

function emitOne(ts: Ts, config: ParsedConfig): readonly Diagnostic[] {
  // A TypeScript that ts-patch has patched would run the `plugins`, Prewire among them.
  const options = withOptions(config.options as TypeScript.CompilerOptions, { plugins: [], noEmitOnError: false });
  const host = ts.createCompilerHost(options);
  const given = withRootFolder(ts, config, options, host);
  const { program, diagnostics, output } = prepare(ts, given, host);

  const typeErrors = classicErrors(ts, errorsOf(program));
  if (program.getSyntacticDiagnostics().length > 0) return firstOfEachRun(typeErrors);
  if (!output || typeErrors.length > 0) return [...typeErrors, ...diagnostics];

  const files = new Map<string, string>();
  const collect: TypeScript.WriteFileCallback = (file, text, mark) => files.set(file, mark ? `\uFEFF${text}` : text);
  const emitErrors = classicErrors(ts, splitEmit(ts, program, output)(undefined, collect).diagnostics);
  return [...diagnostics, ...(emitErrors.length > 0 ? emitErrors : writeAll(files))];
}

/** Without `rootDir`, TypeScript 5 lays the output out from the sources' common folder, and 6 refuses to guess. */
function withRootFolder(
  ts: Ts,
  { fileNames: rootNames, references }: ParsedConfig,
  options: TypeScript.CompilerOptions,
  host: TypeScript.CompilerHost,
): Program {
  const projectReferences = references.map((path) => ({ path }));
  const program = ts.createProgram({ rootNames, options, projectReferences, host }) as Program;
  if (!program.getOptionsDiagnostics().some(({ code }) => code === 5011)) return program;
  const sources = program.getSourceFiles().filter((file) => ts.sourceFileMayBeEmitted(file, program));
  return ts.createProgram({
    rootNames,
    options: withOptions(options, { rootDir: commonFolder(sources.map(({ fileName }) => fileName)) }),
    projectReferences,
    host: sharingFiles(program, host),
  }) as Program;
}
