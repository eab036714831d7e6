import type { Awaitable } from './awaitable.js';
import type { Duration, Hint } from './duration.js';

/**
 * The bean that supplies caches by name. `memoryCaches` and `redisCaches` make one; a manager of your own makes its
 * caches with `createCache`, or takes them from other managers.
 */
export interface CacheManager {
  /** The cache of that name: the same object every time. Throws if there can be none. */
  getCache(name: string): Cache;
  /** The names of the caches that exist so far. */
  getCacheNames(): Iterable<string>;
  /** Called when the context closes. */
  close?(): Awaitable<void>;
}

declare const made: unique symbol;

/**
 * One cache, as application code sees it. Keys compare by value, as those of cached methods do: pass the method's one
 * argument, an array of its several arguments, or nothing where it has none.
 */
export interface Cache {
  /** Only `createCache` and Prewire's managers make a cache. To keep entries elsewhere, write a `CacheStore`. */
  readonly [made]: true;
  readonly name: string;
  /** The entry's value while it is fresh, else `undefined`. */
  get<T = unknown>(key?: unknown): Awaitable<T | undefined>;
  /** Whether there is a fresh entry, which may well hold `undefined`. */
  has(key?: unknown): Awaitable<boolean>;
  /** Writes an entry. It wins over a load under way. */
  put(key: unknown, value: unknown, options?: { ttl?: Duration; tags?: string | readonly string[] }): Awaitable<void>;
  /** Removes an entry. It wins over a load under way. */
  evict(key?: unknown): Awaitable<void>;
  /** Removes every entry that has any of the tags. */
  evictTags(tags: string | readonly string[]): Awaitable<void>;
  /** Removes every entry. */
  clear(): Awaitable<void>;
  /** The counters as they stand now. */
  stats(): CacheStats;
}

/** What has happened to one cache in this process. Reading an entry from code is neither a hit nor a miss. */
export interface CacheStats {
  /** Look-ups that found a value to return. */
  readonly hits: number;
  /** Look-ups that found none, also those that then shared another call's load. */
  readonly misses: number;
  /** Runs of a method to fill an entry, in the background too. */
  readonly loads: number;
  /** Writes by `@CachePut` and `put`. */
  readonly puts: number;
  /** Evictions asked for: one for a key, a list of tags or the whole cache. */
  readonly evictions: number;
  /** Entries dropped from memory to stay within `max` or `maxSize`. */
  readonly overflows: number;
  /** Failed loads, and failed reads and writes of the store. */
  readonly errors: number;
}

/** A value with what the cache knows about it. A store gives back all the fields that it was given. */
export interface CacheEntry {
  readonly value: unknown;
  readonly tags: readonly string[];
  /** When the value stops being fresh, as `Date.now()` counts. */
  readonly staleAt?: number | undefined;
  /** When the store may drop the entry. It need not: the cache checks. */
  readonly expiresAt?: number | undefined;
  /** A fingerprint of the value's type. A method whose result has another type takes the entry for a miss. */
  readonly type?: string | undefined;
  /** Set where a method that only sometimes returns a promise did so. */
  readonly promised?: boolean | undefined;
}

/** Where one cache keeps its entries. Any method may return a promise; such a store serves async methods only. */
export interface CacheStore {
  get(key: string): Awaitable<CacheEntry | undefined>;
  set(key: string, entry: CacheEntry): unknown;
  delete(key: string): unknown;
  clear(): unknown;
  /** Removes the entries that have any of the tags. Without it, an eviction by tag clears the whole store. */
  deleteTagged?(tags: readonly string[]): unknown;
}

/** The settings of one cache. */
export interface CacheOptions {
  /** The most entries to keep in memory, 10,000 by default. The least recently used go first. */
  readonly max?: number | undefined;
  /** How long an entry is fresh, unless its annotation says otherwise. */
  readonly ttl?: Duration | Hint<'add a unit, as in 100ms, 30s or 5m'> | undefined;
  /** A load that takes longer is reported and given up, unless its annotation says otherwise. `'1m'` by default. */
  readonly loadTimeout?: Duration | Hint<'add a unit, as in 100ms, 30s or 5m'> | undefined;
  /** What callers get: the entry's own value (`'shared'`, the default), that value deeply frozen, or a copy each. */
  readonly results?: 'shared' | 'frozen' | 'copied' | undefined;
  /** The most that the sizes of the entries in memory may add up to. It needs `sizeOf`. */
  readonly maxSize?: number | undefined;
  /** The size of a value, in the unit of `maxSize`. */
  readonly sizeOf?: ((value: any) => number) | undefined;
}

/** What `memoryCaches` takes, and `redisCaches` too. */
export interface CacheManagerOptions<Options = CacheOptions> {
  /** Settings by cache name. Without `defaults`, these are the only caches. */
  readonly caches?: Readonly<Record<string, Options>> | undefined;
  /** Settings for every cache, where `caches` does not give its own. */
  readonly defaults?: Options | undefined;
  /** With `false`, every call runs its method. Evictions still reach a store that others may read. */
  readonly enabled?: boolean | undefined;
  /** Told of failures that no caller sees, such as that of a background refresh. By default they go to the console. */
  readonly onError?: ((error: Error) => void) | undefined;
}

/** A bean that makes keys for the annotations that name it in `keyGenerator`. */
export interface KeyGenerator {
  /** Gives any value that could be a key; it is compared by value. */
  generate(bean: object, method: string, args: readonly unknown[]): unknown;
}
