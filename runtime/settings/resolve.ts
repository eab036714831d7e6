import { convert, type SettingType } from './convert.js';
import { variableNames, type Source, type Written } from './source.js';

/** What one site asks for. */
export interface Wanted {
  readonly key: string;
  readonly type: SettingType;
  /** The text after the first colon of `'db.port:5432'`. */
  readonly fallback?: string;
  readonly optional?: boolean;
}

type Outcome = { readonly value: unknown } | { readonly fault: string; readonly missing?: true };

/** The value for each site, from the first source that has it. Throws one error for all faults, the given ones first. */
export function resolveSettings(
  sources: readonly Source[],
  wanted: readonly Wanted[],
  fileFaults: readonly string[] = [],
): unknown[] {
  const faults = new Set(fileFaults);
  const unknown = new Set<string>();
  const values = wanted.map((site) => {
    const outcome = resolve(sources, site);
    if ('value' in outcome) return outcome.value;
    // The key may well be in the file that could not be read.
    if (outcome.missing && fileFaults.length > 0) unknown.add(`'${site.key}'`);
    else faults.add(outcome.fault);
    return undefined;
  });
  if (faults.size === 0) return values;
  const headline = `The context cannot start: its settings have ${faults.size} fault${faults.size > 1 ? 's' : ''}.`;
  const rest = unknown.size > 0 ? `\nMissing from the sources that could be read: ${[...unknown].join(', ')}.` : '';
  throw Object.assign(new Error([headline, ...faults].join('\n  - ') + rest), { name: 'SettingsError' });
}

function resolve(sources: readonly Source[], { key, type, fallback, optional }: Wanted): Outcome {
  // Deployment tools write `PORT=` for a variable that has no value. Only a string or a list can be empty on purpose.
  const takesBlank =
    type.kind === 'string' || type.kind === 'list' || (type.kind === 'choice' && type.values.includes(''));
  const isBlank = (value: Written) =>
    value.kind === 'null' || (!takesBlank && value.kind === 'text' && !value.text.trim());
  const defaults: Source = {
    name: 'its default',
    find: () => (fallback === undefined ? [] : [{ kind: 'text', text: fallback }]),
  };

  let blank: string | undefined;
  for (const source of [...sources, defaults]) {
    const found = source.find(key);
    if (found.length === 0) continue;
    if (found.every(isBlank)) {
      blank ??= place(source, found);
      continue;
    }
    const values: unknown[] = [];
    for (const written of found) {
      const result = convert(isBlank(written) ? { kind: 'null' } : written, type);
      if ('value' in result) values.push(result.value);
      else if (!isBlank(written)) return { fault: `'${key}' in ${place(source, [written])} ${result.cause}` };
    }
    if (values.length === found.length && values.every((value) => same(value, values[0]))) return { value: values[0] };
    return { fault: `'${key}' in ${place(source, found)} is set more than once, to different values; keep one` };
  }
  if (optional) return { value: undefined };
  if (blank) return { fault: `'${key}' in ${blank} is empty; give it a value` };
  const places = sources.map(({ name }) => name).join(', ');
  return {
    missing: true,
    fault: `'${key}' is missing: set it, or the variable ${variableNames(key)[0]} (looked in ${places})`,
  };
}

function same(a: unknown, b: unknown): boolean {
  if (!Array.isArray(a) || !Array.isArray(b)) return a === b;
  return a.length === b.length && a.every((item, position) => same(item, b[position]));
}

function place(source: Source, found: readonly Written[]): string {
  const spots = found.flatMap(({ at }) => (typeof at === 'number' ? `line ${at}` : (at ?? [])));
  return spots.length > 0 ? `${source.name} (${spots.join(', ')})` : source.name;
}
