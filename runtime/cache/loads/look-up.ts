import { after, isPromise, type Awaitable } from '../awaitable.js';
import type { Transaction } from '../live-cache.js';
import type { CacheEntry } from '../manager.js';
import type { Call, Slot } from '../methods/operation.js';

/** One call of a cached method, or one member of a batch, as far as reading goes. */
export interface Read extends Call {
  /** Where to look, in order. */
  readonly slots: readonly Slot[];
}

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
export function lookUp(read: Read, index = 0, fallback?: Found['fallback']): Awaitable<Found> {
  if (index === read.slots.length) return { misses: index, fallback };
  const slot = read.slots[index]!;
  const entry = read.transaction ? seenBy(read.transaction, slot) : slot.operation.read(slot);
  if (!isPromise(entry)) return judge(read, index, fallback, entry);
  return entry.then((given) => judge(read, index, fallback, given));
}

function judge(
  read: Read,
  index: number,
  fallback: Found['fallback'],
  entry: CacheEntry | undefined,
): Awaitable<Found> {
  if (!entry) return lookUp(read, index + 1, fallback);
  const { operation } = read.slots[index]!;
  const staleAt = entry.staleAt ?? Infinity;
  const now = staleAt === Infinity ? 0 : Date.now();
  if (now < staleAt + operation.staleWhileRevalidate) return { misses: index, hit: entry, stale: now >= staleAt };
  const until = staleAt + operation.staleIfError;
  return lookUp(read, index + 1, fallback ?? (now < until ? { entry, until } : undefined));
}

/** A transaction sees what it has loaded itself, and nothing of an entry that it has changed. */
function seenBy(transaction: Transaction, slot: Slot): Awaitable<CacheEntry | undefined> {
  const { operation, cache, key, tags } = slot;
  if (transaction.hasChanged(cache, key, tags)) return undefined;
  const held = transaction.held(cache, key);
  if (held && (operation.accepts?.(held.type) ?? true)) return held;
  return after(operation.read(slot), (entry) =>
    entry && transaction.hasChanged(cache, key, entry.tags) ? undefined : entry,
  );
}

/** Adds a look-up to the counters, once for each call that shares it. */
export function countLookUp(slots: readonly Slot[], found: Found, calls = 1): void {
  for (let i = 0; i < found.misses; i++) slots[i]!.cache.counts.misses += calls;
  if (found.hit) slots[found.misses]!.cache.counts.hits += calls;
}

/** A value as a caller may have it, given the `results` of the caches that it went into or came from. */
export function handOut(slots: readonly Slot[], value: unknown): unknown {
  for (const { cache } of slots) if (cache.protect) value = cache.protect(value);
  return value;
}
