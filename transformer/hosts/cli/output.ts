import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { hasErrors } from '../../diagnostics/report.js';
import { forTerminal } from '../../driver/terminal.js';

/** Prints diagnostics on standard error, and returns whether the command may go on. */
export function show(diagnostics: readonly Diagnostic[]): boolean {
  if (diagnostics.length > 0) process.stderr.write(forTerminal(diagnostics));
  return !hasErrors(diagnostics);
}

/** `No errors.`, `2 errors, 1 warning.` and the like. */
export function tally(diagnostics: readonly Diagnostic[]): string {
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  const warnings = diagnostics.length - errors;
  const count = (number: number, noun: string) => `${number || 'No'} ${noun}${number === 1 ? '' : 's'}`;
  return `${count(errors, 'error')}${warnings > 0 ? `, ${count(warnings, 'warning')}` : ''}.`;
}
