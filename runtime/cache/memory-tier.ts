import { LRUCache } from 'lru-cache';
import type { Backend, Target } from './backend.js';
import type { Key } from './keys.js';
import type { CacheEntry } from './manager.js';

interface Held<Entry> {
  readonly key: Key;
  readonly entry: Entry;
  /** The number of its latest read, or 0 if `#order` has heard of all its reads. */
  lastRead: number;
}

/**
 * A bounded set of entries in memory. It has no timers: an expired entry goes when it is read, or for room.
 *
 * The order of use matters only when something is added. So a read just notes its number, which is half the cost of
 * moving the entry in a list, and the next change replays the reads. The outcome is exactly least-recently-used.
 */
export class MemoryTier<Entry extends CacheEntry = CacheEntry> implements Backend {
  readonly #held = new Map<Key, Held<Entry>>();
  readonly #order: LRUCache<Key, Held<Entry>>;
  readonly #tagged = new Map<string, Set<Key>>();
  readonly #read: Held<Entry>[] = [];
  #reads = 0;

  constructor(name: string, max = 10_000, overflowed: () => void) {
    if (!Number.isSafeInteger(max) || max < 1) {
      throw new TypeError(`The max of cache '${name}' is ${String(max)}. Give a whole number of entries, 1 or more.`);
    }
    this.#order = new LRUCache({
      // Not `max`, which would allocate room for every entry of every cache at start.
      maxSize: max,
      sizeCalculation: () => 1,
      dispose: ({ entry }, key, reason) => {
        if (reason === 'evict') overflowed();
        this.#held.delete(key);
        for (const tag of entry.tags) {
          const keys = this.#tagged.get(tag);
          if (keys?.delete(key) && keys.size === 0) this.#tagged.delete(tag);
        }
      },
    });
  }

  atHand(key: Key): Entry | undefined {
    const held = this.#held.get(key);
    if (held === undefined) return undefined;
    if (held.lastRead === 0) this.#read.push(held);
    held.lastRead = ++this.#reads;
    return held.entry;
  }

  get(key: Key): Entry | undefined {
    const entry = this.atHand(key);
    if (entry?.expiresAt === undefined || entry.expiresAt > Date.now()) return entry;
    this.remove({ kind: 'key', key });
    return undefined;
  }

  set(key: Key, entry: Entry): void {
    this.#replayReads();
    const held = { key, entry, lastRead: 0 };
    this.#order.set(key, held);
    this.#held.set(key, held);
    for (const tag of entry.tags) this.#tagged.set(tag, (this.#tagged.get(tag) ?? new Set<Key>()).add(key));
  }

  remove(target: Target): void {
    // Otherwise the list of reads would keep the removed values alive.
    this.#replayReads();
    if (target.kind === 'all') this.#order.clear();
    else if (target.kind === 'key') this.#order.delete(target.key);
    else for (const tag of target.tags) for (const key of this.#tagged.get(tag) ?? []) this.#order.delete(key);
  }

  #replayReads(): void {
    if (this.#reads === 0) return;
    for (const held of this.#read.sort((a, b) => a.lastRead - b.lastRead)) {
      this.#order.get(held.key);
      held.lastRead = 0;
    }
    this.#read.length = this.#reads = 0;
  }
}
