import { LiveCache } from './live-cache.js';
import type { CacheManager, CacheManagerOptions } from './manager.js';
import { MemoryTier } from './memory-tier.js';
import { namedCaches } from './named-caches.js';

/**
 * Caches in this process's memory, each bounded by `max`. They hold references: a caller that changes a result
 * changes the entry.
 *
 * ```ts
 * memoryCaches({ caches: { employees: { max: 100, ttl: '5m' } } });
 * ```
 */
export function memoryCaches(options: CacheManagerOptions = {}): CacheManager {
  return namedCaches(
    options,
    (name, { max, ttl }) =>
      new LiveCache(name, { ttl, onError: options.onError }, (events) => new MemoryTier(name, max, events.overflowed)),
  );
}
