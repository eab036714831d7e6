import type { Message, TransformFailure } from 'esbuild';
import { SourceMap, type SourceMapPayload, type SourceMapping } from 'node:module';
import { resolve } from 'node:path';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import { spelled } from '../../model/paths.js';
import type { Span } from '../../model/types.js';
import { isFile } from '../files.js';
import type { ModuleSource } from './source.js';

export function isEsbuildFailure(error: unknown): error is TransformFailure {
  return error instanceof Error && 'errors' in error && Array.isArray(error.errors) && 'warnings' in error;
}

/** One of esbuild's errors as a diagnostic, placed in the user's text and not in the edited one that esbuild saw. */
export function fromEsbuild({ text, location }: Message, sourceOf: (file: string) => ModuleSource): Diagnostic {
  const span = location && isFile(location.file) ? spanOf(location, sourceOf) : undefined;
  return report('not-bundled', span, { reason: text, unresolved: text.startsWith('Could not resolve') });
}

function spanOf(location: NonNullable<Message['location']>, sourceOf: (file: string) => ModuleSource): Span {
  const file = resolve(location.file);
  const { code, map } = sourceOf(file);
  let line = location.line - 1;
  // esbuild counts bytes.
  let column = Buffer.from(location.lineText).subarray(0, location.column).toString().length;
  if (map) {
    const found: Partial<SourceMapping> = new SourceMap(map as SourceMapPayload).findEntry(line, column);
    line = found.originalLine ?? 0;
    column = found.originalColumn ?? 0;
  }
  const linesBefore = (map?.sourcesContent[0] ?? code).split('\n', line);
  const start = linesBefore.reduce((sum, text) => sum + text.length + 1, column);
  return { file: spelled(file), start, end: start + location.length, line: line + 1, column: column + 1 };
}
