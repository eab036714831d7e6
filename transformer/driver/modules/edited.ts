import { readText } from '../files.js';
import type { Build, CompilerOptions } from '../project/project.js';
import { readMetadataTypes, type MetadataTypes } from './metadata-types.js';
import { emitsMetadata, isCommonJs, plainSource, type ModuleSource } from './source.js';
import { markTypeExports } from './type-exports.js';

export function optionsOf(build: Build): CompilerOptions {
  return build.tsconfig?.compilerOptions ?? {};
}

/** A file of a build that has no errors. `text` stands in for the file on disk where there are no edits. */
export function sourceOf(build: Build, file: string, text?: string): ModuleSource {
  const path = build.spellingOf(file);
  const options = optionsOf(build);
  if (!path) return plainSource(file, options, text);
  const edited = build.compilation?.edit(path);
  const written = edited?.code ?? text ?? readText(file) ?? '';
  const isIsolated = options.isolatedModules || options.verbatimModuleSyntax;
  const code = isIsolated ? written : markTypeExports(written, path, build.compilerOf(path)!);
  const { importsLate, awaits } = build.compilation?.model.modules?.get(path) ?? {};
  return {
    file,
    code,
    map: edited?.map(),
    options,
    metadataTypes: metadataTypesOf(build, path),
    importsLate: importsLate && !awaits && !code.includes('import.meta') && isCommonJs({ file, options }),
  };
}

/** For a file of the program. Nothing where it gets no metadata. */
export function metadataTypesOf(build: Build, path: string): MetadataTypes | undefined {
  if (!emitsMetadata(optionsOf(build)) || !build.compilation?.model.modules?.get(path)?.classes.decorated)
    return undefined;
  return readMetadataTypes(build.compilerOf(path)!, path, (references) => build.describe(path, references));
}
