import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { fromTypeScript } from '../../driver/compilers/typescript-errors.js';
import { statOf } from '../../driver/files.js';

/** Writes each file beside its place before any takes its place, so that a full disk leaves earlier output whole. */
export function writeAll(files: ReadonlyMap<string, string>): readonly Diagnostic[] {
  const staged = new Map<string, string>();
  let current = '';
  try {
    for (const [file, text] of files) {
      current = file;
      if (statOf(file)?.isDirectory()) throw new Error('it is a folder');
      mkdirSync(dirname(file), { recursive: true });
      staged.set(file, `${file}.${process.pid}.tmp`);
      writeFileSync(staged.get(file)!, text);
    }
    for (const [file, temporary] of staged) renameSync(temporary, (current = file));
    return [];
  } catch (error) {
    for (const temporary of staged.values()) if (statOf(temporary)) rmSync(temporary);
    const lines = [`Could not write file '${current}': ${error instanceof Error ? error.message : String(error)}.`];
    const help = ['make that place writable, or choose another "outDir"'];
    return fromTypeScript([{ code: 5033, lines, span: undefined, related: [] }]).map((one) => ({ ...one, help }));
  }
}
