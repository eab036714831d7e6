import { toMilliseconds } from '../cache/duration.js';
import { LiveCache } from '../cache/live-cache.js';
import type { CacheManager } from '../cache/manager.js';
import { namedCaches } from '../cache/named-caches.js';
import { report } from '../cache/report.js';
import { RedisBackend, type Fleet } from './backend.js';
import { serverOf } from './connection.js';
import { readInvalidation } from './layout.js';
import { Link } from './link.js';
import type { RedisCachesOptions } from './options.js';

export type { Codec, RedisCacheOptions, RedisCachesOptions, RedisClientLike } from './options.js';

/**
 * Caches that many processes share on Redis, each with copies in its own memory. They serve async methods only. While
 * Redis is away, calls go on uncached.
 *
 * ```ts
 * redisCaches({ url: 'redis://localhost:6379', caches: { employees: { ttl: '5m' } } });
 * ```
 */
export function redisCaches(options: RedisCachesOptions): CacheManager & { close(): Promise<void> } {
  const { onError } = options;
  const server = serverOf(options);
  const prefix = server.keyPrefix + (options.prefix ?? 'prewire').replace(/:$/, '');
  const timeout = positive(options.timeout ?? '500ms', 'timeout');
  const lease = positive(options.lease ?? '3s', 'lease');
  const memoryTtl = positive(options.memoryTtl ?? '1m', 'memoryTtl');
  const backends = new Map<string, RedisBackend>();
  const work = new Set<Promise<unknown>>();

  const link: Link = new Link(server, `${prefix}:invalidations`, timeout, {
    message(text) {
      const news = readInvalidation(text);
      if (!news) for (const backend of backends.values()) backend.invalidate({ kind: 'all' });
      else if (news.sender !== link.id) backends.get(news.cache)?.invalidate(news.target);
    },
    up() {
      process.off('exit', reportLost);
      for (const backend of backends.values()) void track(backend.replay());
    },
    down() {
      for (const backend of backends.values()) backend.near.drop({ kind: 'all' });
    },
    fault: (error) => report(onError, error),
  });

  function track<T>(promise: Promise<T>): Promise<T> {
    const forget = (): boolean => work.delete(promise);
    work.add(promise);
    promise.then(forget, forget);
    return promise;
  }

  function deferred(): void {
    if (link.isClosed) reportLost();
    else process.off('exit', reportLost).on('exit', reportLost);
  }

  function reportLost(): void {
    process.off('exit', reportLost);
    for (const [name, { backlog }] of backends) {
      if (backlog.take().length === 0) continue;
      const message = `Cache '${name}': evictions never reached Redis, so it may hold old entries. Clear the cache.`;
      report(onError, new Error(message));
    }
  }

  async function close(): Promise<void> {
    for (const backend of backends.values()) backend.releaseLeases();
    await Promise.allSettled(work);
    link.close();
    reportLost();
  }

  const fleet: Fleet = { link, prefix, lease, memoryTtl, track, deferred };
  try {
    const caches = namedCaches(options, (name, settings) => {
      return new LiveCache(name, { ttl: settings.ttl, onError }, (events) => {
        const backend = new RedisBackend(fleet, name, settings, events);
        backends.set(name, backend);
        return backend;
      });
    });
    return { ...caches, close };
  } catch (error) {
    link.close();
    throw error;
  }
}

function positive(duration: unknown, option: string): number {
  const milliseconds = toMilliseconds(duration, `The ${option} of redisCaches`);
  if (milliseconds === 0) throw new TypeError(`The ${option} of redisCaches must be more than 0ms.`);
  return milliseconds;
}
