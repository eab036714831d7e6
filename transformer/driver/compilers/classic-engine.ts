import { dirname } from 'node:path';
import type TypeScript from 'typescript';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Span } from '../../model/types.js';
import type { Compiler } from '../../read/compiler.js';
import { classicCompiler } from './classic.js';
import type { Engine, Options, Snapshot } from './engine.js';
import { importsFirst } from './import-order.js';
import { describeClassic } from './references.js';
import { concernsChecking, fromTypeScript } from './typescript-errors.js';

/** Parsed files that programs may share, also across projects. One is reused only while its text is the same. */
export type ParsedFiles = Map<string, TypeScript.SourceFile>;

/** Whose defaults a `tsconfig.json` counts on: those of version 5, those of 6 and 7, or nobody knows. */
export type Dialect = 'old' | 'current' | 'unknown';

/** Options that only TypeScript 7 knows. None changes what a program means. */
const laterOptions =
  /^"(checkers|builders|singleThreaded|quiet|pprofDir|deduplicatePackages|disableDynamicImportExtensionRewriting)"$/;

/** Loads programs with TypeScript 6. */
export function classicEngine(ts: typeof TypeScript, dialect: Dialect, parsed: ParsedFiles): Engine {
  const convert = (diagnostics: readonly TypeScript.Diagnostic[]) =>
    classicErrors(ts, diagnostics.filter(concernsChecking));

  function load(
    roots: readonly string[],
    options: TypeScript.CompilerOptions,
    before?: { readonly program: TypeScript.Program; readonly edited: ReadonlySet<string> },
  ): Snapshot {
    const host = ts.createCompilerHost(options);
    const settings = ts.createDocumentRegistry().getKeyForCompilationSettings({ ...options, pathsBasePath: undefined });
    host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
    host.getCurrentDirectory = () => dirname(options['configFilePath'] as string);
    host.getSourceFile = (file, how) => {
      const key = `${settings} ${typeof how === 'object' ? how.impliedNodeFormat : ''} ${file}`;
      const known = parsed.get(key);
      if (known && before && !before.edited.has(file) && before.program.getSourceFile(file) === known) return known;
      const text = host.readFile(file);
      if (text === undefined) return undefined;
      if (known?.text !== text) parsed.set(key, ts.createSourceFile(file, text, how));
      return parsed.get(key);
    };
    const create = (rootNames: readonly string[]) =>
      ts.createProgram({ rootNames, options, host, oldProgram: before?.program });
    try {
      return snapshotOf(create(roots), roots);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      const ordered = importsFirst(ts, roots, options, host);
      // Later edits keep the order, unless it makes roots of files that only an import brings in.
      return snapshotOf(create(ordered), ordered.length === roots.length ? ordered : roots);
    } finally {
      // The program keeps its host, whose closures would keep every earlier program alive.
      before = undefined;
    }
  }

  // Apart from `load`, so that no closure in here keeps the previous program alive.
  function snapshotOf(program: TypeScript.Program, roots: readonly string[]): Snapshot {
    const each = (files: readonly string[], ask: (file: TypeScript.SourceFile) => readonly TypeScript.Diagnostic[]) =>
      convert(files.flatMap((file) => ask(program.getSourceFile(file)!)));
    let compiler: Compiler | undefined;
    return {
      get compiler() {
        return (compiler ??= classicCompiler(ts, program));
      },
      files: program
        .getSourceFiles()
        .filter((file) => !program.isSourceFileDefaultLibrary(file))
        .map((file) => file.fileName),
      syntaxErrors: (files) => each(files, (file) => program.getSyntacticDiagnostics(file)),
      typeErrors: (files) => each(files, (file) => program.getSemanticDiagnostics(file)),
      programErrors: () => convert([...program.getOptionsDiagnostics(), ...program.getGlobalDiagnostics()]),
      describe: (references) => references.map((reference) => describeClassic(ts, program, reference)),
      update: (edited) => load(roots, program.getCompilerOptions(), { program, edited: new Set(edited) }),
      dispose() {},
    };
  }

  return {
    parseConfig(file) {
      const readFile = (path: string) => withKnownTargets(ts.sys.readFile(path));
      const source = ts.readJsonConfigFile(file, readFile);
      const config = ts.parseJsonSourceFileConfigFileContent(source, { ...ts.sys, readFile }, dirname(file), {}, file);
      const errors = ts
        .getConfigFileParsingDiagnostics(config)
        .filter(
          ({ file: at, start = 0, length = 0 }) => !laterOptions.test(at?.text.slice(start, start + length) ?? ''),
        );
      return {
        fileNames: config.fileNames,
        options: { ...defaultsOf(ts, dialect, config.options), ...config.options, ignoreDeprecations: '6.0' },
        references: config.projectReferences?.map(({ path }) => path) ?? [],
        errors: convert(errors),
      };
    },
    load: (roots, options) => load(roots, options as TypeScript.CompilerOptions),
    close() {},
  };
}

/** Editions of JavaScript that TypeScript 6 has no name for are part of its `esnext`. Positions stay as they are. */
function withKnownTargets(config: string | undefined): string | undefined {
  return config?.replace(/"es20(2[6-9]|[3-9]\d)(\.\w+)?"/gi, (name) => '"esnext"'.padEnd(name.length));
}

/** Undoes those of TypeScript 6's new defaults that could refuse a program written for an earlier version. */
function defaultsOf(ts: typeof TypeScript, dialect: Dialect, options: TypeScript.CompilerOptions): Options {
  if (dialect === 'current') return {};
  const lenient = { strict: false, types: ['*'], noUncheckedSideEffectImports: false };
  if (dialect === 'unknown') return lenient;
  const esModuleInterop = options.esModuleInterop ?? (options.module ?? 0) >= ts.ModuleKind.Node16;
  const fields = options.target === undefined ? { useDefineForClassFields: false } : {};
  return { ...lenient, ...fields, esModuleInterop, allowSyntheticDefaultImports: true };
}

/** The errors among the diagnostics of TypeScript 5.9 or 6, in Prewire's form. */
export function classicErrors(ts: typeof TypeScript, diagnostics: readonly TypeScript.Diagnostic[]): Diagnostic[] {
  return fromTypeScript(
    diagnostics
      .filter(({ category }) => category === ts.DiagnosticCategory.Error)
      .map((diagnostic) => ({
        code: diagnostic.code,
        lines: linesOf(diagnostic.messageText),
        span: spanOf(diagnostic),
        related: (diagnostic.relatedInformation ?? []).map((related) => ({
          text: linesOf(related.messageText)[0]!,
          span: spanOf(related),
        })),
      })),
  );
}

function linesOf(message: string | TypeScript.DiagnosticMessageChain): string[] {
  return typeof message === 'string' ? [message] : [message.messageText, ...(message.next ?? []).flatMap(linesOf)];
}

function spanOf({ file, start, length = 0 }: TypeScript.DiagnosticRelatedInformation): Span | undefined {
  if (!file || start === undefined) return undefined;
  const { line, character } = file.getLineAndCharacterOfPosition(start);
  return { file: file.fileName, start, end: start + length, line: line + 1, column: character + 1 };
}
