import { mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { threadId } from 'node:worker_threads';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import { isFile } from '../files.js';

export interface OutputFile {
  readonly path: string;
  readonly text: string;
}

/** Writes each file beside its place and moves it there once all are written, so that none is ever half there. */
export function writeAll(files: readonly OutputFile[]): Diagnostic[] {
  const staged = new Map<string, string>();
  let current = '';
  try {
    for (const { path: named, text } of files) {
      current = named;
      // Through a link, and not over it.
      const path = isFile(named) ? realpathSync(named) : named;
      mkdirSync(dirname(path), { recursive: true });
      const existing = statSync(path, { throwIfNoEntry: false });
      if (existing && !existing.isFile())
        throw new Error(`it is ${existing.isDirectory() ? 'a folder' : 'no plain file'}`);
      const temporary = `${path}.${process.pid}-${threadId}.tmp`;
      staged.set(path, temporary);
      writeFileSync(temporary, text, { mode: existing?.mode ?? (text.startsWith('#!') ? 0o777 : 0o666) });
    }
    for (const [path, temporary] of staged) renameSync(temporary, (current = path));
    return [];
  } catch (error) {
    for (const temporary of staged.values()) if (isFile(temporary)) rmSync(temporary);
    return [report('not-written', undefined, { file: relative('.', current), reason: (error as Error).message })];
  }
}
