import { toPositiveMilliseconds } from '../cache/duration.js';
import { LiveCache } from '../cache/live-cache.js';
import type { CacheManager } from '../cache/manager.js';
import { namedCaches } from '../cache/named-caches.js';
import { report } from '../cache/report.js';
import { RedisBackend } from './backend.js';
import { CacheList } from './changes/cache-list.js';
import type { Evictions } from './changes/evictions.js';
import { UnopenedCaches } from './changes/unopened.js';
import type { Fleet } from './fleet.js';
import { Unstorable } from './format.js';
import { readInvalidation } from './layout.js';
import { Link } from './link/link.js';
import { serverOf } from './link/server.js';
import type { RedisCachesOptions } from './options.js';
import { recent } from './recent.js';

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
  const { enabled, maxValueSize = 4 * 2 ** 20 } = options;
  const onError = unstorableOnce(options.onError);
  const server = serverOf(options);
  const prefix = server.keyPrefix + (options.prefix ?? 'prewire').replace(/:$/, '');
  const timeout = toPositiveMilliseconds(options.timeout ?? '500ms', 'The timeout of redisCaches');
  const lease = toPositiveMilliseconds(options.lease ?? '3s', 'The lease of redisCaches');
  const memoryTtl = toPositiveMilliseconds(options.memoryTtl ?? '1m', 'The memoryTtl of redisCaches');
  if (typeof maxValueSize !== 'number' || !(maxValueSize > 0)) {
    throw new TypeError(`The maxValueSize of redisCaches is ${String(maxValueSize)}. Give a number of bytes above 0.`);
  }
  const backends = new Map<string, RedisBackend>();
  /** Those of every cache, each with what to say if some are lost. */
  const evictions = new Map<Evictions, string>();
  const work = new Set<Promise<unknown>>();
  /** In a cluster, each master passes on every message. */
  const heard = recent<string, true>(10_000, 60_000);

  const link: Link = new Link(server, `${prefix}:invalidations`, timeout, {
    message(text) {
      const news = readInvalidation(text);
      if (!news) return backends.forEach((backend) => backend.invalidate({ kind: 'all' }));
      const { sender, cache, target } = news;
      if (sender.startsWith(link.id) || heard.has(sender)) return;
      if (link.isCluster && sender.includes('.')) heard.set(sender, true);
      if (cache === null) backends.forEach((backend) => backend.invalidate(target));
      else if (news.isRefill) backends.get(cache)?.near.drop(target);
      else backends.get(cache)?.invalidate(target);
    },
    ready() {
      process.off('exit', reportLost);
      list.replay();
      for (const owed of evictions.keys()) owed.replay();
    },
    gap: () => backends.forEach((backend) => backend.missed()),
    fault: (error) => report(onError, error),
  });
  const list = new CacheList(link, prefix);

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
    for (const [{ backlog }, message] of evictions) if (backlog.take().length > 0) report(onError, new Error(message));
  }

  async function close(): Promise<void> {
    for (const backend of backends.values()) backend.leases.releaseAll();
    await Promise.allSettled(work);
    if ([...evictions.keys()].some(({ backlog }) => !backlog.isEmpty)) {
      await link.reconnect();
      await Promise.allSettled(work);
    }
    link.close();
    reportLost();
  }

  const fleet: Fleet = { link, list, prefix, lease, memoryTtl, maxValueSize, track, deferred };
  try {
    const caches = namedCaches(options, (name, settings) => {
      return new LiveCache(name, { ...settings, onError, enabled }, (events) => {
        const backend = new RedisBackend(fleet, name, settings, events);
        backends.set(name, backend);
        const lost = `Cache '${name}': evictions never reached Redis, so it may hold old entries. Clear the cache.`;
        evictions.set(backend.evictions, lost);
        return backend;
      });
    });
    const unopened = new LiveCache('*', { onError, enabled }, (events) => {
      const backend = new UnopenedCaches(fleet, backends, events);
      const lost = 'Evictions by tag never reached Redis, so any cache may hold old entries. Clear those with tags.';
      evictions.set(backend.evictions, lost);
      return backend;
    });
    return Object.assign({ ...caches, close }, { unopened });
  } catch (error) {
    link.close();
    throw error;
  }
}

/** A method whose result cannot be stored gives such a result on every call. */
function unstorableOnce(onError: RedisCachesOptions['onError']): (error: Error) => void {
  const reported = recent<string, true>(1_000, 0);
  return (error) => {
    if (reported.has(error.message)) return;
    if (error.cause instanceof Unstorable) reported.set(error.message, true);
    report(onError, error);
  };
}
