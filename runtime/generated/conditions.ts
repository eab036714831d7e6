import type { ContextOptions } from '../context.js';
import type { Wanted } from '../settings/resolve.js';
import { readSettings } from './settings.js';
import type { Plan, Run } from './start.js';

/** A setting that decides which beans exist, with the values that the program names. */
interface Switch extends Wanted {
  readonly values: readonly string[];
}

/** Whether a setting has one of some values. `null` stands for any that the program does not name, and for none. */
type Is = (key: string, ...values: (string | null)[]) => boolean;

/** A plan, and the values that it was made for. */
type Alternative = readonly [
  choices: readonly (readonly [key: string, value: string | null])[],
  plan: (run: Run, options: ContextOptions | undefined, is: Is) => Promise<void>,
];

/** Reads the settings that decide which beans exist, and runs the plan that they choose. */
export function bySettings(switches: readonly Switch[], alternatives: readonly Alternative[]): Plan {
  return async (run, options) => {
    const read = await readSettings(
      options,
      switches.map((each) => ({ ...each, optional: true })),
    );
    const chosen = new Map(switches.map((each, index) => [each.key, namedValue(each, read[index])]));
    const is: Is = (key, ...values) => values.includes(chosen.get(key)!);
    const [, plan] = alternatives.find(([choices]) => choices.every(([key, value]) => is(key, value)))!;
    return plan(run, options, is);
  };
}

/** As in a setting whose type is a union of literals, case and surrounding spaces do not matter. */
function namedValue({ values, fallback = '' }: Switch, value: unknown): string | null {
  const text = String(value ?? '').trim() || fallback.trim();
  return (
    values.find((each) => each === text) ?? values.find((each) => each.toLowerCase() === text.toLowerCase()) ?? null
  );
}

/** `readSettings`, where the sites of beans that do not exist are `false`. */
export async function readNeededSettings(
  options: ContextOptions | undefined,
  sites: readonly (Wanted | false)[],
): Promise<unknown[]> {
  const values = (
    await readSettings(
      options,
      sites.filter((site) => site !== false),
    )
  ).values();
  return sites.map((site) => site && values.next().value);
}
