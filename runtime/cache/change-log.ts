import type { Target } from './backend.js';
import type { Key } from './keys/keys.js';

/** How many keys and tags one generation of a log names. */
const GENERATION = 10_000;

interface Generation {
  readonly keys: Map<Key, number>;
  readonly tags: Map<string, number>;
  latest: number;
}

/**
 * When the entries of one cache were last put or evicted, by a clock that starts at 1. It is bounded: what it has
 * forgotten counts as a change to every entry.
 */
export class ChangeLog {
  #everything = 0;
  #recent = generation();
  #older = generation();

  record(target: Target, time: number): void {
    const recent = this.#recent;
    recent.latest = time;
    if (target.kind === 'all') this.#everything = time;
    else if (target.kind === 'key') recent.keys.set(target.key, time);
    else for (const tag of target.tags) recent.tags.set(tag, time);
    if (recent.keys.size + recent.tags.size < GENERATION) return;
    this.#everything = Math.max(this.#everything, this.#older.latest);
    [this.#older, this.#recent] = [recent, generation()];
  }

  /** Whether the entry with this key and these tags was changed at `time` or later. */
  changedSince(time: number, key: Key, tags: readonly string[]): boolean {
    const names = (changes: Generation): boolean =>
      (changes.keys.get(key) ?? 0) >= time || tags.some((tag) => (changes.tags.get(tag) ?? 0) >= time);
    return this.#everything >= time || names(this.#recent) || names(this.#older);
  }
}

function generation(): Generation {
  return { keys: new Map(), tags: new Map(), latest: 0 };
}
