import { dirname } from 'node:path';
import type TypeScript from 'typescript';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { hasErrors, report } from '../../diagnostics/report.js';
import { commonFolder } from '../../library/write.js';
import { chooseEngine } from '../compilers/choose.js';
import { classicErrors } from '../compilers/classic-engine.js';
import type { ParsedConfig } from '../compilers/engine.js';
import { firstOfEachRun, isCheckedImport, sortedByPlace } from '../compilers/typescript-errors.js';
import { inBuildOrder, readConfigs } from '../config/configs.js';
import { configCandidates, missingConfig, spanOfSetting, type ProjectPlace } from '../config/tsconfig.js';
import { isFile } from '../files.js';
import { errorsOf, sharingFiles } from '../programs/programs.js';
import { loadTypeScript, withOptions, type EmittingProgram, type Ts } from '../typescript-internals.js';
import { splitEmit } from './emit.js';
import { prepare } from './prepare.js';
import { writeAll, type OutputFile } from './write.js';

/**
 * Writes what `tspc -b --force` would, on Prewire's own TypeScript 6 and without ts-patch: first the referenced
 * projects, then this one. Returns TypeScript's errors and Prewire's diagnostics. A project with an error is not
 * written, and ends the build.
 */
export function emitProject(place: ProjectPlace): readonly Diagnostic[] {
  const top = configCandidates(place).find(isFile);
  if (!top) return [missingConfig(place)];

  const ts = loadTypeScript();
  const configs = readConfigs(chooseEngine(dirname(top), { needsClassic: true }).open(), top);
  const faults = [...configs.values()].flatMap(({ parsed }) => parsed.errors);
  if (faults.length > 0) return sortedByPlace(faults);
  const projects = inBuildOrder(configs).flatMap(({ parsed }) => (parsed.fileNames.length > 0 ? parsed : []));
  if (projects.length === 0) return [report('empty-project', spanOfSetting(top, 'include'), {})];
  if (projects.every(({ options }) => options['noEmit'])) {
    return [report('nothing-to-emit', spanOfSetting(top, 'compilerOptions', 'noEmit'), {})];
  }

  const diagnostics: Diagnostic[] = [];
  for (const project of projects) if (!hasErrors(diagnostics)) diagnostics.push(...emitOne(ts, project));
  return sortedByPlace(diagnostics);
}

function emitOne(ts: Ts, config: ParsedConfig): readonly Diagnostic[] {
  // A TypeScript that ts-patch has patched would run the `plugins`, Prewire among them.
  const options = withOptions(config.options as TypeScript.CompilerOptions, { plugins: [], noEmitOnError: false });
  const host = ts.createCompilerHost(options);
  const given = withRootFolder(ts, config, options, host);
  const { program, diagnostics, output } = prepare(ts, given, host);

  const roots = new Set(config.fileNames);
  const typeErrors = classicErrors(
    ts,
    errorsOf(program, (file) => roots.has(file) || isCheckedImport(file)),
  );
  if (program.getSyntacticDiagnostics().length > 0) return firstOfEachRun(typeErrors);
  if (!output || typeErrors.length > 0) return [...typeErrors, ...diagnostics];

  const files: OutputFile[] = [];
  const collect: TypeScript.WriteFileCallback = (path, text, mark) =>
    files.push({ path, text: mark ? `\uFEFF${text}` : text });
  const emitErrors = classicErrors(ts, splitEmit(ts, program, output)(undefined, collect).diagnostics);
  return [...diagnostics, ...(emitErrors.length > 0 ? emitErrors : writeAll(files))];
}

/** Without `rootDir`, TypeScript 5 lays the output out from the sources' common folder, and 6 refuses to guess. */
function withRootFolder(
  ts: Ts,
  { fileNames: rootNames, references }: ParsedConfig,
  options: TypeScript.CompilerOptions,
  host: TypeScript.CompilerHost,
): EmittingProgram {
  const projectReferences = references.map((path) => ({ path }));
  const program = ts.createProgram({ rootNames, options, projectReferences, host }) as EmittingProgram;
  if (!program.getOptionsDiagnostics().some(({ code }) => code === 5011)) return program;
  const sources = program.getSourceFiles().filter((file) => ts.sourceFileMayBeEmitted(file, program));
  return ts.createProgram({
    rootNames,
    options: withOptions(options, { rootDir: commonFolder(sources.map(({ fileName }) => fileName)) }),
    projectReferences,
    host: sharingFiles(program, host),
  }) as EmittingProgram;
}
