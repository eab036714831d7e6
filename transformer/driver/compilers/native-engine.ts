import { dirname } from 'node:path';
import type { Span } from '../../model/types.js';
import type { Compiler } from '../../read/compiler.js';
import { ConfigRefused, type Engine, type Snapshot } from './engine.js';
import { inBatches, type NativeModules, type Sync } from './native-api.js';
import { nativeCompiler } from './native.js';
import { describeNative } from './references.js';
import { concernsChecking, fromTypeScript } from './typescript-errors.js';

/** "Option ... has been removed", for an option and for one of its values. */
const removedOption: ReadonlySet<number> = new Set([5102, 5108]);

/** Starts TypeScript 7's process, and loads programs in it until `close`. */
export function nativeEngine(modules: NativeModules, folder: string): Engine {
  const api = new modules.sync.API({ cwd: folder });

  const convert = (diagnostics: readonly Sync.Diagnostic[]) =>
    fromTypeScript(
      diagnostics
        .filter(({ category }) => category === modules.sync.DiagnosticCategory.Error)
        .filter(concernsChecking)
        .map((diagnostic) => ({
          code: diagnostic.code,
          lines: linesOf(diagnostic),
          span: spanOf(diagnostic),
          related: (diagnostic.relatedInformation ?? []).map((related) => ({
            text: related.text,
            span: spanOf(related),
          })),
        })),
    );

  function snapshotOf(snapshot: Sync.Snapshot, program: Sync.Program): Snapshot {
    const names = program.getSourceFileNames();
    const builtIns = builtInsOf(api, program, names);
    const files = names.filter((file) => !builtIns.has(file));
    let compiler: Compiler | undefined;
    return {
      get compiler() {
        return (compiler ??= nativeCompiler({ modules, api, program, files, builtIns }));
      },
      files,
      // To the API, an empty list means every file.
      syntaxErrors: (some) => (some.length === 0 ? [] : convert(program.getSyntacticDiagnostics(some))),
      typeErrors: (some) => (some.length === 0 ? [] : convert(program.getSemanticDiagnostics(some))),
      programErrors: () => convert([...program.getProgramDiagnostics(), ...program.getGlobalDiagnostics()]),
      describe: (references) => describeNative(modules, api, program, references),
      update(edited) {
        const next = snapshot.update({ fileNotifications: { changed: [...edited] }, ensurePrograms: true });
        return snapshotOf(next, next.getProgram(program.id)!);
      },
      dispose: () => snapshot.dispose(),
    };
  }

  return {
    parseConfig(file) {
      const config = api.parseConfigFile(file);
      const [error] = convert(config.errors);
      if (error) throw new ConfigRefused(error.message);
      const references = config.projectReferences?.map(({ path }) => path) ?? [];
      return { fileNames: config.fileNames, options: { ...config.options }, references, errors: [] };
    },
    load(roots, compilerOptions) {
      const snapshot = api.createSnapshot({ createPrograms: [{ rootFiles: roots, compilerOptions }] });
      const [program] = snapshot.operation.createdPrograms;
      const removed = program.getProgramDiagnostics().find(({ code }) => removedOption.has(code));
      if (removed) throw new ConfigRefused(removed.text.replace(/ Please remove.*/, ''));
      return snapshotOf(snapshot, program);
    },
    close() {
      try {
        api.close();
      } catch {
        // The process has died, so there is nobody to say goodbye to.
      }
    },
  };
}

/** TypeScript's own files lie together, so one question for each folder is enough. */
function builtInsOf(api: Sync.API, program: Sync.Program, names: readonly string[]): Set<string> {
  const candidates = names.filter((file) => /\/lib(\.[^/]+)?\.d\.ts$|\/@typescript\/lib-/.test(file));
  const samples = [...new Map(candidates.map((file) => [dirname(file), file])).values()];
  const answers = inBatches(api, samples, (file) => program.getSourceFileMetadata.gen(file));
  const folders = new Set(samples.filter((_, index) => answers[index]?.isDefaultLibrary).map(dirname));
  return new Set(candidates.filter((file) => folders.has(dirname(file))));
}

function linesOf({ text, messageChain = [] }: Sync.Diagnostic): string[] {
  return [text, ...messageChain.flatMap(linesOf)];
}

function spanOf({ fileName, pos, end, startPosition }: Sync.Diagnostic): Span | undefined {
  if (!fileName || !startPosition) return undefined;
  return { file: fileName, start: pos, end, line: startPosition.line + 1, column: startPosition.character + 1 };
}
