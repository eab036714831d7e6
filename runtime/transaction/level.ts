import type { Awaitable } from '../cache/awaitable.js';
import type { Target } from '../cache/backend.js';
import type { Key } from '../cache/keys/keys.js';
import type { LiveCache, Transaction, Transactions } from '../cache/live-cache.js';
import type { CacheEntry } from '../cache/manager.js';
import { Journal, type Author } from './journal.js';

/**
 * One transaction among those that are nested in an outermost one, with which it shares a journal. Work that is not
 * awaited may outlive it: what such work puts is evicted, and what it loads is dropped, since nobody knows whether
 * the database kept it.
 */
export class Level implements Transaction, Author {
  readonly #outer: Level | undefined;
  readonly #journal: Journal;
  #isOpen = true;
  #hasFailed = false;

  constructor(transactions: Transactions, outer: Level | undefined) {
    this.#outer = outer;
    this.#journal = outer ? outer.#journal : new Journal(transactions);
    this.#journal.enter();
  }

  get changes(): number {
    return this.#journal.changes;
  }

  /** A call that starts after a transaction has ended, in a timer say, belongs to the one around it, or to none. */
  nearestOpen(): Level | undefined {
    return this.#find((level) => level.#isOpen);
  }

  isSound(): boolean {
    return !this.#find((level) => level.#hasFailed);
  }

  fail(): void {
    this.#hasFailed = true;
  }

  /** Gives a promise, which never rejects, where a store takes time to make the changes. */
  end(): unknown {
    this.#isOpen = false;
    return this.#journal.leave(this.nearestOpen() === undefined);
  }

  hasChanged(cache: LiveCache, key: Key, tags: readonly string[]): boolean {
    return this.#journal.hasChanged(cache, key, tags);
  }

  held(cache: LiveCache, key: Key): CacheEntry | undefined {
    return this.#journal.held(cache, key);
  }

  evict(cache: LiveCache, target: Target): Awaitable<void> {
    return this.nearestOpen() ? this.#journal.evict(this, cache, target) : cache.remove(target);
  }

  put(cache: LiveCache, key: Key, entry: CacheEntry): Awaitable<void> {
    return this.#isOpen ? this.#journal.put(this, cache, key, entry) : this.evict(cache, { kind: 'key', key });
  }

  fill(cache: LiveCache, key: Key, entry: CacheEntry): void {
    if (this.#isOpen) this.#journal.fill(this, cache, key, entry);
  }

  afterwards(work: () => unknown): unknown {
    return this.nearestOpen() ? this.#journal.afterwards(this, work) : work();
  }

  /** Itself, or the nearest around it, that passes a test. It is a loop, since async recursion has no limit. */
  #find(test: (level: Level) => boolean): Level | undefined {
    if (test(this)) return this;
    let level = this.#outer;
    while (level && !test(level)) level = level.#outer;
    return level;
  }
}
