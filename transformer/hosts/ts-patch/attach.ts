import type TypeScript from 'typescript';
import { splitEmit } from '../../driver/output/emit.js';
import type { Prepared } from '../../driver/output/prepare.js';
import { errorsOf } from '../../driver/programs/programs.js';
import { printWarnings, toTypeScript } from '../../driver/programs/reporting.js';
import { withOptions, type EmittingProgram, type Ts } from '../../driver/typescript-internals.js';
import { isIncremental, reviseVersions } from './rebuilds.js';

/** Changes a program's methods, so that whatever drives it reports Prewire's errors and emits Prewire's code. */
export function attach(ts: Ts, prepared: Prepared): EmittingProgram {
  const { program, diagnostics, output } = prepared;
  const errors = diagnostics
    .filter(({ severity }) => severity === 'error')
    .map((one) => toTypeScript(ts, program, one));
  const warnings = diagnostics.filter(({ severity }) => severity === 'warning');
  const { getGlobalDiagnostics } = program;

  // `tsc` fails on a diagnostic of any category, so warnings go around it: once, when it asks for the others.
  program.getGlobalDiagnostics = (cancellation) => {
    if (warnings.length > 0) printWarnings(ts, program, warnings.splice(0));
    return getGlobalDiagnostics(cancellation);
  };
  reportErrors(program, errors);

  // An incremental build must know that nothing was written, or it would not emit those files once the error is gone.
  const given = program.getCompilerOptions();
  const noEmitOnError = !output || (given.noEmitOnError ?? true);
  const emit = output && splitEmit(ts, program, output);
  const emitOriginal = program.emit;
  if (isIncremental(program)) {
    const options = withOptions(given, { noEmitOnError });
    program.getCompilerOptions = () => options;
    reviseVersions(ts, program, output);
  }

  program.emit = (...args) => {
    const [file, , , , , forceDeclarations] = args;
    if (forceDeclarations || given.noEmit) return (emit ?? emitOriginal)(...args);
    const others = noEmitOnError && !file ? errorsOf(program) : errors;
    return emit && others.length === 0 ? emit(...args) : { emitSkipped: true, diagnostics: [...others] };
  };
  return program;
}

function reportErrors(program: EmittingProgram, errors: readonly TypeScript.Diagnostic[]): void {
  if (errors.length === 0) return;
  const { getOptionsDiagnostics, getSemanticDiagnostics, getProgramDiagnostics } = program;
  if (program.getCompilerOptions().noCheck) {
    program.getOptionsDiagnostics = (cancellation) => [...getOptionsDiagnostics(cancellation), ...errors];
    return;
  }

  // Where diagnostics are collected file by file, one file has to answer for those that lie in none.
  const first = program.getSourceFiles().find((file) => !file.isDeclarationFile);
  const errorsIn = (file?: TypeScript.SourceFile) =>
    file ? errors.filter((error) => (error.file ?? first) === file) : errors;
  program.getSemanticDiagnostics = (file, ...rest) => [...getSemanticDiagnostics(file, ...rest), ...errorsIn(file)];
  if (!isIncremental(program)) return;

  program.getProgramDiagnostics = (file) => [...getProgramDiagnostics(file), ...errorsIn(file)];
  // Not for printing: `--build` asks this of a project that is not incremental, to record that it must be built again.
  const ofConfig = program.getConfigFileParsingDiagnostics();
  program.getConfigFileParsingDiagnostics = () => [...ofConfig, ...errors];
}
