import type { Compilation, Offer } from '../../compilation.js';
import { compile } from '../../compile.js';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { offerOf, type PrewireOptions } from '../../project-options.js';
import type { Compiler } from '../../read/compiler.js';
import { classicCompiler } from '../compilers/classic.js';
import { readWrittenConfig } from '../config/tsconfig.js';
import type { Host, Program, Ts } from '../typescript-internals.js';
import { absolutePath, emitsDeclarations, projectFolder, withRoots } from './programs.js';
import { createReadMemory } from './read-memory.js';

export interface Compiled {
  /** The given program, or a larger one that also holds the scanned files. */
  readonly program: Program;
  /** Absent where there are syntax errors, which TypeScript reports. */
  readonly compilation?: Compilation;
}

/** Compiles a program that another tool has made. `adapt` may wrap the compiler that the reader is given. */
export type CompileProgram = (program: Program, host: Host, adapt?: (compiler: Compiler) => Compiler) => Compiled;

/** Make one for each project: it reads again only what has changed since its last program. */
export function programCompiler(ts: Ts): CompileProgram {
  // The program as given and each enlargement of it have their own, since a change in the set of files clears one.
  const memories = [createReadMemory(ts)];

  return (given, host, adapt = (compiler) => compiler) => {
    const { prewire, faults } = writtenOptions(given);
    const offer = offerOf(prewire, given.getCompilerOptions(), filesOf(given));
    const added = new Set<string>();
    for (let program = given, round = 0; ; round++) {
      if (program.getSyntacticDiagnostics().length > 0) return { program };
      const compiler = adapt(classicCompiler(ts, program));
      const memory = (memories[round] ??= createReadMemory(ts));
      memory.moveTo(program, compiler);
      const compilation = compile(compiler, {
        projectFolder: projectFolder(program),
        importExtension: 'emitted',
        library: emitsDeclarations(program.getCompilerOptions()),
        offer,
        strict: prewire.strict,
        faults,
        readCache: memory.cache,
      });
      // A file that is still missing once it is a root cannot be read, and TypeScript says so.
      const missing = compilation.missingFiles.filter((file) => !added.has(file));
      if (missing.length === 0) return { program, compilation };
      for (const file of missing) added.add(file);
      program = withRoots(ts, program, host, missing);
    }
  };
}

/** What the program's `tsconfig.json` says to Prewire now. TypeScript keeps nothing of that, and reports the rest. */
export function writtenOptions(program: Program): { prewire: PrewireOptions; faults: Diagnostic[] } {
  const { configFilePath } = program.getCompilerOptions();
  if (typeof configFilePath !== 'string') return { prewire: {}, faults: [] };
  const { prewire, errors } = readWrittenConfig(absolutePath(program, configFilePath));
  return { prewire, faults: errors.filter(({ name }) => name === 'invalid-project-option') };
}

/** An editor reads the source of the projects that are referred to. */
function filesOf(program: Program): Pick<Offer, 'roots' | 'referenced'> {
  const paths = (files: readonly string[]) => files.map((file) => absolutePath(program, file));
  const referenced = (program.getResolvedProjectReferences() ?? []).flatMap(
    (each) => each?.commandLine.fileNames ?? [],
  );
  return { roots: paths(program.getRootFileNames()), referenced: new Set(paths(referenced)) };
}
