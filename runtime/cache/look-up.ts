import { isPromise, type Awaitable } from './awaitable.js';
import type { CacheEntry } from './manager.js';
import type { Slot } from './operation.js';

/** What a call's caches hold for it. */
export interface Found {
  /** How many caches missed before the hit; all of them where there is none. */
  readonly misses: number;
  readonly hit?: CacheEntry;
  /** The hit is past its `ttl`, and is to be refreshed in the background. */
  readonly stale?: boolean;
  /** A stale entry to return if the method fails before `until`. */
  readonly fallback?: { readonly entry: CacheEntry; readonly until: number } | undefined;
}

/** Looks in each cache in turn. The first hit wins. */
export function lookUp(slots: readonly Slot[], index = 0, fallback?: Found['fallback']): Awaitable<Found> {
  const slot = slots[index];
  if (!slot) return { misses: index, fallback };
  const { operation, cache, key } = slot;
  const judge = (entry: CacheEntry | undefined): Awaitable<Found> => {
    if (!entry) return lookUp(slots, index + 1, fallback);
    const staleAt = entry.staleAt ?? Infinity;
    const now = staleAt === Infinity ? 0 : Date.now();
    if (now < staleAt + operation.staleWhileRevalidate) return { misses: index, hit: entry, stale: now >= staleAt };
    const until = staleAt + operation.staleIfError;
    return lookUp(slots, index + 1, fallback ?? (now < until ? { entry, until } : undefined));
  };
  const entry = operation.guard(cache, 'read', () => cache.backend.get(key, operation.accepts));
  return isPromise(entry) ? entry.then(judge) : judge(entry);
}

/** Adds a look-up to the counters, once for each call that shares it. */
export function countLookUp(slots: readonly Slot[], found: Found, calls = 1): void {
  for (let i = 0; i < found.misses; i++) slots[i]!.cache.counts.misses += calls;
  if (found.hit) slots[found.misses]!.cache.counts.hits += calls;
}
