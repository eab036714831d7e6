import { setTimeout as sleep } from 'node:timers/promises';
import { isPromise, type Awaitable } from '../cache/awaitable.js';
import type { Accepts, Backend, BackendEvents, Claim, Lease, Target } from '../cache/backend.js';
import type { Key } from '../cache/keys/keys.js';
import type { Shortcuts } from '../cache/keys/parts.js';
import { isFresh } from '../cache/live-cache.js';
import type { CacheEntry } from '../cache/manager.js';
import { Evictions } from './changes/evictions.js';
import { Puts } from './changes/puts.js';
import type { Fleet } from './fleet.js';
import { Format, type Stamp, type Stored } from './format.js';
import { Layout } from './layout.js';
import { Leases, type Held } from './leases.js';
import { isLinkError, Refused, Unavailable } from './link/errors.js';
import { NearTier } from './near-tier.js';
import type { RedisCacheOptions } from './options.js';
import { recent } from './recent.js';
import { SharedTier, type Claimed, type Ticket, type Written } from './shared-tier.js';

/** The life of an entry that has no `ttl`. Redis has no `max`, so nothing is written to stay for ever. */
const DEFAULT_LIFE = 86_400_000;
const POLL = { first: 5, longest: 100 };
/** A call waits for one load and for the one that takes over from it. If all waited on, failures would queue up. */
const MOST_HOLDERS = 2;
/** An entry of this size that came too late is kept off the link for this long, since it holds up all behind it. */
const BULKY = { bytes: 100_000, pause: 60_000 };

/** Lets a load run, and stores nothing: an eviction could not have reached it. */
const NO_LEASE: Lease = { commit() {}, release() {} };

/** One cache on Redis, with copies in memory. A fault of Redis never reaches the caller. */
export class RedisBackend implements Backend {
  readonly remote = true;
  readonly near: NearTier;
  readonly evictions: Evictions;
  readonly leases: Leases;
  /** The cache's name as it stands in keys. */
  readonly segment: string;
  /** The evictions by tag that it has been given. */
  readonly tagEvictions = new WeakSet<Target>();
  readonly #fleet: Fleet;
  readonly #events: BackendEvents;
  readonly #shared: SharedTier;
  readonly #format: Format;
  readonly #puts: Puts;
  readonly #bulky = recent<Key, true>(1_000, BULKY.pause);
  /** The tokens of the loads that have been waited for, while the waiting goes on. A batch asks anew each time. */
  readonly #holders = recent<Key, Set<string>>(100_000, 1_000);

  constructor(fleet: Fleet, name: string, options: RedisCacheOptions, events: BackendEvents) {
    const layout = Layout.ofCache(fleet.prefix, name);
    this.segment = layout.segment;
    this.#fleet = fleet;
    this.#events = events;
    this.#shared = new SharedTier(fleet.link, layout, () => fleet.list.add(layout.segment));
    this.#format = new Format(options.codec, fleet.maxValueSize);
    this.#puts = new Puts(fleet.link, this.#shared);
    this.near = new NearTier(fleet.link, name, options, fleet.memoryTtl, events);
    this.leases = new Leases(fleet, this.#shared);
    const remove = (target: Target): Promise<void> => this.#shared.remove(target).then(() => this.near.drop(target));
    this.evictions = new Evictions(fleet, remove, () => events.failed());
  }

  get shortcuts(): Shortcuts | undefined {
    return this.near.shortcuts;
  }

  atHand(key: Key): CacheEntry | undefined {
    return this.near.get(key);
  }

  get(key: Key, accepts: Accepts | undefined): Awaitable<CacheEntry | undefined> {
    const { starting } = this.#fleet.link;
    if (starting) return starting.then(() => this.get(key, accepts));
    const copy = this.near.get(key);
    if (copy) return copy;
    if (!this.#isUsable(key)) return void this.#events.failed();
    const { version } = this.near;
    const name = this.#shared.layout.entry(key);
    const failed = (error: unknown): undefined => {
      this.#noteBulk(key, error);
      this.#events.failed(isLinkError(error) ? undefined : 'an entry on Redis is unreadable', error);
    };
    // One step where nothing more must be asked, since each further promise adds to the time of a hit.
    return this.#shared.read(name).then((text) => {
      try {
        const entry = text === null ? undefined : this.#entryOf(key, name, text, accepts, version);
        return isPromise(entry) ? entry.then(undefined, failed) : entry;
      } catch (error) {
        return failed(error);
      }
    }, failed);
  }

  async claim(claim: Claim): Promise<Lease | CacheEntry | 'busy'> {
    const { key, sharedAs, accepts } = claim;
    const { link } = this.#fleet;
    if (link.starting) await link.starting;
    const patience = performance.now() + claim.patience;
    let refused = sharedAs === undefined ? '*' : '';
    let isAlone = sharedAs === undefined;
    try {
      for (let pause = POLL.first; this.#isUsable(key) && !claim.abandoned();) {
        const { version } = this.near;
        const token = link.token();
        const ticket = { key, field: `lease:${isAlone ? token : sharedAs}`, token };
        const [claimed, stamps] = await this.#ask(ticket, claim.tags, refused);
        if (claimed[0] === 'busy') {
          const holders = (this.#holders.get(key) ?? new Set()).add(claimed[1]);
          this.#holders.set(key, holders);
          isAlone = holders.size > MOST_HOLDERS || performance.now() >= patience;
          if (isAlone) continue;
          if (claim.atOnce) return 'busy';
          await sleep(pause);
          pause = Math.min(pause * 2, POLL.longest);
          continue;
        }
        if (claimed[0] === 'lease') {
          this.#holders.delete(key);
          const replaced = claimed[2].filter((kind) => this.#format.suits(kind, accepts));
          return this.#lease({ ticket: { ...ticket, field: claimed[1] }, stamps }, replaced);
        }
        const open = async (): Promise<CacheEntry | undefined> => {
          const stored = this.#first(claimed[2], accepts);
          return stored && this.#open(key, this.#shared.layout.entry(key), stored, accepts, version);
        };
        // An unreadable entry was reported by the look-up.
        const entry = await open().catch(() => undefined);
        if (entry && isFresh(entry)) return (this.#holders.delete(key), entry);
        refused = claimed[1];
      }
    } catch {
      this.#events.failed();
    }
    return NO_LEASE;
  }

  caughtUp(): Promise<boolean> {
    return this.#fleet.link.sync();
  }

  /** A put that does not reach Redis becomes an eviction: by the time that it could, its value may be old. */
  set(key: Key, entry: CacheEntry): Promise<void> {
    const target = { kind: 'key', key } as const;
    let value: string;
    try {
      value = this.#format.writeValue(entry.value);
    } catch (error) {
      // The old value is out of date all the same.
      return this.remove(target).then(() => Promise.reject(error));
    }
    if (value.length >= BULKY.bytes && this.#bulky.has(key)) return this.remove(target);
    this.#bulky.delete(key);
    this.near.drop(target);
    let version: number;
    const prepare = (): Awaitable<Written> => {
      version = this.near.version;
      if (entry.tags.length === 0) return this.#written(entry, [], value);
      return this.#shared.stamp(entry.tags, lifeOf(entry).life).then((stamps) => this.#written(entry, stamps, value));
    };
    const written = (isWritten: boolean): void => {
      const isCurrent = isWritten && version === this.near.version;
      this.near.drop(target);
      if (isCurrent) this.near.admit(key, entry, this.near.version);
    };
    const failed = (error: unknown): Promise<void> => {
      this.#noteBulk(key, error, value);
      this.#events.failed();
      this.near.drop(target);
      return this.evictions.send(target);
    };
    return this.#fleet.track(this.#puts.send(key, prepare, (sent) => sent.then(written, failed)));
  }

  remove(target: Target): Promise<void> {
    if (target.kind === 'tags') this.tagEvictions.add(target);
    this.near.drop(target);
    const sent = this.evictions.send(target);
    this.#puts.overtaken(target, sent);
    return sent;
  }

  /** Another process has changed these entries, or may have. */
  invalidate(target: Target): void {
    this.near.drop(target);
    this.#puts.overtaken(target);
    this.#events.invalidated(target);
  }

  /** Changes may have gone unheard. */
  missed(): void {
    this.near.drop({ kind: 'all' });
    this.#events.missed();
  }

  #isUsable(key: Key): boolean {
    return !this.evictions.areOwed && (this.#bulky.size === 0 || !this.#bulky.has(key));
  }

  /** `sent` is the value of a write. That of a read is known once it has come. */
  #noteBulk(key: Key, error: unknown, sent?: string): void {
    const note = (text: unknown): unknown => String(text).length >= BULKY.bytes && this.#bulky.set(key, true);
    if (error instanceof Unavailable) error.late?.then((reply) => note(sent ?? reply)).catch(() => {});
  }

  /** The first entry that is for this reader. */
  #first(texts: readonly string[], accepts: Accepts | undefined): Stored | undefined {
    for (const text of texts) {
      const stored = this.#format.read(text, accepts);
      if (stored) return stored;
    }
    return undefined;
  }

  #entryOf(
    key: Key,
    name: string,
    text: string,
    accepts: Accepts | undefined,
    version: number,
  ): Awaitable<CacheEntry | undefined> {
    const stored = this.#format.read(text, accepts);
    if (stored) return this.#open(key, name, stored, accepts, version);
    return this.#shared.readOthers(name).then((texts) => {
      const other = this.#first(texts, accepts);
      return other && this.#open(key, name, other, accepts, version);
    });
  }

  #open(
    key: Key,
    name: string,
    stored: Stored,
    accepts: Accepts | undefined,
    version: number,
  ): Awaitable<CacheEntry | undefined> {
    const { value, stamps } = stored;
    const staleAt = this.#fleet.link.localTime(name, stored.staleAt);
    const entry = { value, tags: stamps.map(([tag]) => tag), staleAt };
    const take = (): CacheEntry => {
      // A copy is returned to readers unchecked, so its type must have been checked here.
      if (accepts) this.near.admit(key, entry, version);
      return entry;
    };
    return stamps.length === 0 ? take() : this.#shared.stillHold(stamps).then((hold) => (hold ? take() : undefined));
  }

  #written(entry: CacheEntry, stamps: readonly Stamp[], value: string): Written {
    return { text: this.#format.write(entry, stamps, value), ...lifeOf(entry) };
  }

  /** In a cluster, the master of a tag can be away while that of the entry gives a lease, for which others would wait. */
  #ask(ticket: Ticket, tags: readonly string[], refused: string): Promise<[Claimed, Stamp[]]> {
    const { lease } = this.#fleet;
    const claimed = this.#shared.claim(ticket, lease, refused);
    const stamps = this.#shared.stamp(tags, lease).catch(async (error: unknown) => {
      const [outcome, field] = await claimed;
      if (outcome === 'lease') this.leases.giveBack({ ...ticket, field });
      throw error;
    });
    return Promise.all([claimed, stamps]);
  }

  /** `replaced` are the kinds of the entries that this reader could use, and has turned down. */
  #lease(held: Held, replaced: readonly string[]): Lease {
    const { ticket, stamps } = held;
    const tags = stamps.map(([tag]) => tag);
    const commit = async (entry: CacheEntry, written: Written): Promise<void> => {
      const { version } = this.near;
      const [outcome, present] = await Promise.all([
        this.#shared.commit(ticket, written, [this.#format.kindOf(entry), ...replaced]),
        this.#shared.stamp(tags, written.life),
      ]);
      const isCurrent = version === this.near.version && present.every(([, token], i) => token === stamps[i]![1]);
      if (outcome === 'replaced') this.near.drop({ kind: 'key', key: ticket.key });
      if (outcome !== 'lost' && isCurrent) this.near.admit(ticket.key, entry, this.near.version);
    };
    const failed = (error: unknown): void => {
      this.#events.failed();
      if (error instanceof Refused) this.leases.giveBack(ticket);
    };
    this.leases.hold(held);
    return {
      commit: (entry) => {
        const written = this.#written(entry, stamps, this.#format.writeValue(entry.value));
        return this.leases.end(held) && this.#fleet.track(commit(entry, written).catch(failed));
      },
      release: () => this.leases.release(held),
    };
  }
}

function lifeOf({ staleAt, expiresAt }: CacheEntry): Omit<Written, 'text'> {
  if (staleAt === undefined || expiresAt === undefined) return { fresh: DEFAULT_LIFE, life: DEFAULT_LIFE };
  const now = Date.now();
  return { fresh: staleAt - now, life: Math.max(expiresAt - now, 1) };
}
