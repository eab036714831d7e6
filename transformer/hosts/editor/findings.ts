import type TypeScript from 'typescript';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { programCompiler, writtenOptions } from '../../driver/programs/compile-program.js';
import type { EmittingProgram, Ts, WatchingHost } from '../../driver/typescript-internals.js';
import type { Span } from '../../model/types.js';
import type { Compiler } from '../../read/compiler.js';

/** A diagnostic, and where the editor shows it. */
export interface Finding {
  readonly diagnostic: Diagnostic;
  readonly at: Span;
}

/** How often, in milliseconds, a compile looks whether the editor still wants it. Looking costs a system call. */
const cancellationInterval = 20;

/** Makes a function that gives the findings of the editor's current program, and compiles each program only once. */
export function findingsOf(ts: Ts, info: TypeScript.server.PluginCreateInfo) {
  const compileProgram = programCompiler(ts);
  const known = new WeakMap<TypeScript.Program, { readonly options: string; readonly findings: readonly Finding[] }>();
  const extraFiles = new Map<string, TypeScript.SourceFile>();

  /** Reads the scanned files that the editor's program lacks, with their unsaved edits. */
  function hostFor(program: TypeScript.Program): WatchingHost {
    const host: WatchingHost = ts.createCompilerHost(program.getCompilerOptions());
    host.getCurrentDirectory = () => program.getCurrentDirectory();
    host.useSourceOfProjectReferenceRedirect = () =>
      !program.getCompilerOptions().disableSourceOfProjectReferenceRedirect;
    host.getSourceFile = (name, format) => {
      const script = info.project.projectService.getScriptInfo(name);
      const snapshot = script?.isScriptOpen() ? script.getSnapshot() : undefined;
      const text = snapshot ? snapshot.getText(0, snapshot.getLength()) : host.readFile(name);
      if (text === undefined) return undefined;
      if (extraFiles.get(name)?.text !== text) extraFiles.set(name, ts.createSourceFile(name, text, format));
      return extraFiles.get(name);
    };
    return host;
  }

  /** The next keystroke ends a compile between two questions. The files that it had read by then are kept. */
  function cancellable(compiler: Compiler): Compiler {
    const token = info.languageServiceHost.getCancellationToken?.();
    let lookedAt = performance.now();
    const checked =
      <Answer>(ask: (node: TypeScript.Node) => Answer) =>
      (node: TypeScript.Node) => {
        if (performance.now() - lookedAt > cancellationInterval) {
          if (token?.isCancellationRequested()) throw new ts.OperationCanceledException();
          lookedAt = performance.now();
        }
        return ask(node);
      };
    return { ...compiler, symbolAt: checked(compiler.symbolAt), typeAt: checked(compiler.typeAt) };
  }

  function find(program: TypeScript.Program): readonly Finding[] {
    const { compilation } = compileProgram(program as EmittingProgram, hostFor(program), cancellable);
    if (!compilation) return [];
    const isShown = (span: Span | undefined) => span && program.getSourceFile(span.file)?.isDeclarationFile === false;
    const contexts = compilation.model.contexts.map(({ span }) => span);
    // A fault inside a library is shown where the chain reaches the user's code.
    return compilation.diagnostics.flatMap((diagnostic) => {
      const at = [diagnostic.span, ...diagnostic.notes.map(({ span }) => span), ...contexts].find(isShown);
      return at ? [{ diagnostic, at }] : [];
    });
  }

  return (program: TypeScript.Program): readonly Finding[] => {
    // A change to options that TypeScript does not know gives no new program.
    const options = JSON.stringify(writtenOptions(program as EmittingProgram));
    const last = known.get(program);
    if (last?.options === options) return last.findings;
    let findings: readonly Finding[];
    try {
      findings = find(program);
    } catch (error) {
      if (error instanceof ts.OperationCanceledException) throw error;
      // A bug of ours must not take TypeScript's own diagnostics away.
      info.project.projectService.logger.info(`prewire: ${error instanceof Error ? error.stack : String(error)}`);
      findings = [];
    }
    known.set(program, { options, findings });
    return findings;
  };
}
