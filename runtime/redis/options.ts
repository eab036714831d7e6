import type { Duration } from '../cache/duration.js';
import type { CacheManagerOptions, CacheOptions } from '../cache/manager.js';

/**
 * Turns values that would not survive Redis, such as instances of a class, into plain data and back. It is not asked
 * about `null` and `undefined`.
 */
export interface Codec<Value = any, Data = any> {
  encode(value: Value): Data;
  decode(data: Data): Value;
  /** Change it whenever the form of the data changes: entries of another version are misses. */
  readonly version?: string | number;
}

/** The settings of one cache on Redis. */
export interface RedisCacheOptions extends CacheOptions {
  /** The most entries to keep in this process's memory, 10,000 by default. With 0, every read goes to Redis. */
  readonly max?: number | undefined;
  readonly codec?: Codec | undefined;
}

/** What `createClient`, `createCluster` and `createSentinel` of `@redis/client` or `redis` return. */
export interface RedisClientLike {
  duplicate(): unknown;
  withCommandOptions(options: never): unknown;
}

/** What `redisCaches` takes: a `url` or a `client`, and the rest as needed. */
export type RedisCachesOptions = CacheManagerOptions<RedisCacheOptions> & {
  /** Begins every key and channel; `prewire` by default. Processes with one prefix share their caches. */
  readonly prefix?: string | undefined;
  /** How long Redis may take to answer before calls go on without it; `'500ms'` by default. */
  readonly timeout?: Duration | undefined;
  /** How soon after a loading process dies another takes over; `'3s'` by default. */
  readonly lease?: Duration | undefined;
  /** The longest that a copy stays in memory without being read from Redis again; `'1m'` by default. */
  readonly memoryTtl?: Duration | undefined;
  /** The most bytes that one value may take on Redis; 4 MiB by default. A larger one is returned, but not stored. */
  readonly maxValueSize?: number | undefined;
} & (
    | {
        /** `redis[s]://[[user][:password]@]host[:port][/database]` */
        readonly url: string;
        readonly client?: undefined;
      }
    | {
        /** A client, cluster or Sentinel client whose settings the manager's own connections copy. It stays yours to close. */
        readonly client: RedisClientLike;
        readonly url?: undefined;
      }
  );
