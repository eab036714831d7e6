import type { BackendEvents, Target } from '../cache/backend.js';
import type { Key } from '../cache/keys/keys.js';
import type { Shortcuts } from '../cache/keys/parts.js';
import type { CacheEntry } from '../cache/manager.js';
import { MemoryTier, type Bounds } from '../cache/memory/tier.js';
import type { Link } from './link/link.js';

/** This process's copies of one cache's entries. It answers only while invalidations are known to arrive. */
export class NearTier {
  /**
   * Changes with every invalidation. Replies and invalidations come on different sockets, so a reply is copied only
   * if this stood still while it was on its way.
   */
  version = 0;
  readonly #link: Link;
  readonly #longest: number;
  readonly #events: BackendEvents;
  readonly #copies: MemoryTier | undefined;

  constructor(link: Link, name: string, bounds: Bounds, longest: number, events: BackendEvents) {
    this.#link = link;
    this.#longest = longest;
    this.#events = events;
    this.#copies = bounds.max === 0 ? undefined : new MemoryTier(name, bounds, events.overflowed);
  }

  get shortcuts(): Shortcuts | undefined {
    return this.#copies;
  }

  /** A fresh entry. */
  get(key: Key): CacheEntry | undefined {
    const copy = this.#copies?.atHand(key);
    if (copy === undefined) return undefined;
    const now = Date.now();
    return now < copy.expiresAt! && now < this.#link.trustedUntil ? copy : undefined;
  }

  /** `version` is what it was when the command that brought or wrote the entry was sent. */
  admit(key: Key, { value, tags, staleAt = Infinity }: CacheEntry, version: number): void {
    if (version !== this.version || !this.#copies) return;
    const expiresAt = Math.min(staleAt, Date.now() + this.#longest);
    try {
      // Without `staleAt`, a hit reads the clock only once.
      this.#copies.set(key, { value, tags, staleAt: undefined, expiresAt });
    } catch (error) {
      this.#events.failed('a copy could not be kept in memory', error);
    }
  }

  drop(target: Target): void {
    this.version++;
    this.#copies?.remove(target);
  }
}
