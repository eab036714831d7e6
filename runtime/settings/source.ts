/**
 * A value as it was written. Scalars stay text until the declared type is known, so `007` and `no` lose nothing.
 * Children are made on demand: YAML aliases and objects given in code can form cycles.
 */
export type Written = {
  /** The line, or the variable's name. */
  readonly at?: number | string;
} & (
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'null' }
  | { readonly kind: 'list'; items(): readonly Written[] }
  | { readonly kind: 'group'; entries(): readonly (readonly [name: string, value: Written])[] }
  /** A value that cannot be taken as written. It fails a start only if a bean asks for it. */
  | { readonly kind: 'doubt'; readonly cause: string }
);

/** One place to look for settings. */
export interface Source {
  readonly name: string;
  /** Every value that the source has for a key. More than one means that it is set twice. */
  find(key: string): readonly Written[];
}

/** The variables that may hold a key, the usual one first: `DB_POOL_SIZE`, `DB_POOLSIZE` and `db.poolSize`. */
export function variableNames(key: string): string[] {
  const spell = (text: string) => (text.match(/[\p{L}\p{N}_]+/gu) ?? []).join('_').toUpperCase();
  return [...new Set([spell(key.replace(/([a-z\d])([A-Z])/g, '$1_$2')), spell(key.replaceAll('-', '')), key])];
}

export function environmentSource(env: Readonly<Record<string, unknown>>): Source {
  return {
    name: 'the environment',
    find: (key) =>
      variableNames(key).flatMap((at) =>
        Object.hasOwn(env, at) && env[at] !== undefined ? [{ ...fromValue(env[at]), at }] : [],
      ),
  };
}

/** A source in which `db.port` is nested, dotted, or any mix of the two. */
export function treeSource(name: string, root: Written): Source {
  const relaxed = (text: string) => text.toLowerCase().replace(/[\s_-]/g, '');
  return {
    name,
    find(key) {
      const path = key.replace(/\[(\d+)]/g, '.$1');
      const exact = descend(root, path, (text) => text);
      return exact.length > 0 ? exact : descend(root, relaxed(path), relaxed);
    },
  };
}

function descend(value: Written, path: string, spell: (name: string) => string): Written[] {
  if (value.kind === 'doubt') return [value];
  // YAML reads an indented `port:5432` as the text of its parent.
  if (value.kind === 'text' && /^[\w.-]+(?=:(?!\/\/)|\s*=)/.exec(value.text)?.[0] === path) {
    return [{ kind: 'doubt', cause: 'needs a colon and a plain space after its name', at: value.at }];
  }
  const entries = value.kind === 'group' ? value.entries() : value.kind === 'list' ? Object.entries(value.items()) : [];
  return entries.flatMap(([written, child]) => {
    const name = spell(written);
    if (name === path) return [child];
    return path.startsWith(`${name}.`) ? descend(child, path.slice(name.length + 1), spell) : [];
  });
}

/** A value that was given in code. */
export function fromValue(value: unknown): Written {
  if (value === null || value === undefined) return { kind: 'null' };
  if (Array.isArray(value)) return { kind: 'list', items: () => Array.from(value, fromValue) };
  if (typeof value === 'function') return { kind: 'doubt', cause: 'is a function; give its result' };
  if (typeof value !== 'object') return { kind: 'text', text: String(value) };
  if (value instanceof Promise) return { kind: 'doubt', cause: 'is a promise; await it first' };
  return {
    kind: 'group',
    entries: () =>
      (value instanceof Map ? [...value] : Object.entries(value))
        .filter(([, child]) => child !== undefined)
        .map(([name, child]) => [String(name), fromValue(child)]),
  };
}
