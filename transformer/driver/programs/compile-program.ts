import type TypeScript from 'typescript';
import type { Compilation, Offer } from '../../compilation.js';
import { compile } from '../../compile.js';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { offerOf, type PrewireOptions } from '../../project-options.js';
import type { Compiler } from '../../read/compiler.js';
import { classicErrors } from '../compilers/classic-engine.js';
import { classicCompiler } from '../compilers/classic.js';
import { readWrittenConfig } from '../config/tsconfig.js';
import { incrementalCompiler, type ProgramState, type States } from '../incremental/compiler.js';
import type { EmittingProgram, Ts, WatchingHost } from '../typescript-internals.js';
import { absolutePath, emitsDeclarations, projectFolder, withRoots } from './programs.js';

export interface CompiledProgram {
  /** The given program, or a larger one that also holds the scanned files. */
  readonly program: EmittingProgram;
  /** Absent where there are syntax errors, which TypeScript reports. */
  readonly compilation?: Compilation;
}

/** Compiles a program that another tool has made. `adapt` may wrap the compiler that the reader is given. */
export type CompileProgram = (
  program: EmittingProgram,
  host: WatchingHost,
  adapt?: (compiler: Compiler) => Compiler,
) => CompiledProgram;

type Files = ReadonlyMap<string, TypeScript.SourceFile>;

interface State extends ProgramState {
  readonly program: EmittingProgram;
  readonly trees: Files;
}

/** Make one for each project: it reads again only what has changed since its last program. */
export function programCompiler(ts: Ts): CompileProgram {
  const compiler = incrementalCompiler<State>();
  let last: { readonly trees: Files; readonly options: string } | undefined;

  return (given, host, adapt = (each) => each) => {
    const { prewire, faults } = writtenOptions(given);
    const options = JSON.stringify(given.getCompilerOptions());
    const states: States<State> = {
      load(scanned) {
        const state = stateOf(ts, scanned.length > 0 ? withRoots(ts, given, host, scanned) : given, adapt);
        last = { trees: state.trees, options };
        return state;
      },
      compile: ({ program, compiler: reading }, readCache) =>
        compile(reading, {
          projectFolder: projectFolder(program),
          importExtension: 'emitted',
          library: emitsDeclarations(program.getCompilerOptions()),
          offer: offerOf(prewire, given.getCompilerOptions(), filesOf(given)),
          strict: prewire.strict,
          faults,
          readCache,
        }),
    };

    // The tool does not say what has changed, so the texts are compared.
    const before = last?.options === options ? last.trees : undefined;
    const next = before && states.load(compiler.scanned());
    const edited = [...(next?.trees ?? [])].flatMap(([file, { text }]) =>
      text === before!.get(file)?.text ? [] : file,
    );
    const { state, compilation } = next ? compiler.advance(states, next, edited) : compiler.restart(states);
    return { program: state.program, compilation };
  };
}

function stateOf(ts: Ts, program: EmittingProgram, adapt: (compiler: Compiler) => Compiler): State {
  const own = program.getSourceFiles().filter((file) => !program.isSourceFileDefaultLibrary(file));
  const trees: Files = new Map(own.map((file) => [absolutePath(program, file.fileName), file]));
  const compiler = adapt(classicCompiler(ts, program));
  return {
    program,
    trees,
    compiler,
    formerCompiler: asItWas(ts, trees, compiler),
    files: [...trees.keys()],
    syntaxErrors: () => classicErrors(ts, program.getSyntacticDiagnostics()),
    dispose() {},
  };
}

/**
 * The syntax of the last program, with no types. An editor moves the nodes of a file's old tree into the new one, so
 * the old text is parsed again; and with its types unknown, an edit to a body with an inferred result counts as visible.
 */
function asItWas(ts: Ts, files: Files, compiler: Compiler): Compiler {
  return {
    ...compiler,
    sourceFile(name) {
      const file = files.get(name);
      if (!file) return undefined;
      const { statements } = ts.createSourceFile(name, file.text, file.languageVersion, true);
      const forEachChild = <Result>(visit: (node: TypeScript.Node) => Result) => statements.map(visit).find(Boolean);
      return Object.assign(Object.create(file) as TypeScript.SourceFile, { statements, forEachChild });
    },
    returnTypeOf: () => ({ flags: 0 }),
    view: () => ({ kind: 'other' }),
  };
}

/** What the program's `tsconfig.json` says to Prewire now. TypeScript keeps nothing of that, and reports the rest. */
export function writtenOptions(program: EmittingProgram): { prewire: PrewireOptions; faults: Diagnostic[] } {
  const { configFilePath } = program.getCompilerOptions();
  if (typeof configFilePath !== 'string') return { prewire: {}, faults: [] };
  const { prewire, errors } = readWrittenConfig(absolutePath(program, configFilePath));
  return { prewire, faults: errors.filter(({ name }) => name === 'invalid-project-option') };
}

/** An editor reads the source of the projects that are referred to. */
function filesOf(program: EmittingProgram): Pick<Offer, 'roots' | 'referenced'> {
  const paths = (files: readonly string[]) => files.map((file) => absolutePath(program, file));
  const referenced = (program.getResolvedProjectReferences() ?? []).flatMap(
    (each) => each?.commandLine.fileNames ?? [],
  );
  return { roots: paths(program.getRootFileNames()), referenced: new Set(paths(referenced)) };
}
