import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type TypeScript from 'typescript';
import { splitEmit } from '../../driver/output/emit.js';
import { prepare } from '../../driver/output/prepare.js';
import { programCompiler, type CompileProgram } from '../../driver/programs/compile-program.js';
import { printWarnings, toTypeScript } from '../../driver/programs/reporting.js';
import { plainError } from '../../driver/terminal.js';
import { isServed, type EmittingProgram, type Ts } from '../../driver/typescript-internals.js';
import { digest } from '../../library/format.js';

/** What outlives a program of a watch. */
interface Kept {
  readonly compileProgram: CompileProgram;
  /** For each file, a digest of what its last output was made from. */
  readonly written: Map<string, string>;
}

/**
 * Prewire for the `tsc` builder of Nest's CLI: `"plugins": ["prewire/nest"]` in the `compilerOptions` of `nest-cli.json`.
 * The CLI calls this with each program just before it emits, which is when Prewire takes that over.
 */
export function before(options: object, given: object): () => <File>(file: File) => File {
  const program = given as EmittingProgram;
  if (program.getSourceFiles().some(isServed)) {
    throw plainError(
      '"prewire/nest" in nest-cli.json is for the tsc builder. With webpack, use the plugin prewire/webpack in its place.',
    );
  }
  const ts = compilerOf(program);
  // The CLI passes the same object for each program.
  const kept = ((options as { prewire?: Kept }).prewire ??= {
    compileProgram: programCompiler(ts),
    written: new Map(),
  });
  takeOver(ts, program, kept);
  return () => (file) => file;
}

/** The TypeScript that made a program lies beside its own declarations. */
function compilerOf(program: TypeScript.Program): Ts {
  const builtIn = program.getSourceFiles().find((file) => program.isSourceFileDefaultLibrary(file));
  return createRequire(resolve(builtIn?.fileName ?? 'package.json'))('typescript') as Ts;
}

/**
 * The CLI's incremental builder has chosen by now which files to emit, and knows nothing of edits that have their cause
 * in another file. So its first request also writes each file whose generated code is new.
 */
function takeOver(ts: Ts, given: EmittingProgram, { compileProgram, written }: Kept): void {
  const host = ts.createCompilerHost(given.getCompilerOptions());
  const { program, diagnostics, output } = prepare(ts, given, host, compileProgram);
  const errors = diagnostics
    .filter(({ severity }) => severity === 'error')
    .map((each) => toTypeScript(ts, program, each));
  const warnings = diagnostics.filter(({ severity }) => severity === 'warning');
  if (warnings.length > 0) printWarnings(ts, program, warnings);

  const emitOriginal = given.emit;
  const emit = output && splitEmit(ts, program, output);
  const files = program.getSourceFiles().filter((file) => ts.sourceFileMayBeEmitted(file, program));
  const digestFor = (file: TypeScript.SourceFile) =>
    digest([file.text, output?.edits.get(file.fileName)?.code, output?.library?.stampOf(file)]);
  const stale = new Set(files.filter((file) => written.get(file.fileName) !== digestFor(file)));
  const done = new Set<TypeScript.SourceFile>();

  // The builder ends with this call. It would keep the errors of a file's emit, and repeat them once they are gone. And
  // without its record, the next build is sure to ask for some file, and so to come here again.
  if (!emit) given.emitBuildInfo = () => ({ emitSkipped: true, diagnostics: errors });
  given.emit = (...args) => {
    const [file, write, cancellation, , transformers, forceDeclarations] = args;
    if (forceDeclarations) return emitOriginal(...args);
    if (!emit) {
      if (file) written.delete(file.fileName);
      return { emitSkipped: true, diagnostics: [] };
    }
    const wanted = new Set([...(file ? [program.getSourceFile(file.fileName)!] : files), ...stale]);
    stale.clear();
    const results = [...wanted]
      .filter((each) => !done.has(each))
      .map((each) => {
        done.add(each);
        // The builder's own callback records the declarations of the file that it asked for.
        const writer = each.fileName === file?.fileName ? write : program.writeFile;
        const result = emit(each, writer, cancellation, undefined, transformers, false, true);
        if (!result.emitSkipped) written.set(each.fileName, digestFor(each));
        return result;
      });
    return {
      emitSkipped: results.some(({ emitSkipped }) => emitSkipped),
      diagnostics: results.flatMap((result) => result.diagnostics),
    };
  };
}
