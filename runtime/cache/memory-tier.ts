import { LRUCache } from 'lru-cache';
import type { Backend, Target } from './backend.js';
import type { Key } from './keys.js';
import type { CacheEntry } from './manager.js';

/** A bounded set of entries in memory. It has no timers: an expired entry goes when it is read, or for room. */
export class MemoryTier<Entry extends CacheEntry = CacheEntry> implements Backend {
  readonly near: LRUCache<Key, Entry>;
  readonly #tagged = new Map<string, Set<Key>>();

  constructor(name: string, max = 10_000, overflowed: () => void) {
    if (!Number.isSafeInteger(max) || max < 1) {
      throw new TypeError(`The max of cache '${name}' is ${String(max)}. Give a whole number of entries, 1 or more.`);
    }
    this.near = new LRUCache({
      // Not `max`, which would allocate room for every entry of every cache at start.
      maxSize: max,
      sizeCalculation: () => 1,
      dispose: (entry, key, reason) => {
        if (reason === 'evict') overflowed();
        for (const tag of entry.tags) {
          const keys = this.#tagged.get(tag);
          if (keys?.delete(key) && keys.size === 0) this.#tagged.delete(tag);
        }
      },
    });
  }

  get(key: Key): Entry | undefined {
    const entry = this.near.get(key);
    if (entry?.expiresAt === undefined || entry.expiresAt > Date.now()) return entry;
    this.near.delete(key);
    return undefined;
  }

  set(key: Key, entry: Entry): void {
    this.near.set(key, entry);
    for (const tag of entry.tags) this.#tagged.set(tag, (this.#tagged.get(tag) ?? new Set<Key>()).add(key));
  }

  remove(target: Target): void {
    if (target.kind === 'all') this.near.clear();
    else if (target.kind === 'key') this.near.delete(target.key);
    else for (const tag of target.tags) for (const key of this.#tagged.get(tag) ?? []) this.near.delete(key);
  }
}
