import type { Compilation } from '../../compilation.js';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { hasErrors, report } from '../../diagnostics/report.js';
import { programCompiler } from '../programs/compile-program.js';
import { absolutePath, emitsDeclarations } from '../programs/programs.js';
import type { EmittingProgram, Ts, WatchingHost } from '../typescript-internals.js';
import { libraryOf } from './declarations.js';
import type { Output } from './emit.js';

/** One program, compiled for emitting. */
export interface Prepared {
  /** The given program, or a larger one that also holds the scanned files. */
  readonly program: EmittingProgram;
  readonly diagnostics: readonly Diagnostic[];
  /** Absent where nothing may be written: there are syntax errors, or errors of Prewire's. */
  readonly output?: Output;
  /** What can change the result, besides the program's files. Absent where there are syntax errors. */
  readonly watch?: { readonly folders: readonly string[]; readonly files: readonly string[] };
}

export function prepare(
  ts: Ts,
  given: EmittingProgram,
  host: WatchingHost,
  compileProgram = programCompiler(ts),
): Prepared {
  const options = given.getCompilerOptions();
  if (options.outFile && !options.noEmit) {
    return { program: given, diagnostics: [report('single-file-output', undefined, {})] };
  }
  const { program, compilation } = compileProgram(given, host);
  if (!compilation) return { program, diagnostics: [] };

  const { diagnostics } = compilation;
  return {
    program,
    diagnostics,
    output: hasErrors(diagnostics) ? undefined : outputOf(ts, program, compilation),
    watch: { folders: compilation.scannedFolders, files: compilation.libraryFiles },
  };
}

function outputOf(ts: Ts, program: EmittingProgram, compilation: Compilation): Output {
  const options = program.getCompilerOptions();
  if (options.noEmit) return { edits: new Map() };
  const edits = program.getSourceFiles().flatMap((file) => {
    const edit = ts.sourceFileMayBeEmitted(file, program) && compilation.edit(absolutePath(program, file.fileName));
    return edit ? [[file.fileName, edit] as const] : [];
  });
  const library = emitsDeclarations(options) ? libraryOf(ts, program, compilation) : undefined;
  return { edits: new Map(edits), library };
}
