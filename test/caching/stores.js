import { createCache } from 'prewire';

/** A manager over plain maps. `around(work, method)` runs each of a store's operations, and may delay or fail it. */
export function mapCaches(around = (work) => work(), options) {
  const caches = new Map();
  const store = (entries = new Map()) => ({
    get: (key) => around(() => entries.get(key), 'get'),
    set: (key, entry) => around(() => entries.set(key, entry), 'set'),
    delete: (key) => around(() => entries.delete(key), 'delete'),
    clear: () => around(() => entries.clear(), 'clear'),
  });
  return {
    getCache: (name) => caches.get(name) ?? caches.set(name, createCache(name, store(), options)).get(name),
    getCacheNames: () => caches.keys(),
  };
}
