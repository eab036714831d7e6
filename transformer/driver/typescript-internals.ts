import type TypeScript from 'typescript';

/**
 * What we use of TypeScript beyond its published types. The tests run all of it on 5.9 and 6, the last versions that
 * ts-patch can load.
 */
export type Ts = typeof TypeScript & {
  sourceFileMayBeEmitted(file: TypeScript.SourceFile, program: Program): boolean;
  getDeclarationEmitOutputFilePath(file: string, program: Program): string;
  /** Added by ts-patch: makes a program without running any plugin. */
  originalCreateProgram?: typeof TypeScript.createProgram;
};

/** `false` and `undefined` mean everything, and `true` declarations. */
export type EmitOnly = boolean | undefined | (typeof emitOnly)[keyof typeof emitOnly];

export const emitOnly = { javaScript: 0, declarations: 1, signature: 2 } as const;

export type Emit = (
  file?: TypeScript.SourceFile,
  write?: TypeScript.WriteFileCallback,
  cancellation?: TypeScript.CancellationToken,
  only?: EmitOnly,
  transformers?: TypeScript.CustomTransformers,
  /** Set where an incremental build only wants the declarations' text, to compare. */
  forceDeclarations?: boolean,
  skipBuildInfo?: boolean,
) => TypeScript.EmitResult;

export interface Program extends TypeScript.Program {
  emit: Emit;
  /** Added by ts-patch: what its own `emit` calls. */
  originalEmit?: Emit;
  writeFile: TypeScript.WriteFileCallback;
  /** An incremental build asks for these on every run, whereas it stores the checker's. */
  getProgramDiagnostics(file: TypeScript.SourceFile): readonly TypeScript.Diagnostic[];
  getResolvedModule(
    file: TypeScript.SourceFile,
    name: string,
    mode: TypeScript.ResolutionMode,
  ): TypeScript.ResolvedModuleWithFailedLookupLocations | undefined;
}

export interface SourceFile extends TypeScript.SourceFile {
  /** Set in incremental builds, which process a file again when this differs, and by a language service. */
  version?: string;
  /** Set by a language service. */
  scriptSnapshot?: unknown;
  /** Set on a file of a package's second copy, for which the first copy's stands in. */
  redirectInfo?: { unredirected: TypeScript.SourceFile };
}

export interface Host extends TypeScript.CompilerHost {
  /** In `tsc --watch`: schedules a new program. */
  onInvalidatedResolution?(): void;
  useSourceOfProjectReferenceRedirect?(): boolean;
}

export interface WriteData extends TypeScript.WriteFileCallbackData {
  /** Where the `sourceMappingURL` comment starts. What comes before it is a declaration file's signature. */
  sourceMapUrlPos?: number;
}
