import type { Span } from '../model/types.js';
import { advice } from './catalogue/advice.js';
import { caching } from './catalogue/caching.js';
import { hosts } from './catalogue/hosts.js';
import { input } from './catalogue/input.js';
import { libraries } from './catalogue/libraries.js';
import { nest } from './catalogue/nest.js';
import { order } from './catalogue/order.js';
import { projects } from './catalogue/projects.js';
import { settings } from './catalogue/settings.js';
import { wiring } from './catalogue/wiring.js';
import type { Diagnostic, Entry } from './diagnostic.js';

/** Every diagnostic that Prewire can report, by name. Names and codes never change once released. */
export const catalogue = {
  ...input,
  ...settings,
  ...wiring,
  ...order,
  ...caching,
  ...advice,
  ...libraries,
  ...projects,
  ...hosts,
  ...nest,
};

export type DiagnosticName = keyof typeof catalogue;

export type FactsOf<Name extends DiagnosticName> = (typeof catalogue)[Name] extends Entry<infer Facts> ? Facts : never;

/** Makes a diagnostic from its catalogue entry. */
export function report<Name extends DiagnosticName>(
  name: Name,
  span: Span | undefined,
  facts: FactsOf<Name>,
  more: Partial<Pick<Diagnostic, 'notes' | 'severity' | 'fixes'>> = {},
): Diagnostic {
  const { code, severity, message, help } = catalogue[name] as Entry<unknown>;
  return { name, code, severity, message: message(facts), span, notes: [], help: help(facts), ...more };
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some((diagnostic) => diagnostic.severity === 'error');
}
