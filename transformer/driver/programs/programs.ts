import type TypeScript from 'typescript';
import { absolute } from '../files.js';
import { redirectedFrom, type EmittingProgram, type Ts, type WatchingHost } from '../typescript-internals.js';

/** The path by which the model knows a file: `tsc -p .` names files relative to the working directory. */
export function absolutePath(program: TypeScript.Program, file: string): string {
  return absolute(program.getCurrentDirectory(), file);
}

export function projectFolder(program: TypeScript.Program): string {
  const { configFilePath } = program.getCompilerOptions();
  return absolutePath(program, typeof configFilePath === 'string' ? `${configFilePath}/..` : '.');
}

export function emitsDeclarations(options: { readonly declaration?: unknown; readonly composite?: unknown }): boolean {
  return options.declaration === true || options.composite === true;
}

/** A host that hands out the files which `program` has parsed already. */
export function sharingFiles(program: TypeScript.Program, host: WatchingHost): WatchingHost {
  const getSourceFile: WatchingHost['getSourceFile'] = (name, ...rest) => {
    const known = program.getSourceFile(name);
    return known ? (redirectedFrom(known) ?? known) : host.getSourceFile(name, ...rest);
  };
  // Inherited, not copied: a watch swaps its host's methods as it goes.
  return Object.assign(Object.create(host) as WatchingHost, { getSourceFile });
}

/** The same program with more root files. */
export function withRoots(
  ts: Ts,
  program: TypeScript.Program,
  host: WatchingHost,
  roots: readonly string[],
): EmittingProgram {
  return (ts.originalCreateProgram ?? ts.createProgram)({
    rootNames: [...program.getRootFileNames(), ...roots],
    options: program.getCompilerOptions(),
    projectReferences: program.getProjectReferences(),
    configFileParsingDiagnostics: program.getConfigFileParsingDiagnostics(),
    host: sharingFiles(program, host),
  }) as EmittingProgram;
}

/** What `noEmitOnError` looks at. Type errors are sought in all files, or in those that `isChecked`. */
export function errorsOf(
  program: EmittingProgram,
  isChecked?: (file: string) => boolean,
): readonly TypeScript.Diagnostic[] {
  const syntax = program.getSyntacticDiagnostics();
  if (syntax.length > 0) return syntax;
  const setUp = [...program.getOptionsDiagnostics(), ...program.getGlobalDiagnostics()];
  if (setUp.length > 0) return setUp;
  const files = isChecked ? program.getSourceFiles().filter(({ fileName }) => isChecked(fileName)) : [undefined];
  const types = files.flatMap((file) => program.getSemanticDiagnostics(file));
  return types.length > 0 || !emitsDeclarations(program.getCompilerOptions())
    ? types
    : program.getDeclarationDiagnostics();
}
