import { asCache, type LiveCache } from './live-cache.js';
import type { Cache, CacheManager, CacheManagerOptions } from './manager.js';

/** A manager that follows `caches` and `defaults`. The listed caches are made at once, so a bad setting fails the start. */
export function namedCaches<Options extends object>(
  { caches, defaults }: CacheManagerOptions<Options>,
  create: (name: string, options: Partial<Options>) => LiveCache,
): CacheManager {
  const made = new Map<string, Cache>();
  const add = (name: string, own?: Options): Cache => {
    const given = Object.entries(own ?? {}).filter(([, value]) => value !== undefined);
    const cache = asCache(create(name, { ...defaults, ...Object.fromEntries(given) } as Partial<Options>));
    made.set(name, cache);
    return cache;
  };
  for (const [name, own] of Object.entries(caches ?? {})) add(name, own);
  return {
    getCache(name) {
      const cache = made.get(name);
      if (cache) return cache;
      if (defaults || !caches) return add(name);
      const known = [...made.keys()].map((other) => `'${other}'`).join(', ') || 'none';
      throw new Error(`There is no cache '${name}': the manager lists ${known}. Add it to caches, or give defaults.`);
    },
    getCacheNames: () => [...made.keys()],
  };
}
