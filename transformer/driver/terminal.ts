import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { render } from '../diagnostics/render.js';

/** Diagnostics for standard error: in colour on a terminal, unless the environment says otherwise. */
export function forTerminal(diagnostics: readonly Diagnostic[]): string {
  const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
  const color = FORCE_COLOR ? !['0', 'false'].includes(FORCE_COLOR) : !NO_COLOR && TERM !== 'dumb' && isatty(2);
  return render(diagnostics, { cwd: process.cwd(), color });
}

/** Ends a process whose code cannot be loaded. A throw would bury the diagnostics under the loader's stack. */
export function exitWith(diagnostics: readonly Diagnostic[]): never {
  let rest = Buffer.from(forTerminal(diagnostics));
  // `process.exit` drops what a stream has queued, and a full pipe takes only a part at a time.
  while (rest.length > 0) {
    try {
      rest = rest.subarray(writeSync(2, rest));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') break;
    }
  }
  process.exit(1);
}
