import type { Key } from '../keys/keys.js';

/** The pause after a failed refresh, in milliseconds. It doubles with each further failure. */
const PAUSE = { first: 250, longest: 60_000 };
const MOST_KEYS = 10_000;

/** The entries of one method whose refreshes have failed, each with the time before which it is not tried again. */
export class Pauses {
  /** The one that failed longest ago comes first. */
  readonly #paused = new Map<Key, { readonly length: number; readonly since: number }>();

  has(key: Key): boolean {
    const pause = this.#paused.get(key);
    // A clock that is set back must not prolong it.
    return pause !== undefined && Math.abs(Date.now() - pause.since) < pause.length;
  }

  failed(key: Key): void {
    const last = this.#paused.get(key)?.length;
    this.#paused.delete(key);
    this.#paused.set(key, { length: last ? Math.min(last * 2, PAUSE.longest) : PAUSE.first, since: Date.now() });
    if (this.#paused.size > MOST_KEYS) this.#paused.delete(this.#paused.keys().next().value!);
  }

  succeeded(key: Key): void {
    if (this.#paused.size > 0) this.#paused.delete(key);
  }
}
