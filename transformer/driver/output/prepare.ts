import { relative } from 'node:path';
import type { Compilation } from '../../compilation.js';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { hasErrors, report } from '../../diagnostics/report.js';
import { spelled } from '../../model/paths.js';
import { programCompiler } from '../programs/compile-program.js';
import { absolutePath, emitsDeclarations } from '../programs/programs.js';
import { isServed, type EmittingProgram, type Ts, type WatchingHost } from '../typescript-internals.js';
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

  const diagnostics = [...compilation.diagnostics];
  if (!hasErrors(diagnostics)) diagnostics.push(...notEmitted(ts, program, compilation));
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

/** A package's source is read like the project's own, but TypeScript writes no JavaScript for it. */
function notEmitted(ts: Ts, program: EmittingProgram, compilation: Compilation): Diagnostic[] {
  const { noEmit, emitDeclarationOnly } = program.getCompilerOptions();
  const files = program.getSourceFiles();
  // Behind a language service there is a bundler, which asks for each file that it meets.
  if (noEmit || emitDeclarationOnly || files.some(isServed)) return [];
  const left = new Set(
    files
      .filter((file) => !file.isDeclarationFile && !ts.sourceFileMayBeEmitted(file, program))
      .map(({ fileName }) => absolutePath(program, fileName)),
  );
  return compilation.plans.flatMap(({ beans, call }) => {
    const needed = beans.flatMap(({ source, variants }) => [
      ...(source.kind === 'class' ? [source.declaration] : []),
      ...variants.flatMap(({ chain }) =>
        chain.filter(({ span }) => left.has(span.file) && compilation.edit(span.file)),
      ),
    ]);
    const first = needed.find(({ span }) => left.has(span.file));
    if (!first) return [];
    const file = spelled(relative(program.getCurrentDirectory(), first.span.file));
    return report('not-emitted', call.span, { file, name: first.name });
  });
}
