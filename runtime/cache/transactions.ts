// What caches know of transactions. The rest is in `../transaction/`, which only programs that use it load.
import type { Awaitable } from './awaitable.js';
import type { Target } from './backend.js';
import type { Key } from './keys/keys.js';
import type { CacheEntry } from './manager.js';

/** One call of a transaction's advisor, or of `cacheTransaction`. Each method may also be called after its end. */
export interface TransactionOf<Cache> {
  /** How many puts and evictions it has held so far. */
  readonly changes: number;
  /** Whether it has put or evicted the entry with this key and these tags. */
  hasChanged(cache: Cache, key: Key, tags: readonly string[]): boolean;
  /** The entry that it would write for this key, if it ended now. */
  held(cache: Cache, key: Key): CacheEntry | undefined;
  evict(cache: Cache, target: Target): Awaitable<void>;
  put(cache: Cache, key: Key, entry: CacheEntry): Awaitable<void>;
  /** Holds the result of a load. */
  fill(cache: Cache, key: Key, entry: CacheEntry): void;
  /** Runs some work when the outermost transaction is over, outside of it. The work reports its own failures. */
  afterwards(work: () => unknown): unknown;
}

/** The transactions of this process. They follow a chain of calls, whichever contexts it passes through. */
export interface TransactionsOf<Cache> {
  /** How many have begun whose changes are not yet in effect. While there is none, caches do nothing for them. */
  open: number;
  /** Goes up when one begins, so that a change can be placed before or after that. */
  clock: number;
  /** An `AsyncLocalStorage`, from the first transaction on. */
  storage: { getStore(): { nearestOpen(): TransactionOf<Cache> | undefined } | undefined } | undefined;
}

/** It is global, since `cacheTransaction` is given no context, and a library may have its own copy of Prewire. */
export function processTransactions<Cache>(): TransactionsOf<Cache> {
  const globals = globalThis as Record<symbol, TransactionsOf<Cache> | undefined>;
  return (globals[Symbol.for('prewire.transactions.1')] ??= { open: 0, clock: 0, storage: undefined });
}

/** The transaction that the caller is in. */
export function currentOf<Cache>(transactions: TransactionsOf<Cache>): TransactionOf<Cache> | undefined {
  return transactions.open === 0 ? undefined : transactions.storage!.getStore()?.nearestOpen();
}
