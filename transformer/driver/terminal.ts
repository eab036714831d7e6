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

/** Diagnostics as text for a tool that prints it its own way. */
export function plainText(diagnostics: readonly Diagnostic[]): string {
  return render(diagnostics, { cwd: process.cwd(), color: false }).trimEnd();
}

export function buildError(diagnostics: readonly Diagnostic[]): Error {
  return plainError(plainText(diagnostics));
}

/** An error whose stack is left out, since the fault is in the user's project and not where it was thrown. */
export function plainError(message: string): Error {
  return Object.assign(new Error(message), { stack: `Error: ${message}`, hideStack: true });
}

/** Makes a function that prints, on standard error, each diagnostic that it has not been given before. */
export function printingOnce(): (diagnostics: readonly Diagnostic[]) => void {
  const shown = new Set<string>();
  return (diagnostics) => {
    for (const diagnostic of diagnostics) {
      const key = JSON.stringify([diagnostic.span, diagnostic.message]);
      if (!shown.has(key)) process.stderr.write(forTerminal([diagnostic]));
      shown.add(key);
    }
  };
}
