import { after, all, attempt } from '../cache/awaitable.js';
import type { Claim, Lease, Target } from '../cache/backend.js';
import type { Key } from '../cache/keys/keys.js';
import type { LiveCache, Transactions } from '../cache/live-cache.js';
import type { CacheEntry } from '../cache/manager.js';

/** A put, or the result of a load. */
export interface Write {
  readonly key: Key;
  readonly entry: CacheEntry;
  readonly isPut: boolean;
}

/** A lease that waits for nobody. */
const UNSHARED: Omit<Claim, 'key' | 'tags'> = {
  sharedAs: undefined,
  accepts: undefined,
  patience: 0,
  atOnce: true,
  abandoned: () => false,
};

/**
 * Makes a transaction's changes to one cache: the evictions, then the writes that no other change overtakes meanwhile.
 * It never fails, since the database has had the last word.
 */
export function commit(
  transactions: Transactions,
  cache: LiveCache,
  targets: readonly Target[],
  writes: readonly Write[],
): unknown {
  const isShared = cache.backend.claim !== undefined;
  const evictions = targets.map((target) => guard(cache, 'evict', () => cache.remove(target)));
  for (const { key, isPut } of isShared ? writes : []) {
    if (isPut) evictions.push(guard(cache, 'evict', () => cache.drop({ kind: 'key', key })));
  }
  const since = ++transactions.clock;
  const stands = ({ key, entry }: Write): boolean => !cache.changedSince(since, key, entry.tags);
  const write = (each: Write): unknown => {
    const { key, entry, isPut } = each;
    if (stands(each)) return isPut ? cache.overwrite(key, entry) : cache.fill(key, entry);
    return isPut && cache.remove({ kind: 'key', key });
  };
  return after(all(evictions), () => {
    if (isShared && writes.length > 0) return guard(cache, 'write', () => writeShared(cache, writes, stands));
    return all(writes.map((each) => guard(cache, 'write', () => write(each))));
  });
}

/**
 * Another process's change comes either before the lease, and is then heard of by the time that the backend has caught
 * up, or after it, and then takes the lease away.
 */
async function writeShared(cache: LiveCache, writes: readonly Write[], stands: (write: Write) => boolean) {
  const { backend } = cache;
  const leases = await Promise.all(
    writes.map(({ key, entry }) => backend.claim!({ ...UNSHARED, key, tags: entry.tags })),
  );
  const isInformed = await backend.caughtUp?.();
  const results = writes.map((write, i) => {
    const lease = leases[i] as Lease;
    if (write.isPut) cache.counts.puts++;
    const result = isInformed && stands(write) && guard(cache, 'write', () => lease.commit(write.entry));
    lease.release();
    return result;
  });
  await all(results);
}

function guard(cache: LiveCache, doing: string, work: () => unknown): unknown {
  return attempt(work, (error) => cache.failed(`a transaction could not ${doing} an entry`, error));
}
