import { after, all, isPromise, type Awaitable } from './awaitable.js';
import type { Accepts, Backend, BackendEvents, Memory, Target } from './backend.js';
import { ChangeLog } from './change-log.js';
import { toMilliseconds, toPositiveMilliseconds } from './duration.js';
import { Keys, type Key } from './keys/keys.js';
import { LoneLoads } from './loads/lone-loads.js';
import { spoilStack, type OnStack } from './loads/stack.js';
import type { Cache, CacheEntry, CacheManagerOptions, CacheOptions, CacheStats } from './manager.js';
import { failure, report } from './report.js';
import { protection, type Protect } from './results.js';
import { currentOf, processTransactions, type TransactionOf, type TransactionsOf } from './transactions.js';

/** The default `loadTimeout`, in milliseconds. */
export const LOAD_TIMEOUT = 60_000;

/** The fingerprints of what one annotation writes, and of what it can read. */
export interface ValueType {
  /** One for each member of a union, joined by `|`. */
  readonly writes: string;
  readonly reads: readonly string[];
}

export type Transaction = TransactionOf<LiveCache>;
export type Transactions = TransactionsOf<LiveCache>;

/** What a change needs of a load that is under way, in order to keep its result out of the cache. */
export interface Spoilable {
  spoiled: boolean;
  readonly claimed: boolean;
  hasTag(cache: LiveCache, tags: readonly string[]): boolean;
  tagsEvicted(tags: readonly string[]): void;
}

/** A cache as cached methods use it: a backend, with the keys, counters and loads that all its users share. */
export class LiveCache {
  readonly name: string;
  readonly backend: Backend;
  /** The backend again, where `hit` has seen all that it holds. */
  readonly memory: Memory | undefined;
  readonly keys: Keys;
  readonly counts = { hits: 0, misses: 0, loads: 0, puts: 0, evictions: 0, overflows: 0, errors: 0 };
  readonly ttl: number | undefined;
  readonly loadTimeout: number;
  readonly isEnabled: boolean;
  readonly protect: Protect | undefined;
  /** The loads under way, by key. */
  readonly loads = new Map<Key, Spoilable[]>();
  /** Those that are not among them yet. */
  readonly lone = new LoneLoads();
  /** The sync load that began last, while it is under way. */
  innermost: OnStack | undefined;
  readonly #onError: CacheManagerOptions['onError'];
  /** Writes that an async store has not finished. It may finish them in any order, so later changes wait. */
  readonly #writes = new Map<Key, Promise<unknown>>();
  /** The longest that any reader uses a stale entry. It holds for what puts write too. */
  #grace = 0;
  readonly #readers: ValueType[] = [];
  readonly #transactions = processTransactions<LiveCache>();
  /** Kept only while a transaction is open. */
  #changes: ChangeLog | undefined;

  constructor(
    name: string,
    options: CacheOptions & Pick<CacheManagerOptions, 'onError' | 'enabled'>,
    open: (events: BackendEvents) => Backend,
  ) {
    this.name = name;
    this.ttl = options.ttl === undefined ? undefined : toMilliseconds(options.ttl, `The ttl of cache '${name}'`);
    const { loadTimeout, enabled = true } = options;
    this.loadTimeout =
      loadTimeout === undefined
        ? LOAD_TIMEOUT
        : toPositiveMilliseconds(loadTimeout, `The loadTimeout of cache '${name}'`);
    if (typeof enabled !== 'boolean') {
      throw new TypeError(
        `The enabled of cache '${name}' is the ${typeof enabled} ${String(enabled)}. Give true or false.`,
      );
    }
    this.isEnabled = enabled;
    this.protect = protection(options.results, name);
    this.#onError = options.onError;
    this.backend = open({
      overflowed: () => this.counts.overflows++,
      invalidated: (target) => this.#announce(target),
      missed: () => this.#record({ kind: 'all' }),
      failed: (what, cause) => this.failed(what, cause),
    });
    this.memory = this.backend.memory;
    this.keys = new Keys(this.backend.shortcuts);
    // Until now, nobody listened for other processes' changes to it.
    if (this.backend.remote) this.#record({ kind: 'all' });
  }

  /** The fresh entry, where it is at hand. This is all that a hit costs. */
  hit(key: Key): Pick<CacheEntry, 'value' | 'promised'> | undefined {
    const entry = this.backend.atHand(key);
    if (entry === undefined) return undefined;
    if (entry.staleAt !== undefined && entry.staleAt <= Date.now()) return this.#stale(key);
    if (this.#transactions.open !== 0 || this.protect !== undefined) return this.#guardedHit(entry);
    this.counts.hits++;
    return entry;
  }

  /** Reading a stale entry drops it if it has expired. */
  #stale(key: Key): undefined {
    if (this.memory) this.backend.get(key, undefined);
  }

  /** Apart from `hit`, which must stay small enough for the engine to inline. */
  #guardedHit(entry: CacheEntry): ReturnType<LiveCache['hit']> {
    if (this.#transaction?.changes) return undefined;
    this.counts.hits++;
    return this.protect ? { value: this.protect(entry.value), promised: entry.promised } : entry;
  }

  addReader(grace: number, type: ValueType | undefined): void {
    this.#grace = Math.max(this.#grace, grace);
    if (type) this.#readers.push(type);
  }

  /** An entry whose life starts now. */
  entry(value: unknown, tags: readonly string[], ttl = this.ttl, type?: string, promised?: boolean): CacheEntry {
    const staleAt = ttl === undefined ? undefined : Date.now() + ttl;
    return {
      value: this.protect ? this.protect(value) : value,
      tags,
      staleAt,
      expiresAt: staleAt === undefined || this.#grace === 0 ? staleAt : staleAt + this.#grace,
      type,
      promised,
    };
  }

  /** `fill` with a new `entry`, for a cache in memory. It reads the clock once for both. */
  fillMemory(
    key: Key,
    value: unknown,
    tags: readonly string[],
    ttl = this.ttl,
    type?: string,
    promised?: boolean,
  ): void {
    const entry = this.entry(value, tags, ttl, type, promised);
    this.memory!.set(key, entry, ttl === undefined ? undefined : entry.staleAt! - ttl);
  }

  /** Stores what a load found. */
  fill(key: Key, entry: CacheEntry): Awaitable<unknown> {
    const earlier = this.#writes.size === 0 ? undefined : this.#writes.get(key);
    const written = earlier ? earlier.then(() => this.backend.set(key, entry)) : this.backend.set(key, entry);
    if (!isPromise(written) || this.backend.remote) return written;
    const forget = (): unknown => this.#writes.get(key) === settled && this.#writes.delete(key);
    const settled: Promise<unknown> = written.then(forget, forget);
    this.#writes.set(key, settled);
    return written;
  }

  overwrite(key: Key, entry: CacheEntry, transaction?: Transaction): Awaitable<void> {
    if (transaction) return transaction.put(this, key, entry);
    this.counts.puts++;
    const target = { kind: 'key', key } as const;
    this.#announce(target);
    return this.memory ? this.memory.set(key, entry) : this.#await(target, this.fill(key, entry));
  }

  remove(target: Target, transaction?: Transaction): Awaitable<void> {
    if (transaction) return transaction.evict(this, target);
    this.counts.evictions++;
    return this.drop(target);
  }

  /** Removes entries without counting that as an eviction. */
  drop(target: Target): Awaitable<void> {
    this.#announce(target);
    return this.memory ? this.memory.remove(target) : this.#await(target, this.#removeAfterWrites(target));
  }

  /** Whether an entry may have been put or evicted since a time of the transactions' clock. One must be open still. */
  changedSince(time: number, key: Key, tags: readonly string[]): boolean {
    return this.#changes?.changedSince(time, key, tags) ?? false;
  }

  failed(what?: string, cause?: unknown): void {
    this.counts.errors++;
    if (what !== undefined) this.report(what, cause);
  }

  report(what: string, cause: unknown): void {
    report(this.#onError, failure(`Cache '${this.name}': ${what}`, cause));
  }

  #removeAfterWrites(target: Target): unknown {
    if (this.#writes.size === 0) return this.backend.remove(target);
    const writes = target.kind === 'key' ? [this.#writes.get(target.key)] : [...this.#writes.values()];
    return after(all(writes), () => this.backend.remove(target));
  }

  /** Tells the transactions and the loads under way of a change. */
  #announce(target: Target): void {
    this.#record(target);
    if (this.innermost) spoilStack(this.innermost, target);
    if (target.kind === 'key') this.lone.promote(target.key);
    else this.lone.promoteAll();
    if (this.loads.size > 0) this.#spoil(target);
  }

  /** A call that starts while an async store makes the change can still read the old entry: spoil those as well. */
  #await(target: Target, changed: unknown): Awaitable<void> {
    return isPromise(changed) ? changed.then(() => this.#spoil(target, true)) : undefined;
  }

  #record(target: Target): void {
    const { open, clock } = this.#transactions;
    if (open === 0) this.#changes = undefined;
    else (this.#changes ??= new ChangeLog()).record(target, clock);
  }

  #spoil(target: Target, onlyLookUps = false): void {
    const loads = target.kind === 'key' ? (this.loads.get(target.key) ?? []) : [...this.loads.values()].flat();
    for (const load of loads) {
      if (onlyLookUps && this.backend.remote && load.claimed) continue;
      // Until its look-up is over, a call may yet return an entry that was written with any tags.
      if (target.kind !== 'tags' || load.hasTag(this, target.tags)) load.spoiled = true;
      else load.tagsEvicted(target.tags);
    }
  }

  get(key?: unknown): Awaitable<unknown> {
    return after(this.#fresh(key), (entry) => (this.protect ? this.protect(entry?.value) : entry?.value));
  }

  has(key?: unknown): Awaitable<boolean> {
    return after(this.#fresh(key), (entry) => entry !== undefined);
  }

  put(key: unknown, value: unknown, { ttl, tags = [] }: Parameters<Cache['put']>[2] = {}): Awaitable<void> {
    if (!this.isEnabled) return this.evict(key);
    const life = ttl === undefined ? undefined : toMilliseconds(ttl, `The ttl of a put to cache '${this.name}'`);
    const types = [...new Set(this.#readers.map((reader) => reader.writes))];
    // Code vouches for its own value: it suits whichever of this program's readers has the key.
    const type = types.length === 0 ? undefined : types.join('&');
    const entry = this.entry(value, tagList(tags, `cache '${this.name}'`), life, type);
    return this.overwrite(this.#key(key), entry, this.#transaction);
  }

  evict(key?: unknown): Awaitable<void> {
    return this.remove({ kind: 'key', key: this.#key(key) }, this.#transaction);
  }

  evictTags(tags: string | readonly string[]): Awaitable<void> {
    return this.remove({ kind: 'tags', tags: tagList(tags, `cache '${this.name}'`) }, this.#transaction);
  }

  clear(): Awaitable<void> {
    return this.remove({ kind: 'all' }, this.#transaction);
  }

  stats(): CacheStats {
    return { ...this.counts };
  }

  get #transaction(): Transaction | undefined {
    return currentOf(this.#transactions);
  }

  #key(value: unknown): Key {
    return this.keys.of(value, `an entry of '${this.name}'`);
  }

  /** Code has no method to run instead, so in a transaction it is given what that has put. */
  #fresh(value: unknown): Awaitable<CacheEntry | undefined> {
    const key = this.#key(value);
    if (!this.isEnabled) return undefined;
    const transaction = this.#transaction;
    const held = transaction?.held(this, key);
    if (held) return isFresh(held) ? held : undefined;
    const readable = this.#readers.length === 0 ? undefined : accepting(this.#readers.flatMap(({ reads }) => reads));
    return after(this.backend.get(key, readable), (entry) =>
      entry && isFresh(entry) && !transaction?.hasChanged(this, key, entry.tags) ? entry : undefined,
    );
  }
}

/** Hides what only cached methods use. */
export function asCache(cache: LiveCache): Cache {
  return cache as unknown as Cache;
}

export function isFresh(entry: CacheEntry): boolean {
  return entry.staleAt === undefined || entry.staleAt > Date.now();
}

/** A fingerprint lists alternatives with `&`, each a union with `|`; every member of one alternative must be known. */
export function accepting(members: readonly string[]): Accepts {
  const known = new Set(members);
  return (type) =>
    type === undefined ||
    known.has(type) ||
    type.split('&').some((union) => union.split('|').every((member) => known.has(member)));
}

export function tagList(tags: unknown, user: string): readonly string[] {
  const list: unknown[] = Array.isArray(tags) ? [...tags] : [tags];
  if (list.every((tag) => typeof tag === 'string')) return list;
  throw new TypeError(`The tags of ${user} must be a string or a list of strings.`);
}
