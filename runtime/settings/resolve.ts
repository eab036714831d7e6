import { candidatesFor, claimsOf, isServiceLink, type Claims } from './candidates.js';
import { convert, type SettingType } from './convert.js';
import type { Source, Written } from './source.js';
import { variableNames } from './variables.js';

/** What one site asks for. */
export interface Wanted {
  readonly key: string;
  readonly type: SettingType;
  /** The text after the first colon of `'db.port:5432'`. */
  readonly fallback?: string;
  readonly optional?: boolean;
}

interface Fault {
  readonly text: string;
  /** The key, where the fault is that no source has it. */
  readonly missing?: string;
}

/** `isSet` says that a source had something for it, as opposed to a default or an optional's `undefined`. */
interface Outcome {
  readonly value?: unknown;
  readonly faults: readonly Fault[];
  readonly isSet: boolean;
}

interface Search {
  /** Where to look, which for an item of a list is one source. */
  readonly sources: readonly Source[];
  readonly all: readonly Source[];
  readonly claims: Claims;
}

/** The value for each site, from the first source that has it. Throws one error for all faults, the given ones first. */
export function resolveSettings(
  sources: readonly Source[],
  wanted: readonly Wanted[],
  fileFaults: readonly string[] = [],
): unknown[] {
  const faults = new Set(fileFaults);
  const unknown = new Set<string>();
  const search = { sources, all: sources, claims: claimsOf(wanted) };
  const values = wanted.map((site) => {
    const outcome = resolve(search, site);
    for (const { text, missing } of outcome.faults) {
      // The key may well be in the file that could not be read.
      if (missing && fileFaults.length > 0) unknown.add(`'${missing}'`);
      else faults.add(text);
    }
    return outcome.value;
  });
  if (faults.size === 0) return values;
  const headline = `The context cannot start: its settings have ${faults.size} fault${faults.size > 1 ? 's' : ''}.`;
  const rest = unknown.size > 0 ? `\nMissing from the sources that could be read: ${[...unknown].join(', ')}.` : '';
  throw Object.assign(new Error([headline, ...faults].join('\n  - ') + rest), { name: 'SettingsError' });
}

function resolve(search: Search, site: Wanted): Outcome {
  const { key, type, fallback, optional } = site;
  if (type.kind === 'group') {
    const fields = type.fields.map((field) => resolve(search, { ...field, key: `${key}.${field.name}` }));
    const misshapen = search.sources.flatMap((source) => notTakenApart(source, key, 'group'));
    const isSet = misshapen.length > 0 || fields.some((field) => field.isSet);
    if (!isSet && optional) return { faults: [], isSet };
    // An absent field is left out, so that the object can be spread over defaults.
    const entries = fields.flatMap(({ value }, at) => (value === undefined ? [] : [[type.fields[at]!.name, value]]));
    const faults = misshapen.length > 0 ? misshapen : fields.flatMap((field) => field.faults);
    return { value: Object.fromEntries(entries), faults, isSet };
  }

  const defaults: Source = {
    name: 'its default',
    find: () => (fallback === undefined ? [] : [{ kind: 'text', text: fallback }]),
    numbersAfter: () => [],
  };
  const sources = [...search.sources, defaults];
  let blank: string | undefined;
  for (const source of sources) {
    const found = candidatesFor(source, key, type, search.claims);
    const link = found.find((written) => isServiceLink(written, key, type, sources));
    if (link) {
      return failure(
        `'${key}' in ${place(source, [link])} is the address that Kubernetes or a Docker link sets for a service of ` +
          'that name; set the variable yourself, or give the pod enableServiceLinks: false',
      );
    }
    const outcome = fromSource(search, source, site, found);
    if (outcome) return outcome;
    if (found.length > 0) blank ??= place(source, found);
  }
  if (optional) return { faults: [], isSet: false };
  if (blank) return { faults: [{ text: `'${key}' in ${blank} is empty; give it a value` }], isSet: false };
  const places = search.sources.map(({ name }) => name).join(', ');
  const why = search.sources === search.all ? '' : ', since a list comes whole from one source';
  const variable = variableNames(holdsGroups(type) ? `${key}.0` : key)[0] + (holdsGroups(type) ? '_...' : '');
  const text = `'${key}' is missing: set it, or the variable ${variable} (looked in ${places}${why})`;
  return { faults: [{ text, missing: key }], isSet: false };
}

/** What one source makes of a key; nothing where it leaves the key unset or blank. */
function fromSource(
  search: Search,
  source: Source,
  { key, type }: Wanted,
  found: readonly Written[],
): Outcome | undefined {
  const isList = found.some(({ kind }) => kind === 'list');
  if (holdsGroups(type)) {
    const faults = notTakenApart(source, key, 'list');
    if (faults.length > 0) return { faults, isSet: true };
    return fromNumbered(search, source, key, type) ?? (isList ? { value: [], faults, isSet: true } : undefined);
  }
  const numbered = isList ? undefined : fromNumbered(search, source, key, type);
  if (numbered?.faults.length) return numbered;
  const whole = numbered ? found.filter((each) => each.kind !== 'group' && !isBlank(each)) : found;

  // Deployment tools write `PORT=` for a variable that has no value. Only a string or a list can be empty on purpose.
  const takesBlank =
    type.kind === 'string' || type.kind === 'list' || (type.kind === 'choice' && type.values.includes(''));
  const given = whole.filter((written) => written.kind !== 'null' && (takesBlank || !isBlank(written)));
  if (given.length === 0) return numbered;
  const values = numbered ? [numbered.value] : [];
  for (const written of given) {
    const result = convert(written, type, search.all);
    if ('cause' in result) return failure(`'${key}' in ${place(source, [written])} ${result.cause}`);
    values.push(result.value);
  }
  if (given.length === whole.length && values.every((value) => same(value, values[0]))) {
    return { value: values[0], faults: [], isSet: true };
  }
  const how = numbered ? 'both whole and item by item' : 'more than once';
  return failure(`'${key}' in ${place(source, whole)} is set ${how}, to different values; keep one`);
}

/** A list that is written item by item: `APP_HOSTS_0`, or `app.hosts[0]`. */
function fromNumbered(search: Search, source: Source, key: string, type: SettingType): Outcome | undefined {
  if (type.kind !== 'list') return undefined;
  const items = new Map<string, Outcome>();
  for (const number of source.numbersAfter(key)) {
    const item = { key: `${key}.${number}`, type: type.element };
    if (source.isFlat && source.find(item.key).length > 0 && source.find(item.key).every(isBlank)) continue;
    const outcome = resolve({ ...search, sources: [source] }, item);
    if (outcome.isSet || (holdsGroups(type) && !source.isFlat)) items.set(number, outcome);
  }
  if (items.size === 0) return undefined;
  const ordered = Array.from({ length: items.size }, (_, number) => items.get(String(number)));
  const gap = ordered.indexOf(undefined);
  if (gap >= 0)
    return failure(
      `'${key}' in ${source.name} has numbered items, but no item ${gap}; number them from 0, without gaps`,
    );
  return { value: ordered.map((item) => item!.value), faults: ordered.flatMap((item) => item!.faults), isSet: true };
}

/** The faults of one piece of text, or the wrong kind of collection, where a group or a list of groups belongs. */
function notTakenApart(source: Source, key: string, kind: 'group' | 'list'): Fault[] {
  return source.find(key).flatMap((written) => {
    if (written.kind === kind || isBlank(written)) return [];
    if (written.kind === 'group' && source.numbersAfter(key).length > 0) return [];
    // `MAIL` and `USER` are the system's, and say nothing of the groups `mail` and `user`.
    if (source.isFlat && !(written.kind === 'text' && /^\s*[[{]/.test(written.text))) return [];
    const help = source.isFlat
      ? `give each field a variable that starts with ${variableNames(key)[0]}_${kind === 'list' ? '0_' : ''}`
      : `write its ${kind === 'list' ? 'items' : 'fields'} below it`;
    const cause = written.kind === 'doubt' ? written.cause : `is not a ${kind} of settings; ${help}`;
    return { text: `'${key}' in ${place(source, [written])} ${cause}` };
  });
}

function holdsGroups(type: SettingType): boolean {
  return type.kind === 'list' && type.element.kind === 'group';
}

function isBlank(written: Written): boolean {
  return written.kind === 'null' || (written.kind === 'text' && !written.text.trim());
}

function failure(text: string): Outcome {
  return { faults: [{ text }], isSet: true };
}

function same(a: unknown, b: unknown): boolean {
  if (!Array.isArray(a) || !Array.isArray(b)) return a instanceof URL ? a.href === String(b) : a === b;
  return a.length === b.length && a.every((item, position) => same(item, b[position]));
}

function place(source: Source, found: readonly Written[]): string {
  const spots = found.flatMap(({ at }) => (typeof at === 'number' ? `line ${at}` : (at ?? [])));
  return spots.length > 0 ? `${source.name} (${spots.join(', ')})` : source.name;
}
