import { attempt, isPromise, type Awaitable } from './awaitable.js';
import type { Accepts } from './backend.js';
import { toMilliseconds } from './duration.js';
import { argumentsKey, tupleKey, type Key } from './keys.js';
import { accepting, tagList, type LiveCache, type ValueType } from './live-cache.js';
import type { CacheManager, KeyGenerator } from './manager.js';

type Callback = (this: object, ...args: unknown[]) => unknown;

/** One annotation, as generated code describes it. */
export interface OperationDescription {
  readonly kind: 'Cacheable' | 'CachePut' | 'CacheEvict';
  readonly manager: CacheManager;
  /** Empty for an eviction by tag from all of the manager's caches. */
  readonly names: readonly string[];
  readonly keyGenerator?: KeyGenerator;
  readonly key?: Callback;
  readonly keyFromResult?: Callback;
  /** The key function gives a tuple, which is read as a list of arguments. */
  readonly keyIsList?: boolean;
  readonly condition?: Callback;
  readonly unless?: Callback;
  readonly tags?: unknown;
  readonly ttl?: unknown;
  readonly staleWhileRevalidate?: unknown;
  readonly staleIfError?: unknown;
  readonly sync?: boolean;
  readonly allEntries?: boolean;
  readonly beforeInvocation?: boolean;
  readonly type?: ValueType;
}

/** What all the operations of a method know about it. */
export interface MethodFacts {
  /** `Class.method`, for messages. */
  readonly label: string;
  readonly name: string;
  /** `unknown`: the type promises nothing, so the method may return a promise but the cache must not add one. */
  readonly timing: 'sync' | 'async' | 'either' | 'unknown';
  /** It has exactly one parameter, whose value is the key. */
  readonly unary?: boolean;
  /** The compiler sees a way for it to call itself. */
  readonly reentrant?: boolean;
}

/** One entry that a call reads or writes. */
export interface Slot {
  readonly operation: Operation;
  readonly cache: LiveCache;
  readonly key: Key;
  readonly tags: readonly string[];
}

/** One annotation, with its caches found and its options checked. */
export class Operation {
  readonly options: OperationDescription;
  readonly ttl: number | undefined;
  readonly staleWhileRevalidate: number;
  readonly staleIfError: number;
  readonly accepts: Accepts | undefined;
  readonly #method: MethodFacts;
  readonly #caches: readonly LiveCache[];
  readonly #tags: Callback | readonly string[];

  constructor(method: MethodFacts, options: OperationDescription) {
    const duration = (option: 'ttl' | 'staleWhileRevalidate' | 'staleIfError'): number | undefined =>
      options[option] === undefined ? undefined : toMilliseconds(options[option], `The ${option} of ${method.label}`);
    this.options = options;
    this.#method = method;
    this.#caches = options.names.map((name) => this.#open(name));
    this.#tags =
      typeof options.tags === 'function' ? (options.tags as Callback) : tagList(options.tags ?? [], method.label);
    this.ttl = duration('ttl');
    this.staleWhileRevalidate = duration('staleWhileRevalidate') ?? 0;
    this.staleIfError = duration('staleIfError') ?? 0;
    this.accepts = options.type && accepting(options.type.reads);
    if (options.kind !== 'Cacheable') return;
    const grace = Math.max(this.staleWhileRevalidate, this.staleIfError);
    for (const cache of this.#caches) {
      if (grace > 0 && (this.ttl ?? cache.ttl) === undefined) {
        throw new Error(`${method.label} allows stale entries, but none gets stale. Give it or '${cache.name}' a ttl.`);
      }
      cache.addReader(grace, options.type);
    }
  }

  get caches(): readonly LiveCache[] {
    const { names, manager } = this.options;
    return names.length > 0 ? this.#caches : Array.from(manager.getCacheNames(), (name) => this.#open(name));
  }

  applies(bean: object, args: unknown[]): boolean {
    return !this.options.condition || Boolean(this.options.condition.apply(bean, args));
  }

  vetoes(bean: object, args: unknown[], result: unknown): boolean {
    return Boolean(this.options.unless?.call(bean, result, ...args));
  }

  tags(bean: object, args: unknown[]): readonly string[] {
    return typeof this.#tags === 'function' ? tagList(this.#tags.apply(bean, args), this.#method.label) : this.#tags;
  }

  /** The entries that the arguments name, one in each cache. */
  slots(bean: object, args: unknown[], tags = this.tags(bean, args)): Slot[] {
    const { key, keyGenerator } = this.options;
    if (key) return this.slotsFor(key.apply(bean, args), tags);
    if (keyGenerator) return this.#slots(keyGenerator.generate(bean, this.#method.name, args), tags);
    return this.#slots(this.#method.unary ? args[0] : argumentsKey(args), tags);
  }

  /** The entries that the result of a key function names. */
  slotsFor(value: unknown, tags: readonly string[]): Slot[] {
    return this.#slots(this.options.keyIsList ? tupleKey(value) : value, tags);
  }

  /** Uses a cache's store. Its failure is reported and the call goes on, since the method can do without a cache. */
  guard<T>(cache: LiveCache, doing: string, work: () => Awaitable<T>): Awaitable<T | undefined> {
    const result = attempt<T | undefined>(work, (error) => {
      cache.failed(`${this.#method.label} could not ${doing} an entry`, error);
      return undefined;
    });
    if (isPromise(result)) this.#mustWait(cache);
    return result;
  }

  #slots(value: unknown, tags: readonly string[]): Slot[] {
    return this.caches.map((cache) => ({
      operation: this,
      cache,
      key: cache.keys.of(value, this.#method.label),
      tags,
    }));
  }

  #open(name: string): LiveCache {
    const { manager } = this.options;
    const cache = manager.getCache(name) as unknown as LiveCache | undefined;
    if (typeof cache?.hit !== 'function' || (manager.getCache(name) as unknown) !== cache) {
      throw new TypeError(
        `${this.#method.label} needs the cache '${name}'. The CacheManager's getCache must return a cache made by ` +
          'createCache, and the same one every time.',
      );
    }
    if (cache.backend.remote) this.#mustWait(cache);
    return cache;
  }

  #mustWait(cache: LiveCache): void {
    const { timing, label } = this.#method;
    if (timing === 'async' || timing === 'either') return;
    throw new TypeError(
      `${label} is not async, so it cannot wait for the store of cache '${cache.name}'. Make it async, or use a cache in memory.`,
    );
  }
}
