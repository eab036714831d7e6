import { AsyncLocalStorage } from 'node:async_hooks';
import { after, isPromise, rethrow } from '../cache/awaitable.js';
import { LiveCache } from '../cache/live-cache.js';
import { processTransactions } from '../cache/transactions.js';
import { Level } from './level.js';

/** Runs `work` as a transaction, inside `outer` or else inside the caller's. */
export function transact(work: (level: Level) => unknown, outer?: Level): unknown {
  const transactions = processTransactions<LiveCache>();
  const storage = (transactions.storage ??= new AsyncLocalStorage<Level>()) as AsyncLocalStorage<Level>;
  const level = new Level(transactions, (outer ?? storage.getStore())?.nearestOpen());
  const fail = (): unknown => (level.fail(), level.end());
  let result: unknown;
  try {
    result = storage.run(level, () => {
      const given = work(level);
      // A lazy query starts in its `then`, which must be inside the transaction too.
      return isPromise(given) ? Promise.resolve(given) : given;
    });
  } catch (error) {
    fail();
    throw error;
  }
  if (!isPromise(result)) return (level.end(), result);
  return result.then(
    (value) => after(level.end(), () => value),
    (error: unknown) => after(fail(), () => rethrow(error)),
  );
}
