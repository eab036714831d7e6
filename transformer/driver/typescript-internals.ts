/**
 * All that Prewire uses of TypeScript beyond its published types. The tests run it on 5.9 and 6, the last versions that
 * ts-patch can load, and `moduleFactsOf` on 7 too.
 */
import { createRequire } from 'node:module';
import type TypeScript from 'typescript';

export type Ts = typeof TypeScript & {
  readonly TypeReferenceSerializationKind: Record<ReferenceKind, number> & Record<number, ReferenceKind>;
  /** The list of the codes for which an editor asks for fixes has no published way in. */
  readonly codefix?: { registerCodeFix?(fix: object): void };
  sourceFileMayBeEmitted(file: TypeScript.SourceFile, program: EmittingProgram): boolean;
  getDeclarationEmitOutputFilePath(file: string, program: EmittingProgram): string;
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

export interface EmittingProgram extends TypeScript.Program {
  emit: Emit;
  /** Added by ts-patch: what its own `emit` calls. */
  originalEmit?: Emit;
  writeFile: TypeScript.WriteFileCallback;
  /** What an incremental build calls to record its state. */
  emitBuildInfo(): TypeScript.EmitResult;
  /** An incremental build asks for these on every run, whereas it stores the checker's. */
  getProgramDiagnostics(file: TypeScript.SourceFile): readonly TypeScript.Diagnostic[];
  getResolvedModule(
    file: TypeScript.SourceFile,
    name: string,
    mode: TypeScript.ResolutionMode,
  ): TypeScript.ResolvedModuleWithFailedLookupLocations | undefined;
}

export interface VersionedFile extends TypeScript.SourceFile {
  /** Set in incremental builds, which process a file again when this differs, and by a language service. */
  version?: string;
}

export interface WatchingHost extends TypeScript.CompilerHost {
  /** In `tsc --watch`: schedules a new program. */
  onInvalidatedResolution?(): void;
  useSourceOfProjectReferenceRedirect?(): boolean;
}

export interface WriteData extends TypeScript.WriteFileCallbackData {
  /** Where the `sourceMappingURL` comment starts. What comes before it is a declaration file's signature. */
  sourceMapUrlPos?: number;
}

/** The members of TypeScript's `TypeReferenceSerializationKind`. */
export type ReferenceKind =
  | 'Unknown'
  | 'TypeWithConstructSignatureAndValue'
  | 'VoidNullableOrNeverType'
  | 'NumberLikeType'
  | 'BigIntLikeType'
  | 'StringLikeType'
  | 'BooleanType'
  | 'ArrayLikeType'
  | 'ESSymbolType'
  | 'Promise'
  | 'TypeWithCallSignature'
  | 'ObjectType';

/** What the emitter asks in order to write `design:` metadata. */
export interface MetadataResolver {
  getTypeReferenceSerializationKind(name: TypeScript.EntityName, scope: TypeScript.Node): number;
  isReferencedAliasDeclaration(node: TypeScript.Node): boolean;
}

/** Prewire's own TypeScript 6. It takes long to load, so it is loaded only where it is needed. */
export function loadTypeScript(): Ts {
  return createRequire(import.meta.url)('typescript') as Ts;
}

/** The resolver of a whole program, or of the file that a transformer is given. */
export function emitResolverOf(owner: TypeScript.TypeChecker | TypeScript.TransformationContext): MetadataResolver {
  type Owner = { getEmitResolver(file: undefined, cancellation: undefined, skipDiagnostics: true): MetadataResolver };
  return (owner as unknown as Owner).getEmitResolver(undefined, undefined, true);
}

/** Whether an import, or one of the re-exports behind it, says `type`. */
export function saysType(checker: TypeScript.TypeChecker, alias: TypeScript.Symbol): boolean {
  type Checker = { getTypeOnlyAliasDeclaration(symbol: TypeScript.Symbol): TypeScript.Node | undefined };
  return (checker as unknown as Checker).getTypeOnlyAliasDeclaration(alias) !== undefined;
}

/** What tells an error from `any`, `true` from `false`, and `this` from other type parameters. */
export function marksOfType(type: TypeScript.Type): { readonly intrinsicName?: string; readonly isThisType?: boolean } {
  return type as object;
}

/** What every supported compiler records on a file. */
export function moduleFactsOf(file: TypeScript.SourceFile): {
  readonly imports: readonly TypeScript.StringLiteralLike[];
  readonly moduleAugmentations: readonly TypeScript.Node[];
  readonly externalModuleIndicator?: unknown;
} {
  return file as never;
}

/** For a file of a package's second copy, for which the first copy's stands in: the file as it was parsed. */
export function redirectedFrom(file: TypeScript.SourceFile): TypeScript.SourceFile | undefined {
  return (file as { redirectInfo?: { unredirected: TypeScript.SourceFile } }).redirectInfo?.unredirected;
}

/** Whether a language service has parsed the file, as under ts-loader or in an editor. */
export function isServed(file: TypeScript.SourceFile): boolean {
  return (file as { scriptSnapshot?: unknown }).scriptSnapshot !== undefined;
}

/** A copy that keeps `configFile`, which is not enumerable and which gives option errors their place. */
export function withOptions(options: TypeScript.CompilerOptions, more: TypeScript.CompilerOptions) {
  const copy: TypeScript.CompilerOptions = { ...options, ...more };
  return Object.defineProperty(copy, 'configFile', { value: options.configFile, enumerable: false, writable: true });
}
