import type { Target } from '../../cache/backend.js';
import type { Key } from '../../cache/keys/keys.js';

const LIMIT = 10_000;

/** The evictions of one cache that have not reached Redis. Past a limit they become one eviction of everything. */
export class Backlog {
  readonly #keys = new Set<Key>();
  readonly #tags = new Set<string>();
  #all = false;

  get isEmpty(): boolean {
    return !this.#all && this.#keys.size + this.#tags.size === 0;
  }

  add(target: Target): void {
    if (this.#all) return;
    if (target.kind === 'key') this.#keys.add(target.key);
    else if (target.kind === 'tags') for (const tag of target.tags) this.#tags.add(tag);
    if (target.kind !== 'all' && this.#keys.size + this.#tags.size <= LIMIT) return;
    this.take();
    this.#all = true;
  }

  /** Empties it. */
  take(): Target[] {
    const targets: Target[] = [
      ...(this.#all ? [{ kind: 'all' } as const] : []),
      ...Array.from(this.#keys, (key) => ({ kind: 'key', key }) as const),
      ...Array.from(this.#tags, (tag) => ({ kind: 'tags', tags: [tag] }) as const),
    ];
    this.#keys.clear();
    this.#tags.clear();
    this.#all = false;
    return targets;
  }
}
