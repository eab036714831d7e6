import { after } from './awaitable.js';
import { keyText } from './keys/keys.js';
import { asCache, LiveCache } from './live-cache.js';
import type { Cache, CacheManagerOptions, CacheOptions, CacheStore } from './manager.js';

/**
 * Makes a cache over a store of your own, for a `CacheManager` of your own. The cache does the rest: keys,
 * lifetimes, shared loads and counters.
 */
export function createCache(
  name: string,
  store: CacheStore,
  options: Pick<CacheOptions, 'ttl' | 'loadTimeout' | 'results'> &
    Pick<CacheManagerOptions, 'onError' | 'enabled'> = {},
): Cache {
  const cache = new LiveCache(name, options, () => ({
    atHand: () => undefined,
    get: (key, accepts) =>
      after(store.get(keyText(key)), (entry) => (entry && (accepts?.(entry.type) ?? true) ? entry : undefined)),
    set: (key, entry) => store.set(keyText(key), entry),
    remove(target) {
      if (target.kind === 'key') return store.delete(keyText(target.key));
      return target.kind === 'tags' && store.deleteTagged ? store.deleteTagged(target.tags) : store.clear();
    },
  }));
  return asCache(cache);
}
