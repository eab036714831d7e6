import type TypeScript from 'typescript';
import type { EditedFile } from '../../compilation.js';
import { sharingFiles } from '../programs/programs.js';
import {
  emitOnly,
  withOptions,
  type Emit,
  type EmittingProgram,
  type Ts,
  type WatchingHost,
} from '../typescript-internals.js';
import { withUserLines } from './source-maps.js';

/** The edited files, by TypeScript's name for each. */
export type Edits = ReadonlyMap<string, EditedFile>;

/**
 * Emits JavaScript from the edited text. That takes a second program, rather than one transpilation for each file,
 * because inlining a const enum, dropping an import and other people's transformers all need types.
 */
export function javaScriptEmitter(ts: Ts, program: EmittingProgram, edits: Edits) {
  let edited: EmittingProgram | undefined;

  return (...[file, write = program.writeFile, cancellation, , transformers]: Parameters<Emit>) => {
    edited ??= editedProgram(ts, program, edits);
    const writeMapped: TypeScript.WriteFileCallback = (name, text, mark, onError, sources, data) => {
      const edit = sources?.[0] && edits.get(sources[0].fileName);
      const originals = sources?.map((source) => program.getSourceFile(source.fileName) ?? source);
      write(name, edit ? withUserLines(name, text, edit) : text, mark, onError, originals, data);
    };
    const target = file && edited.getSourceFile(file.fileName);
    const passedOn = transformers && edited.originalEmit ? withoutPlugins(transformers) : transformers;
    return edited.emit(target, writeMapped, cancellation, emitOnly.javaScript, passedOn, false, true);
  };
}

function editedProgram(ts: Ts, program: EmittingProgram, edits: Edits): EmittingProgram {
  const given = program.getCompilerOptions();
  const plugins = given.plugins as (TypeScript.PluginImport & { transformProgram?: boolean })[] | undefined;
  const options = withOptions(given, {
    noCheck: true,
    noEmitOnError: false,
    // ts-patch makes the source transformers afresh, so that their checker knows the nodes that they are given.
    plugins: plugins?.filter((plugin) => !plugin.transformProgram) ?? [],
  });

  const shared = sharingFiles(program, ts.createCompilerHost(options));
  const overrides: Partial<WatchingHost> = {
    getCurrentDirectory: () => program.getCurrentDirectory(),
    getSourceFile(name, format, ...rest) {
      const edit = edits.get(name);
      return edit ? ts.createSourceFile(name, edit.code, format) : shared.getSourceFile(name, format, ...rest);
    },
    // The imports that only generated code has stay unresolved, and TypeScript keeps those as they are.
    resolveModuleNameLiterals: (literals, _name, reference, _options, file) =>
      literals.map((literal) => {
        const mode = ts.getModeForUsageLocation(file, literal, reference?.commandLine.options ?? options);
        return program.getResolvedModule(file, literal.text, mode) ?? { resolvedModule: undefined };
      }),
  };

  return ts.createProgram({
    rootNames: program.getRootFileNames(),
    options,
    projectReferences: program.getProjectReferences(),
    host: Object.assign(Object.create(shared) as WatchingHost, overrides),
  }) as EmittingProgram;
}

/** Leaves out the transformers that ts-patch made for the first program, and keeps those of the API's caller. */
function withoutPlugins({ before, after }: TypeScript.CustomTransformers): TypeScript.CustomTransformers {
  const isCallers = (factory: { name: string }) => factory.name !== 'tspWrappedFactory';
  return { before: before?.filter(isCallers), after: after?.filter(isCallers) };
}
