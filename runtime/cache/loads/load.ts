import { all, type Awaitable } from '../awaitable.js';
import type { Claim, Lease } from '../backend.js';
import type { Key } from '../keys/keys.js';
import type { LiveCache } from '../live-cache.js';
import type { CacheEntry } from '../manager.js';
import type { Slot } from '../methods/operation.js';
import { countLookUp, type Found, type Read } from './look-up.js';

const NO_TAGS: readonly string[] = [];

/** All that a load itself needs of its flight. */
interface WithLoads {
  readonly loads: Load[];
}

/** A look-up and the run of the method that may follow it, known to its caches so that a change can overrule it. */
export class Load<Carrier extends WithLoads = WithLoads> {
  readonly read: Read;
  /** Absent where no call can wait for it. */
  readonly flight: Carrier | undefined;
  /** How many changes its transaction had made when it began. */
  readonly changes: number | undefined;
  /** Set by an eviction or a put: the result goes to those who wait for it already, and to no one else. */
  spoiled = false;
  /** It has gone past the look-up, and holds the leases that it needs. */
  claimed = false;
  /** Of a member of a batch: its value, once that is known. */
  outcome: { readonly value: unknown } | undefined;
  #lookedUp: Found | undefined;
  /** The calls whose look-up is yet to be counted. */
  #uncounted = 0;
  #ended = false;
  #leases: Map<Slot, Lease> | undefined;
  /** The tags of the entry that the look-up found, which may differ from those that the load would write. */
  #foundTags: readonly string[] | undefined;
  #evictedTags: string[] | undefined;

  constructor(read: Read, flight?: Carrier) {
    this.read = read;
    this.flight = flight;
    this.changes = read.transaction?.changes;
    flight?.loads.push(this);
    for (const { cache, key } of read.slots) {
      cache.lone.promote(key);
      const others = cache.loads.get(key);
      if (others) others.push(this);
      else cache.loads.set(key, [this]);
    }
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

  /** Counts the look-up for one more call, now or when it is over. */
  countCall(): void {
    if (this.#lookedUp) countLookUp(this.read.slots, this.#lookedUp);
    else this.#uncounted++;
  }

  /** Takes the result of the look-up; nothing where the load makes none. */
  found(found?: Found): void {
    const tags = (found?.hit ?? found?.fallback?.entry)?.tags ?? NO_TAGS;
    if (this.#evictedTags?.some((tag) => tags.includes(tag))) this.spoiled = true;
    this.#evictedTags = undefined;
    this.#foundTags = tags;
    this.#lookedUp = found;
    if (found) countLookUp(this.read.slots, found, this.#uncounted);
  }

  /** The stale entry that may stand in for a failure now. */
  get fallback(): CacheEntry | undefined {
    const fallback = this.#lookedUp?.fallback;
    return fallback && !this.spoiled && Date.now() < fallback.until ? fallback.entry : undefined;
  }

  /** Whether it must `claim` before it runs. A transaction stores nothing before its end, and takes its leases then. */
  get needsLease(): boolean {
    return !this.read.transaction && this.read.slots.some((slot) => slot.cache.backend.claim);
  }

  /** Takes a lease on each entry that processes share. Gives the first entry instead, if another process loads it. */
  async claim(terms: Pick<Claim, 'sharedAs' | 'patience' | 'atOnce'>): Promise<CacheEntry | 'busy' | undefined> {
    const abandoned = (): boolean => this.#ended;
    for (const slot of this.read.slots) {
      if (this.#ended) break;
      const { cache, key, tags, operation } = slot;
      const sharedAs = this.#leases ? undefined : terms.sharedAs;
      const outcome = await cache.backend.claim?.({
        ...terms,
        key,
        tags,
        accepts: operation.accepts,
        sharedAs,
        abandoned,
      });
      if (outcome === 'busy' || (outcome && 'value' in outcome)) return outcome;
      if (this.#ended) outcome?.release();
      else if (outcome) (this.#leases ??= new Map()).set(slot, outcome);
    }
    this.claimed = true;
    return undefined;
  }

  /** Writes the method's result to every cache, unless a change has overruled it or `unless` says no. */
  store(value: unknown, promised?: boolean): Awaitable<unknown> {
    const { bean, args, slots } = this.read;
    if (slots.length === 1) {
      return slots[0]!.operation.vetoes(bean, args, value) ? undefined : this.#write(slots[0]!, value, promised);
    }
    const operations = [...new Set(slots.map((slot) => slot.operation))];
    const writing = operations.filter((operation) => !operation.vetoes(bean, args, value));
    return all(slots.map((slot) => writing.includes(slot.operation) && this.#write(slot, value, promised)));
  }

  /** For a refresh that finds its member gone: the stale entry would be served, and refreshed, until it expires. */
  dropStale(): Awaitable<unknown> {
    if (this.spoiled) return undefined;
    const drop = ({ operation, cache, key }: Slot): unknown =>
      operation.guard(cache, 'evict', () => cache.drop({ kind: 'key', key }));
    return all(this.read.slots.map(drop));
  }

  count(counter: 'loads' | 'errors'): void {
    for (const { cache } of this.read.slots) cache.counts[counter]++;
  }

  /** From now on it hears of no change, so it may neither store nor fall back on what it found. */
  end(): void {
    if (this.#ended) return;
    this.#ended = this.spoiled = true;
    this.#leases?.forEach((lease) => lease.release());
    for (const { cache, key } of this.read.slots) {
      const loads = cache.loads.get(key)!;
      if (loads.length === 1) cache.loads.delete(key);
      else loads.splice(loads.indexOf(this), 1);
    }
  }

  #write(slot: Slot, value: unknown, promised: boolean | undefined): unknown {
    return this.spoiled ? undefined : slot.operation.fill(slot, this.read, value, promised, this.#leases?.get(slot));
  }
}

/** The loads under way for a key. Only a `Load` enters itself there. */
export function loadsOf(cache: LiveCache, key: Key): readonly Load[] | undefined {
  cache.lone.promote(key);
  return cache.loads.size === 0 ? undefined : (cache.loads.get(key) as Load[] | undefined);
}
