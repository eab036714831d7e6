import { setTimeout as sleep } from 'node:timers/promises';
import type { Accepts, Backend, BackendEvents, Claim, Lease, Target } from '../cache/backend.js';
import type { Awaitable } from '../cache/awaitable.js';
import type { Key } from '../cache/keys.js';
import { isFresh } from '../cache/live-cache.js';
import type { CacheEntry } from '../cache/manager.js';
import { Backlog } from './backlog.js';
import { Format, type Stamp } from './format.js';
import { Unavailable, type Link } from './link.js';
import { NearTier } from './near-tier.js';
import type { RedisCacheOptions } from './options.js';
import { SharedTier, type Ticket, type Written } from './shared-tier.js';

/** The life of an entry that has no `ttl`. Redis has no `max`, so nothing is written to stay for ever. */
const DEFAULT_LIFE = 86_400_000;
/** How long a call waits for another process's load, if that process stays alive, before it loads by itself. */
const PATIENCE = 60_000;
const POLL = { first: 5, longest: 100 };

/** Lets a load run, and stores nothing: an eviction could not have reached it. */
const NO_LEASE: Lease = { commit() {}, release() {} };

/** What the caches of one manager share. */
export interface Fleet {
  readonly link: Link;
  readonly prefix: string;
  readonly lease: number;
  readonly memoryTtl: number;
  /** Has `close` wait for some work. */
  track<T>(work: Promise<T>): Promise<T>;
  /** An eviction has been added to a backlog. */
  deferred(): void;
}

/** One cache on Redis, with copies in memory. A fault of Redis never reaches the caller. */
export class RedisBackend implements Backend {
  readonly remote = true;
  readonly near: NearTier;
  readonly backlog = new Backlog();
  readonly #fleet: Fleet;
  readonly #events: BackendEvents;
  readonly #shared: SharedTier;
  readonly #format: Format;
  readonly #leases = new Set<Lease>();
  /** While a backlog is being sent, Redis holds entries that this process has evicted. */
  #replays = 0;

  constructor(fleet: Fleet, name: string, { max, codec }: RedisCacheOptions, events: BackendEvents) {
    this.#fleet = fleet;
    this.#events = events;
    this.#shared = new SharedTier(fleet.link, fleet.prefix, name);
    this.#format = new Format(codec);
    this.near = new NearTier(fleet.link, name, max, fleet.memoryTtl, events.overflowed);
  }

  atHand(key: Key): CacheEntry | undefined {
    return this.near.get(key);
  }

  get(key: Key, accepts: Accepts | undefined): Awaitable<CacheEntry | undefined> {
    const { starting } = this.#fleet.link;
    if (starting) return starting.then(() => this.get(key, accepts));
    const copy = this.near.get(key);
    if (copy) return copy;
    if (!this.#isUsable) return void this.#events.failed();
    const { version } = this.near;
    return this.#shared
      .read(key)
      .then((text) => (text === null ? undefined : this.#open(key, text, accepts, version)))
      .catch((error: unknown) => {
        this.#events.failed(error instanceof Unavailable ? undefined : 'an entry on Redis is unreadable', error);
        return undefined;
      });
  }

  async claim({ key, tags, sharedAs, accepts }: Claim): Promise<Lease | CacheEntry> {
    const { lease } = this.#fleet;
    const patience = performance.now() + PATIENCE;
    let refused = sharedAs === undefined ? '*' : '';
    try {
      for (let pause = POLL.first; this.#isUsable;) {
        const { version } = this.near;
        const token = this.#shared.token();
        const field = `lease:${sharedAs !== undefined && performance.now() < patience ? sharedAs : token}`;
        const [claimed, stamps] = await Promise.all([
          this.#shared.claim({ key, field, token }, lease, refused),
          this.#shared.stamp(tags, lease),
        ]);
        if (claimed[0] === 'lease') return this.#hold({ key, field: claimed[1], token }, stamps);
        if (claimed[0] === 'busy') {
          await sleep(pause);
          pause = Math.min(pause * 2, POLL.longest);
          continue;
        }
        // An unreadable entry was reported by the look-up.
        const entry = await (async () => this.#open(key, claimed[1], accepts, version))().catch(() => undefined);
        if (entry && isFresh(entry)) return entry;
        refused = claimed[2];
      }
    } catch {
      this.#events.failed();
    }
    return NO_LEASE;
  }

  set(key: Key, entry: CacheEntry): Promise<void> {
    const target = { kind: 'key', key } as const;
    let value: string;
    try {
      value = this.#format.writeValue(entry.value);
    } catch (error) {
      // The old value is out of date all the same.
      return this.remove(target).then(() => Promise.reject(error));
    }
    return this.#change(target, async () => {
      const { version } = this.near;
      const stamps = entry.tags.length === 0 ? [] : await this.#shared.stamp(entry.tags, lifeOf(entry).life);
      await this.#shared.put(key, this.#written(entry, stamps, value));
      const isCurrent = version === this.near.version;
      this.near.drop(target);
      if (isCurrent) this.near.admit(key, entry, this.near.version);
    });
  }

  remove(target: Target): Promise<void> {
    return this.#change(target, async () => {
      await this.#shared.remove(target);
      this.near.drop(target);
    });
  }

  /** Another process has changed these entries, or may have. */
  invalidate(target: Target): void {
    this.near.drop(target);
    this.#events.invalidated(target);
  }

  /** Sends the evictions that Redis has missed. Those that fail again go back into the backlog. */
  async replay(): Promise<void> {
    if (this.backlog.isEmpty) return;
    const targets = this.backlog.take();
    this.#replays++;
    while (targets.length > 0) await Promise.all(targets.splice(0, 500).map((target) => this.remove(target)));
    this.#replays--;
  }

  releaseLeases(): void {
    for (const lease of this.#leases) lease.release();
  }

  get #isUsable(): boolean {
    return this.#fleet.link.isUp && this.#replays === 0;
  }

  /** A put that does not reach Redis becomes an eviction: by the time that it could, its value may be old. */
  #change(target: Target, send: () => Promise<void>): Promise<void> {
    const { link, track, deferred } = this.#fleet;
    this.near.drop(target);
    const sent = (link.starting?.then(send) ?? send()).catch(() => {
      this.#events.failed();
      this.backlog.add(target);
      deferred();
    });
    return track(sent);
  }

  #open(key: Key, text: string, accepts: Accepts | undefined, version: number): Awaitable<CacheEntry | undefined> {
    const stored = this.#format.read(text, accepts);
    if (!stored) return undefined;
    const { value, stamps } = stored;
    const entry = { value, tags: stamps.map(([tag]) => tag), staleAt: this.#fleet.link.localTime(stored.staleAt) };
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

  #hold(ticket: Ticket, stamps: readonly Stamp[]): Lease {
    const { lease: length, track } = this.#fleet;
    const tags = stamps.map(([tag]) => tag);
    const renew = (): Promise<unknown> =>
      Promise.all([this.#shared.renew(ticket, length), this.#shared.stamp(tags, length)]).then(
        ([isHeld]) => isHeld || end(),
        () => {},
      );
    const renewal = setInterval(renew, Math.min(length / 3, PATIENCE)).unref();
    const end = (): boolean => (clearInterval(renewal), this.#leases.delete(lease));
    const commit = async (entry: CacheEntry, written: Written): Promise<void> => {
      const { version } = this.near;
      const [outcome, present] = await Promise.all([
        this.#shared.commit(ticket, written),
        this.#shared.stamp(tags, written.life),
      ]);
      const isCurrent = version === this.near.version && present.every(([, token], i) => token === stamps[i]![1]);
      if (outcome === 'replaced') this.near.drop({ kind: 'key', key: ticket.key });
      if (outcome !== 'lost' && isCurrent) this.near.admit(ticket.key, entry, this.near.version);
    };
    const lease: Lease = {
      commit: (entry) => {
        const written = this.#written(entry, stamps, this.#format.writeValue(entry.value));
        return end() && track(commit(entry, written).catch(() => this.#events.failed()));
      },
      release: () => void (end() && track(this.#shared.release(ticket).catch(() => {}))),
    };
    this.#leases.add(lease);
    return lease;
  }
}

function lifeOf({ staleAt, expiresAt }: CacheEntry): Omit<Written, 'text'> {
  if (staleAt === undefined || expiresAt === undefined) return { fresh: DEFAULT_LIFE, life: DEFAULT_LIFE };
  const now = Date.now();
  return { fresh: staleAt - now, life: Math.max(expiresAt - now, 1) };
}
