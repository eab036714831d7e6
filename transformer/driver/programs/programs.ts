import { resolve } from 'node:path';
import type TypeScript from 'typescript';
import type { Host, Program, SourceFile, Ts } from '../typescript-internals.js';

/** The path by which the model knows a file: `tsc -p .` names files relative to the working directory. */
export function absolutePath(program: TypeScript.Program, file: string): string {
  return resolve(program.getCurrentDirectory(), file).replaceAll('\\', '/');
}

export function projectFolder(program: TypeScript.Program): string {
  const { configFilePath } = program.getCompilerOptions();
  return absolutePath(program, typeof configFilePath === 'string' ? `${configFilePath}/..` : '.');
}

export function emitsDeclarations(options: TypeScript.CompilerOptions): boolean {
  return options.declaration === true || options.composite === true;
}

/** A copy that keeps `configFile`, which is not enumerable and which gives option errors their place. */
export function withOptions(options: TypeScript.CompilerOptions, more: TypeScript.CompilerOptions) {
  const copy: TypeScript.CompilerOptions = { ...options, ...more };
  return Object.defineProperty(copy, 'configFile', { value: options.configFile, enumerable: false, writable: true });
}

/** A host that hands out the files which `program` has parsed already. */
export function sharingFiles(program: TypeScript.Program, host: Host): Host {
  const getSourceFile: Host['getSourceFile'] = (name, ...rest) => {
    const known: SourceFile | undefined = program.getSourceFile(name);
    return known?.redirectInfo?.unredirected ?? known ?? host.getSourceFile(name, ...rest);
  };
  // Inherited, not copied: a watch swaps its host's methods as it goes.
  return Object.assign(Object.create(host) as Host, { getSourceFile });
}

/** The same program with more root files. */
export function withRoots(ts: Ts, program: TypeScript.Program, host: Host, roots: readonly string[]): Program {
  return (ts.originalCreateProgram ?? ts.createProgram)({
    rootNames: [...program.getRootFileNames(), ...roots],
    options: program.getCompilerOptions(),
    projectReferences: program.getProjectReferences(),
    configFileParsingDiagnostics: program.getConfigFileParsingDiagnostics(),
    host: sharingFiles(program, host),
  }) as Program;
}
