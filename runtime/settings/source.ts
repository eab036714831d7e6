/**
 * A value as it was written. Scalars stay text until the declared type is known, so `007` and `no` lose nothing.
 * Children are made on demand: YAML aliases and objects given in code can form cycles.
 */
export type Written = {
  /** The line, or the variable's name. */
  readonly at?: number | string;
  /** Set on what `find` gives, where it stands under another spelling than the key's own. */
  readonly respelt?: boolean;
} & (
  | {
      readonly kind: 'text';
      readonly text: string;
      /** A doubt that only the other settings can settle, such as whether `${db.host}` means one of them. */
      doubt?(sources: readonly Source[]): string | undefined;
    }
  | { readonly kind: 'null' }
  | { readonly kind: 'list'; readonly items: () => readonly Written[] }
  | { readonly kind: 'group'; readonly entries: () => readonly (readonly [name: string, value: Written])[] }
  /** A value that cannot be taken as written. It fails a start only if a bean asks for it. */
  | { readonly kind: 'doubt'; readonly cause: string }
);

/** A `cause` completes a sentence that begins with the key. It never holds the value, which may be a secret. */
export type Converted = { readonly value: unknown } | { readonly cause: string };

/** One place to look for settings. */
export interface Source {
  readonly name: string;
  /** Whether it is a flat list of variables, as the environment and a `.env` file are. */
  readonly isFlat?: boolean;
  /** Every value that the source has for a key, in any spelling. More than one means that it is set twice. */
  find(key: string): readonly Written[];
  /** The numbers that follow a key in the source's names: `0` for `APP_HOSTS_0` and for `app.hosts[0].name`. */
  numbersAfter(key: string): readonly string[];
}

/** A value that was given in code. */
export function fromValue(value: unknown): Written {
  if (value === null || value === undefined) return { kind: 'null' };
  if (Array.isArray(value)) return { kind: 'list', items: () => Array.from(value, fromValue) };
  if (typeof value === 'function') return { kind: 'doubt', cause: 'is a function; give its result' };
  if (typeof value !== 'object') return { kind: 'text', text: String(value) };
  if (value instanceof URL) return { kind: 'text', text: value.href };
  if (value instanceof Promise) return { kind: 'doubt', cause: 'is a promise; await it first' };
  return {
    kind: 'group',
    entries: () =>
      (value instanceof Map ? [...value] : Object.entries(value))
        .filter(([, child]) => child !== undefined)
        .map(([name, child]) => [String(name), fromValue(child)]),
  };
}
