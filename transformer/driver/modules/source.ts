import remapping from '@jridgewell/remapping';
import type { EditedFile } from '../../compilation.js';
import { spelled } from '../../model/paths.js';
import { packageType, readText } from '../files.js';
import type { Build, CompilerOptions } from '../project/project.js';
import { readMetadataTypes, type MetadataTypes } from './metadata-types.js';
import { markTypeExports } from './type-exports.js';

export type SourceMap = ReturnType<EditedFile['map']>;

/** All that is needed to turn one file into JavaScript. Plain data, so that it can be sent to another process. */
export interface Source {
  readonly file: string;
  /** TypeScript, with Prewire's edits. */
  readonly code: string;
  /** To the user's text. Absent where Prewire has made no edits. */
  readonly map?: SourceMap;
  readonly options: CompilerOptions;
  /** Present where the file's decorators are to get `design:` metadata. */
  readonly metadataTypes?: MetadataTypes;
  /** Whether it is CommonJS, and runs code above one of its imports. */
  readonly importsLate?: boolean;
}

export function optionsOf(build: Build): CompilerOptions {
  return build.tsconfig?.compilerOptions ?? {};
}

/** A file of a build that has no errors. `text` stands in for the file on disk where there are no edits. */
export function sourceOf(build: Build, file: string, text?: string): Source {
  const path = build.spellingOf(file) ?? spelled(file);
  const known = build.files.has(path);
  const edited = known ? build.compilation?.edit(path) : undefined;
  const options = optionsOf(build);
  let code = edited?.code ?? text ?? readText(file) ?? '';
  const compiler = known ? build.compilerOf(path) : undefined;
  if (compiler && !options.isolatedModules && !options.verbatimModuleSyntax) {
    code = markTypeExports(code, path, compiler);
  }
  const { importsLate, awaits } = build.compilation?.model.modules?.get(path) ?? {};
  return {
    file,
    code,
    map: edited?.map(),
    options,
    metadataTypes: known ? metadataTypesOf(build, path) : emitsMetadata(options) && code.includes('@') ? {} : undefined,
    importsLate: importsLate && !awaits && !code.includes('import.meta') && isCommonJs({ file, options }),
  };
}

/** For a file of the program. Nothing where it gets no metadata. */
export function metadataTypesOf(build: Build, path: string): MetadataTypes | undefined {
  if (!emitsMetadata(optionsOf(build)) || !build.compilation?.model.modules?.get(path)?.classes.decorated)
    return undefined;
  return readMetadataTypes(build.compilerOf(path)!, path, (references) => build.describe(path, references));
}

function emitsMetadata({ experimentalDecorators, emitDecoratorMetadata }: CompilerOptions): boolean {
  return Boolean(experimentalDecorators && emitDecoratorMetadata);
}

/** Whether `tsc` would write a file as CommonJS. */
export function isCommonJs({ file, options }: Pick<Source, 'file' | 'options'>): boolean {
  if (/\.[cm]ts$/.test(file)) return file.endsWith('.cts');
  return /^(?:commonjs|node)/i.test(String(options.module)) && packageType(file) !== 'module';
}

/** The code, followed by its source map as a comment. */
export function withInlineMap(code: string, map: object): string {
  const data = Buffer.from(JSON.stringify(map)).toString('base64');
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${data}\n`;
}

/** Leads a map of `source.code` on to the user's text. */
export function chain(json: string, source: Source): SourceMap {
  const map = source.map ? remapping([json, source.map], () => null) : (JSON.parse(json) as SourceMap);
  return {
    version: 3,
    sources: [spelled(source.file)],
    sourcesContent: source.map?.sourcesContent ?? [source.code],
    names: [...map.names],
    mappings: map.mappings as string,
  };
}
