// Each library as its documentation sets it up: a memory tier in front of Redis, or Redis alone. Where a memory tier
// can skip serialising, it does.
import KeyvRedis from '@keyv/redis';
import { BentoCache, bentostore } from 'bentocache';
import { memoryDriver } from 'bentocache/drivers/memory';
import { redisBusDriver, redisDriver } from 'bentocache/drivers/redis';
import { createCache } from 'cache-manager';
import { Keyv } from 'keyv';
import { LRUCache } from 'lru-cache';
import { redisCaches } from '../dist/runtime/redis/index.js';
import { cacheable, cached } from '../test/caching/cached.js';

const HOUR = 3_600_000;

/** Each takes `{ port, prefix, memory, load, alone }`, and gives `{ find, close }`. `alone`: no other process writes. */
export const peers = {
  prewire({ port, prefix, memory, load }) {
    const defaults = { ttl: '1h', max: memory ? 1000 : 0 };
    const caches = redisCaches({ url: `redis://127.0.0.1:${port}`, prefix, defaults });
    // The code that the compiler emits for `@Cacheable('users') async find(id)`.
    return { find: cached(caches, cacheable('users'), load), close: () => caches.close() };
  },

  // With `serialize: false`, bentocache 1.6 throws on an entry that another process wrote.
  bentocache({ port, prefix, memory, load, alone }) {
    const connection = { host: '127.0.0.1', port };
    const store = bentostore().useL2Layer(redisDriver({ connection }));
    if (memory)
      store.useL1Layer(memoryDriver({ maxItems: 1000, serialize: !alone })).useBus(redisBusDriver({ connection }));
    const cache = new BentoCache({ default: 'users', prefix, stores: { users: store } });
    return {
      find: (id) => cache.getOrSet({ key: `${id}`, ttl: HOUR, factory: () => load(id) }),
      close: () => cache.disconnectAll(),
    };
  },

  'cache-manager'({ port, prefix, memory, load }) {
    const redis = new Keyv({ store: new KeyvRedis(`redis://127.0.0.1:${port}`), namespace: prefix });
    const local = new Keyv({ store: new LRUCache({ max: 1000 }) });
    Object.assign(local, { serialize: undefined, deserialize: undefined });
    const cache = createCache({ stores: memory ? [local, redis] : [redis] });
    return { find: (id) => cache.wrap(`${id}`, () => load(id), HOUR), close: () => cache.disconnect() };
  },
};
