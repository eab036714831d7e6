import { LiveCache } from '../live-cache.js';
import type { CacheManager, CacheManagerOptions } from '../manager.js';
import { namedCaches } from '../named-caches.js';
import { MemoryTier } from './tier.js';

/**
 * Caches in this process's memory, each bounded by `max`. They hold references: unless `results` says
 * otherwise, a caller that changes a result changes the entry.
 *
 * ```ts
 * memoryCaches({ caches: { employees: { max: 100, ttl: '5m' } } });
 * ```
 */
export function memoryCaches(options: CacheManagerOptions = {}): CacheManager {
  const { onError, enabled } = options;
  return namedCaches(
    options,
    (name, settings) =>
      new LiveCache(
        name,
        { ...settings, onError, enabled },
        (events) => new MemoryTier(name, settings, events.overflowed),
      ),
  );
}
