import type { ContextOptions } from '../context.js';
import { fail } from './start.js';

/**
 * The objects of `beans` or `replace`. The plan knows only the properties of the option's type, each with whether it may
 * be `undefined` or `null`. Any other would go unused.
 */
export function handed(
  options: ContextOptions | undefined,
  option: 'beans' | 'replace',
  planned: readonly (readonly [name: string, mayLack: boolean])[],
): Readonly<Record<string, unknown>> {
  const given = (options?.[option] ?? {}) as Record<string, unknown>;
  const unseen = Object.keys(given).find((key) => !planned.some(([name]) => name === key));
  if (unseen !== undefined) {
    fail(
      `createContext was given '${unseen}' in ${option}, but the type of its options does not show that to the build. ` +
        `Write ${option} at the call, with each property named`,
    );
  }
  const lacking = planned.find(([name, mayLack]) => !mayLack && (given[name] ?? undefined) === undefined);
  if (lacking) fail(`createContext was given nothing as '${lacking[0]}' in ${option}, though its type says otherwise`);
  return given;
}
