import type { Awaitable } from './awaitable.js';
import type { Key } from './keys/keys.js';
import type { Shortcuts } from './keys/parts.js';
import type { CacheEntry } from './manager.js';

/** Which entries an eviction is for. */
export type Target =
  | { readonly kind: 'key'; readonly key: Key }
  | { readonly kind: 'tags'; readonly tags: readonly string[] }
  | { readonly kind: 'all' };

/** Whether a reader can use a value with this type fingerprint. */
export type Accepts = (type: string | undefined) => boolean;

/** The right to store the result of one load, which an eviction in any process takes away. */
export interface Lease {
  commit(entry: CacheEntry): Awaitable<unknown>;
  /** Does nothing after `commit`. */
  release(): void;
}

export interface Claim {
  readonly key: Key;
  readonly tags: readonly string[];
  /** Loads with the same name wait for one another. Without one, the lease is given at once. */
  readonly sharedAs: string | undefined;
  readonly accepts: Accepts | undefined;
  /** How many milliseconds to wait for another process's load, before taking a lease beside it. */
  readonly patience: number;
  /** Asks for `'busy'` in place of any waiting. A batch holds other leases meanwhile, so two could wait for each other. */
  readonly atOnce: boolean;
  /** Whether the load has ended, so that there is no point in waiting. Any lease that it is given then is released. */
  abandoned(): boolean;
}

/**
 * What a cache needs of the place where its entries are: memory, a user's store, or Redis. A batch makes each kind of
 * call for all its members in one tick, so that they can travel together.
 */
export interface Backend {
  /** Set where it is known from the start that the answers are promises. */
  readonly remote?: boolean;
  /** Set where the entries are in this process's memory and nowhere else. */
  readonly memory?: Memory;
  /** Set where some entries are at hand. */
  readonly shortcuts?: Shortcuts | undefined;
  /** The entry, if it takes no waiting and no check of its type. */
  atHand(key: Key): CacheEntry | undefined;
  get(key: Key, accepts: Accepts | undefined): Awaitable<CacheEntry | undefined>;
  set(key: Key, entry: CacheEntry): unknown;
  remove(target: Target): unknown;
  /** Comes before a load, where processes share the entries. It gives the entry if another has loaded it meanwhile. */
  claim?(claim: Claim): Promise<Lease | CacheEntry | 'busy'>;
  /**
   * Resolves once `invalidated` has been told of every change that another process made before this call; with `false`
   * if that cannot be vouched for. It never rejects.
   */
  caughtUp?(): Promise<boolean>;
}

/** A backend that has all its entries at hand, makes each change at once, and cannot fail to remove one. */
export interface Memory {
  set(key: Key, entry: CacheEntry, now?: number): void;
  remove(target: Target): void;
}

/** What a backend may tell its cache. */
export interface BackendEvents {
  /** An entry was dropped for room. */
  overflowed(): void;
  /** Another process has changed these entries, or may have, so loads and transactions under way are out of date. */
  invalidated(target: Target): void;
  /** Changes may have gone unheard until now, so the transactions under way cannot vouch for what they hold. */
  missed(): void;
  /** Counts an error, and reports it if it has a description. */
  failed(what?: string, cause?: unknown): void;
}
