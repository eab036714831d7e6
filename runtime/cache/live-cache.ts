import { after, all, isPromise, type Awaitable } from './awaitable.js';
import type { Accepts, Backend, BackendEvents, Target } from './backend.js';
import { toMilliseconds } from './duration.js';
import { Keys, type Key } from './keys.js';
import type { Load } from './load.js';
import type { Cache, CacheEntry, CacheManagerOptions, CacheOptions, CacheStats } from './manager.js';
import { failure, report } from './report.js';

/** The fingerprints of what one annotation writes, and of what it can read. */
export interface ValueType {
  /** One for each member of a union, joined by `|`. */
  readonly writes: string;
  readonly reads: readonly string[];
}

/** A cache as cached methods use it: a backend, with the keys, counters and loads that all its users share. */
export class LiveCache {
  readonly name: string;
  readonly backend: Backend;
  readonly keys = new Keys();
  readonly counts = { hits: 0, misses: 0, loads: 0, puts: 0, evictions: 0, overflows: 0, errors: 0 };
  readonly ttl: number | undefined;
  /** The loads under way, by key. */
  readonly loads = new Map<Key, Load[]>();
  readonly #onError: CacheManagerOptions['onError'];
  /** Writes that an async store has not finished. It may finish them in any order, so later changes wait. */
  readonly #writes = new Map<Key, Promise<unknown>>();
  /** The longest that any reader uses a stale entry. It holds for what puts write too. */
  #grace = 0;
  readonly #readers: ValueType[] = [];

  constructor(
    name: string,
    options: CacheOptions & Pick<CacheManagerOptions, 'onError' | 'enabled'>,
    open: (events: BackendEvents) => Backend,
  ) {
    this.name = name;
    this.ttl = options.ttl === undefined ? undefined : toMilliseconds(options.ttl, `The ttl of cache '${name}'`);
    this.#onError = options.onError;
    this.backend = open({
      overflowed: () => this.counts.overflows++,
      invalidated: (target) => this.#spoil(target),
      failed: (what, cause) => this.failed(what, cause),
    });
  }

  /** The fresh entry, where it is at hand. This is all that a hit costs. */
  hit(key: Key): CacheEntry | undefined {
    const entry = this.backend.atHand(key);
    if (entry === undefined || !isFresh(entry)) return undefined;
    this.counts.hits++;
    return entry;
  }

  addReader(grace: number, type: ValueType | undefined): void {
    this.#grace = Math.max(this.#grace, grace);
    if (type) this.#readers.push(type);
  }

  /** An entry whose life starts now. */
  entry(value: unknown, tags: readonly string[], ttl = this.ttl, type?: string, promised?: boolean): CacheEntry {
    const staleAt = ttl === undefined ? undefined : Date.now() + ttl;
    return {
      value,
      tags,
      staleAt,
      expiresAt: staleAt === undefined ? undefined : staleAt + this.#grace,
      type,
      promised,
    };
  }

  /** Stores what a load found. */
  fill(key: Key, entry: CacheEntry): Awaitable<unknown> {
    const written = after(this.#writes.get(key), () => this.backend.set(key, entry));
    if (!isPromise(written) || this.backend.remote) return written;
    const forget = (): unknown => this.#writes.get(key) === settled && this.#writes.delete(key);
    const settled: Promise<unknown> = written.then(forget, forget);
    this.#writes.set(key, settled);
    return written;
  }

  overwrite(key: Key, entry: CacheEntry): Awaitable<void> {
    this.counts.puts++;
    return this.#change({ kind: 'key', key }, () => this.fill(key, entry));
  }

  remove(target: Target): Awaitable<void> {
    this.counts.evictions++;
    const writes = target.kind === 'key' ? [this.#writes.get(target.key)] : [...this.#writes.values()];
    return this.#change(target, () => after(all(writes), () => this.backend.remove(target)));
  }

  failed(what?: string, cause?: unknown): void {
    this.counts.errors++;
    if (what !== undefined) this.report(what, cause);
  }

  report(what: string, cause: unknown): void {
    report(this.#onError, failure(`Cache '${this.name}': ${what}`, cause));
  }

  /** A call that starts while an async store makes the change can still read the old entry: spoil those as well. */
  #change(target: Target, change: () => unknown): Awaitable<void> {
    this.#spoil(target);
    const changed = change();
    return isPromise(changed) ? changed.then(() => this.#spoil(target, true)) : undefined;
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
    return after(this.#fresh(key), (entry) => entry?.value);
  }

  has(key?: unknown): Awaitable<boolean> {
    return after(this.#fresh(key), (entry) => entry !== undefined);
  }

  put(key: unknown, value: unknown, { ttl, tags = [] }: Parameters<Cache['put']>[2] = {}): Awaitable<void> {
    const life = ttl === undefined ? undefined : toMilliseconds(ttl, `The ttl of a put to cache '${this.name}'`);
    const types = [...new Set(this.#readers.map((reader) => reader.writes))];
    // Code vouches for its own value: it suits whichever of this program's readers has the key.
    const type = types.length === 0 ? undefined : types.join('&');
    return this.overwrite(this.#key(key), this.entry(value, tagList(tags, `cache '${this.name}'`), life, type));
  }

  evict(key?: unknown): Awaitable<void> {
    return this.remove({ kind: 'key', key: this.#key(key) });
  }

  evictTags(tags: string | readonly string[]): Awaitable<void> {
    return this.remove({ kind: 'tags', tags: tagList(tags, `cache '${this.name}'`) });
  }

  clear(): Awaitable<void> {
    return this.remove({ kind: 'all' });
  }

  stats(): CacheStats {
    return { ...this.counts };
  }

  #key(value: unknown): Key {
    return this.keys.of(value, `an entry of '${this.name}'`);
  }

  #fresh(key: unknown): Awaitable<CacheEntry | undefined> {
    const readable = this.#readers.length === 0 ? undefined : accepting(this.#readers.flatMap(({ reads }) => reads));
    return after(this.backend.get(this.#key(key), readable), (entry) => (entry && isFresh(entry) ? entry : undefined));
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
