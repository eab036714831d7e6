import { after, all, isPromise, type Awaitable } from './awaitable.js';
import type { Lease } from './backend.js';
import type { LiveCache } from './live-cache.js';
import type { CacheEntry } from './manager.js';
import type { Slot } from './operation.js';

/** One call of a cached method, as far as reading goes. */
export interface Read {
  readonly bean: object;
  readonly args: unknown[];
  /** Where to look, in order. Never empty. */
  readonly slots: readonly Slot[];
}

/** A look-up and the run of the method that may follow it, known to its caches so that a change can overrule it. */
export class Load {
  readonly read: Read;
  /** Set by an eviction or a put: the result goes to those who wait for it already, and to no one else. */
  spoiled = false;
  /** It has gone past the look-up, and holds the leases that it needs. */
  claimed = false;
  readonly #leases = new Map<Slot, Lease>();
  /** The tags of the entry that the look-up found, which may differ from those that the load would write. */
  #foundTags: readonly string[] | undefined;
  #evictedTags: string[] | undefined;

  constructor(read: Read) {
    this.read = read;
    for (const { cache, key } of read.slots) cache.loads.set(key, [...(cache.loads.get(key) ?? []), this]);
  }

  hasTag(cache: LiveCache, tags: readonly string[]): boolean {
    const own = this.read.slots.flatMap((slot) => (slot.cache === cache ? slot.tags : []));
    return tags.some((tag) => own.includes(tag) || this.#foundTags?.includes(tag));
  }

  /** Hears of an eviction of other tags, which matters if the look-up is yet to bring an entry that has them. */
  tagsEvicted(tags: readonly string[]): void {
    if (!this.#foundTags) (this.#evictedTags ??= []).push(...tags);
  }

  /** Whether it may still turn out to return an entry that has been evicted. */
  get inDoubt(): boolean {
    return this.#evictedTags !== undefined;
  }

  found(tags: readonly string[]): void {
    if (this.#evictedTags?.some((tag) => tags.includes(tag))) this.spoiled = true;
    this.#evictedTags = undefined;
    this.#foundTags = tags;
  }

  /** Takes a lease on each entry that processes share. Gives the first entry instead, if another process loads it. */
  claim(sharedAs: string | undefined): Awaitable<CacheEntry | undefined> {
    if (!this.read.slots.some((slot) => slot.cache.backend.claim)) return undefined;
    return (async () => {
      for (const slot of this.read.slots) {
        const { cache, key, tags, operation } = slot;
        const claim = { key, tags, accepts: operation.accepts, sharedAs: this.#leases.size ? undefined : sharedAs };
        const outcome = await cache.backend.claim?.({ ...claim, patience: 60_000, atOnce: false });
        if (outcome === 'busy') continue;
        if (outcome && 'value' in outcome) return outcome;
        if (outcome) this.#leases.set(slot, outcome);
      }
      this.claimed = true;
      return undefined;
    })();
  }

  /** Writes the method's result to every cache, unless a change has overruled it or `unless` says no. */
  store(value: unknown, promised?: boolean): Awaitable<unknown> {
    const { bean, args, slots } = this.read;
    const operations = slots.length === 1 ? [slots[0]!.operation] : [...new Set(slots.map((slot) => slot.operation))];
    const writing = operations.filter((operation) => !operation.vetoes(bean, args, value));
    if (this.spoiled) return undefined;
    return all(
      slots.map((slot) => {
        const { operation, cache, key, tags } = slot;
        if (!writing.includes(operation)) return undefined;
        const entry = cache.entry(value, tags, operation.ttl, operation.options.type?.writes, promised);
        const lease = this.#leases.get(slot);
        return operation.guard(cache, 'write', () => (lease ? lease.commit(entry) : cache.fill(key, entry)));
      }),
    );
  }

  /** Runs the method and stores its result. `flag` marks an entry that came from a promise. */
  run(invoke: () => unknown, flag: boolean, recover: (error: unknown) => unknown): unknown {
    const keep = (value: unknown, promised?: boolean): unknown => after(this.store(value, promised), () => value);
    const fail = (error: unknown): unknown => {
      this.count('errors');
      return recover(error);
    };
    this.count('loads');
    let result: unknown;
    try {
      result = invoke();
    } catch (error) {
      return fail(error);
    }
    return isPromise(result)
      ? Promise.resolve(result).then((value) => keep(value, flag || undefined), fail)
      : keep(result);
  }

  count(counter: 'loads' | 'errors'): void {
    for (const { cache } of this.read.slots) cache.counts[counter]++;
  }

  end(): void {
    for (const lease of this.#leases.values()) lease.release();
    for (const { cache, key } of this.read.slots) {
      const others = cache.loads.get(key)?.filter((load) => load !== this);
      if (others?.length) cache.loads.set(key, others);
      else cache.loads.delete(key);
    }
  }

  /** Ends the load once the work is over, however it goes. */
  during(work: () => unknown): unknown {
    let result: unknown;
    try {
      result = work();
    } finally {
      if (!isPromise(result)) this.end();
    }
    if (!isPromise(result)) return result;
    return result.then(
      (value) => (this.end(), value),
      (error: unknown) => {
        this.end();
        throw error;
      },
    );
  }
}

/** The load of a sync method whose generated code runs the body itself, between `begin` and `end`. */
export class InlineLoad extends Load {
  #returned = false;

  constructor(read: Read) {
    super(read);
    this.found([]);
    this.count('loads');
  }

  keep(value: unknown): unknown {
    this.#returned = true;
    void this.store(value);
    return value;
  }

  override end(): void {
    if (!this.#returned) this.count('errors');
    super.end();
  }
}
