import type { EditedFile } from '../../compilation.js';
import { packageType, readText } from '../files.js';
import type { CompilerOptions } from '../project/project.js';
import type { MetadataTypes } from './metadata-types.js';

export type SourceMap = ReturnType<EditedFile['map']>;

/** All that is needed to turn one file into JavaScript. Plain data, so that it can be sent to another process. */
export interface ModuleSource {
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

export function emitsMetadata({ experimentalDecorators, emitDecoratorMetadata }: CompilerOptions): boolean {
  return Boolean(experimentalDecorators && emitDecoratorMetadata);
}

/** A file that is no part of the program, such as an installed package's. */
export function plainSource(file: string, options: CompilerOptions, code = readText(file) ?? ''): ModuleSource {
  return { file, code, options, metadataTypes: emitsMetadata(options) && code.includes('@') ? {} : undefined };
}

/** Whether `tsc` would write a file as CommonJS. */
export function isCommonJs({ file, options }: Pick<ModuleSource, 'file' | 'options'>): boolean {
  if (/\.[cm]ts$/.test(file)) return file.endsWith('.cts');
  return /^(?:commonjs|node)/i.test(String(options.module)) && packageType(file) !== 'module';
}
