import { transact } from './transact.js';

/**
 * Runs `work` as a transaction of all caches: its puts, evictions and loads are held until it has succeeded. Put it
 * around the database's own transaction, so that it ends after the commit. Sync work stays sync.
 *
 * ```ts
 * await cacheTransaction(() => db.transaction(work));
 * ```
 */
export function cacheTransaction<T>(work: () => T): T extends PromiseLike<infer Value> ? Promise<Awaited<Value>> : T;
export function cacheTransaction(work: () => unknown): unknown {
  if (typeof work !== 'function') {
    throw new TypeError('cacheTransaction takes a function. Write cacheTransaction(() => db.transaction(work)).');
  }
  return transact(() => work());
}
