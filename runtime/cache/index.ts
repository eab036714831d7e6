export { createCache } from './create-cache.js';
export { Cacheable, CacheConfig, CacheEvict, CachePut, EnableCaching } from './decorators.js';
export type { CacheableOptions, CacheConfigOptions, CacheEvictOptions, CachePutOptions } from './decorators.js';
export type { Duration } from './duration.js';
export type {
  Cache,
  CacheEntry,
  CacheManager,
  CacheManagerOptions,
  CacheOptions,
  CacheStats,
  CacheStore,
  KeyGenerator,
} from './manager.js';
export { memoryCaches } from './memory/memory-caches.js';
