import type { Backend, Target } from '../backend.js';
import type { Key } from '../keys/keys.js';
import { Parts, type PartList, type Shortcuts } from '../keys/parts.js';
import type { CacheEntry, CacheOptions } from '../manager.js';
import { Expiries } from './expiries.js';
import { Queue } from './queue.js';

/** How much a memory tier may hold. */
export type Bounds = Pick<CacheOptions, 'max' | 'maxSize' | 'sizeOf'>;

/** The most expired entries that one write removes, unless it needs their room. It bounds the pause. */
const SWEEP = 256;

/**
 * A bounded set of entries in memory. It has no timers: an expired entry goes when it is read, or another is written.
 *
 * It is not built on `lru-cache`. That allocates room for `max` entries at start unless it counts sizes, and then, with
 * the callback that tags and expiry need, a miss takes more than twice as long as one by hand.
 *
 * Each entry has a numbered place, and the maps hold only those numbers. A `Map` that has outgrown a table leaves its
 * values there, which would carry every evicted entry into the collector's old generation.
 */
export class MemoryTier implements Backend, Shortcuts {
  readonly #places = new Map<Key, number>();
  /** The least recently used comes first. */
  readonly #byUse = new Queue();
  readonly #free: number[] = [];
  readonly #expiries = new Expiries();
  readonly #byTag = new Map<string, Set<number>>();
  readonly #byHash = new Map<number, number>();
  // By place. The last two are filled only where they are used.
  readonly #keys: (Key | undefined)[] = [undefined];
  readonly #entries: (CacheEntry | undefined)[] = [undefined];
  readonly #sizes: number[] = [0];
  readonly #shortcuts: (PartList | undefined)[] = [];
  readonly #name: string;
  readonly #max: number;
  readonly #maxSize: number;
  readonly #sizeOf: Bounds['sizeOf'];
  readonly #overflowed: () => void;
  /** The key of the latest miss, until the next write. That is mostly of this key, and then need not look for it. */
  #absent: Key | undefined;
  /** The place that a shortcut has just led to, or 0. The look-up that follows is mostly for its key. */
  #expected = 0;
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
    this.#max = max;
    this.#overflowed = overflowed;
  }

  get memory(): this {
    return this;
  }

  get shortcuts(): this {
    return this;
  }

  atHand(key: Key): CacheEntry | undefined {
    const place = this.#expected === 0 ? this.#places.get(key) : this.#expectedPlace(key);
    if (place === undefined) return void (this.#absent = key);
    this.#byUse.moveToEnd(place);
    return this.#entries[place];
  }

  get(key: Key): CacheEntry | undefined {
    const entry = this.atHand(key);
    if (entry?.expiresAt === undefined || entry.expiresAt > Date.now()) return entry;
    this.#delete(key);
    return undefined;
  }

  /** A caller that has just read the clock passes `now`, since that costs a third of a write. */
  set(key: Key, entry: CacheEntry, now?: number): void {
    const size = this.#sizeOf ? this.#measure(key, entry.value) : 0;
    if (size > this.#maxSize) return;
    const place = this.#placeFor(key, size, now);
    this.#keys[place] = key;
    this.#entries[place] = entry;
    if (this.#sizeOf) this.#size += this.#sizes[place] = size;
    if (entry.expiresAt !== undefined) this.#expiries.add(place, entry.expiresAt);
    if (entry.tags.length > 0) this.#tag(place, entry.tags);
  }

  remove(target: Target): void {
    if (target.kind === 'key') this.#delete(target.key);
    else if (target.kind === 'all') while (this.#places.size > 0) this.#drop(this.#byUse.first);
    else for (const tag of target.tags) for (const place of this.#byTag.get(tag) ?? []) this.#drop(place);
  }

  keyOf(parts: Parts): string | undefined {
    const place = this.#byHash.get(parts.hash);
    if (place === undefined || !parts.equal(this.#shortcuts[place]!)) return undefined;
    return this.#keys[(this.#expected = place)] as string;
  }

  wantsShortcut(key: string, hash: number): boolean {
    const place = this.#places.get(key);
    return place !== undefined && this.#shortcuts[place] === undefined && !this.#byHash.has(hash);
  }

  addShortcut(key: string, list: PartList): void {
    if (!this.wantsShortcut(key, list[0])) return;
    const place = this.#places.get(key)!;
    while (this.#shortcuts.length < place) this.#shortcuts.push(undefined);
    this.#shortcuts[place] = list;
    this.#byHash.set(list[0], place);
  }

  #expectedPlace(key: Key): number | undefined {
    const place = this.#expected;
    this.#expected = 0;
    return this.#keys[place] === key ? place : this.#places.get(key);
  }

  #delete(key: Key): void {
    const place = this.#places.get(key);
    if (place !== undefined) this.#drop(place);
  }

  /** Makes room, and gives an empty place that is the key's and the latest used. It takes over a place where it can. */
  #placeFor(key: Key, size: number, now: number | undefined): number {
    const places = this.#places;
    let place = key === this.#absent ? undefined : places.get(key);
    this.#absent = undefined;
    if (place !== undefined) this.#empty(place);
    if (!this.#expiries.isEmpty) this.#dropExpired(size, now ?? Date.now());
    // With a bound on size, the key's old entry has gone already.
    while (this.#size + size > this.#maxSize) {
      this.#drop(this.#byUse.first);
      this.#overflowed();
    }
    if (place !== undefined) this.#byUse.moveToEnd(place);
    else if (places.size < this.#max) {
      this.#byUse.add((place = this.#free.pop() ?? this.#keys.length));
      places.set(key, place);
    } else {
      this.#byUse.moveToEnd((place = this.#byUse.first));
      places.delete(this.#keys[place]!);
      this.#empty(place);
      this.#overflowed();
      places.set(key, place);
    }
    return place;
  }

  #drop(place: number): void {
    this.#places.delete(this.#keys[place]!);
    this.#empty(place);
    this.#keys[place] = this.#entries[place] = undefined;
    this.#byUse.delete(place);
    this.#free.push(place);
  }

  /** Takes a place's entry out of all that knows it by something other than its key or its use. */
  #empty(place: number): void {
    const { expiresAt, tags } = this.#entries[place]!;
    // Sizes may be fractions, whose errors must not add up for ever.
    if (this.#sizeOf) this.#size = this.#places.size === 0 ? 0 : this.#size - this.#sizes[place]!;
    if (expiresAt !== undefined) this.#expiries.delete(place);
    if (tags.length > 0) this.#untag(place, tags);
    if (place < this.#shortcuts.length) this.#dropShortcut(place);
  }

  #dropShortcut(place: number): void {
    const list = this.#shortcuts[place];
    if (list !== undefined) this.#byHash.delete(list[0]);
    this.#shortcuts[place] = undefined;
  }

  #tag(place: number, tags: readonly string[]): void {
    for (const tag of tags) this.#byTag.set(tag, (this.#byTag.get(tag) ?? new Set<number>()).add(place));
  }

  #untag(place: number, tags: readonly string[]): void {
    for (const tag of tags) {
      const places = this.#byTag.get(tag);
      if (places?.delete(place) && places.size === 0) this.#byTag.delete(tag);
    }
  }

  /** The key's old entry goes first: it is out of date, whether or not the new one can be kept. */
  #measure(key: Key, value: unknown): number {
    this.#delete(key);
    const size: unknown = this.#sizeOf!(value);
    if (typeof size === 'number' && size >= 0) return size;
    throw new TypeError(`The sizeOf of cache '${this.#name}' gave ${String(size)}. It must give a number, 0 or more.`);
  }

  #dropExpired(needed: number, now: number): void {
    for (let dropped = 0, place; (place = this.#expiries.due(now)) !== undefined; dropped++) {
      if (dropped >= SWEEP && this.#size + needed <= this.#maxSize) return;
      this.#drop(place);
    }
  }
}
