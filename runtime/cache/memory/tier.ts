import { LRUCache } from 'lru-cache';
import type { Backend, Target } from '../backend.js';
import type { Key } from '../keys/keys.js';
import type { CacheEntry, CacheOptions } from '../manager.js';
import { Expiries, type Expiring } from './expiries.js';

/** How much a memory tier may hold. */
export type Bounds = Pick<CacheOptions, 'max' | 'maxSize' | 'sizeOf'>;

/** The most expired entries that one write removes, unless it needs their room. It bounds the pause. */
const SWEEP = 256;

interface Held<Entry> extends Expiring {
  readonly key: Key;
  readonly entry: Entry;
  readonly size: number;
  /** The number of its latest read, or 0 if `#order` has heard of all its reads. */
  lastRead: number;
}

/**
 * A bounded set of entries in memory. It has no timers: an expired entry goes when it is read, or another is written.
 *
 * The order of use matters only when something is added. So a read just notes its number, which is half the cost of
 * moving the entry in a list, and the next change replays the reads. The outcome is exactly least-recently-used.
 */
export class MemoryTier<Entry extends CacheEntry = CacheEntry> implements Backend {
  readonly #held = new Map<Key, Held<Entry>>();
  readonly #order: LRUCache<Key, Held<Entry>>;
  readonly #tagged = new Map<string, Set<Key>>();
  readonly #read: Held<Entry>[] = [];
  readonly #expiries = new Expiries<Held<Entry>>();
  readonly #name: string;
  readonly #maxSize: number;
  readonly #sizeOf: Bounds['sizeOf'];
  #reads = 0;
  #size = 0;

  constructor(name: string, { max = 10_000, maxSize, sizeOf }: Bounds, overflowed: () => void) {
    if (!Number.isSafeInteger(max) || max < 1) {
      throw new TypeError(`The max of cache '${name}' is ${String(max)}. Give a whole number of entries, 1 or more.`);
    }
    if (maxSize !== undefined && !(typeof maxSize === 'number' && maxSize > 0)) {
      throw new TypeError(`The maxSize of cache '${name}' is ${String(maxSize)}. Give a number above 0.`);
    }
    if (maxSize !== undefined && typeof sizeOf !== 'function') {
      throw new TypeError(`Cache '${name}' has a maxSize but no sizeOf. Add one, such as (text) => text.length.`);
    }
    this.#name = name;
    this.#maxSize = maxSize ?? Infinity;
    this.#sizeOf = maxSize === undefined ? undefined : sizeOf;
    this.#order = new LRUCache({
      // Not `max`, which would allocate room for every entry of every cache at start.
      maxSize: max,
      sizeCalculation: () => 1,
      dispose: (held, key, reason) => {
        if (reason === 'evict') overflowed();
        this.#held.delete(key);
        // Sizes may be fractions, whose errors must not add up for ever.
        this.#size = this.#held.size === 0 ? 0 : this.#size - held.size;
        if (held.place >= 0) this.#expiries.delete(held);
        for (const tag of held.entry.tags) {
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
    const size = this.#sizeOf ? this.#measure(key, entry.value) : 0;
    if (size > this.#maxSize) return;
    if (this.#expiries.first) this.#dropExpired(size);
    while (this.#size + size > this.#maxSize) this.#order.pop();
    const held = { key, entry, size, expiresAt: entry.expiresAt ?? 0, place: -1, lastRead: 0 };
    this.#order.set(key, held);
    this.#held.set(key, held);
    this.#size += size;
    if (entry.expiresAt !== undefined) this.#expiries.add(held);
    for (const tag of entry.tags) this.#tagged.set(tag, (this.#tagged.get(tag) ?? new Set<Key>()).add(key));
  }

  remove(target: Target): void {
    // Otherwise the list of reads would keep the removed values alive.
    this.#replayReads();
    if (target.kind === 'all') this.#order.clear();
    else if (target.kind === 'key') this.#order.delete(target.key);
    else for (const tag of target.tags) for (const key of this.#tagged.get(tag) ?? []) this.#order.delete(key);
  }

  /** The key's old entry goes first: it is out of date, whether or not the new one can be kept. */
  #measure(key: Key, value: unknown): number {
    this.#order.delete(key);
    const size: unknown = this.#sizeOf!(value);
    if (typeof size === 'number' && size >= 0) return size;
    throw new TypeError(`The sizeOf of cache '${this.#name}' gave ${String(size)}. It must give a number, 0 or more.`);
  }

  #dropExpired(needed: number): void {
    const now = Date.now();
    for (let dropped = 0, first; (first = this.#expiries.first) && first.expiresAt <= now; dropped++) {
      if (dropped >= SWEEP && this.#size + needed <= this.#maxSize) return;
      this.#order.delete(first.key);
    }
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
