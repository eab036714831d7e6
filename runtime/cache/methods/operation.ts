import { isPromise, type Awaitable } from '../awaitable.js';
import type { Accepts, Lease } from '../backend.js';
import { toMilliseconds, toPositiveMilliseconds } from '../duration.js';
import { argumentsKey, tupleKey, type Key } from '../keys/keys.js';
import { accepting, tagList, type LiveCache, type Transaction, type ValueType } from '../live-cache.js';
import type { CacheEntry, CacheManager, KeyGenerator } from '../manager.js';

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
  readonly loadTimeout?: unknown;
  readonly each?: true | Callback;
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
  /** The positions of its `AbortSignal` parameters, where it has any. */
  readonly signals?: readonly number[];
  /** It has exactly one other parameter, whose value is the key. */
  readonly unary?: boolean;
  /** The compiler sees a way for it to call itself. */
  readonly reentrant?: boolean;
  /** The compiler sees a way for it to call another method that reads one of its caches. */
  readonly nests?: boolean;
}

/** One entry that a call reads or writes. */
export interface Slot {
  readonly operation: Operation;
  readonly cache: LiveCache;
  readonly key: Key;
  readonly tags: readonly string[];
}

/** One call of a method. It belongs to the transaction in which it began. */
export interface Call {
  readonly bean: object;
  readonly args: unknown[];
  readonly transaction: Transaction | undefined;
}

/** One annotation, with its caches found and its options checked. */
export class Operation {
  readonly options: OperationDescription;
  readonly staleWhileRevalidate: number;
  readonly staleIfError: number;
  /** The shortest of its caches', unless it has its own. */
  readonly loadTimeout: number;
  readonly accepts: Accepts | undefined;
  readonly #ttl: Callback | number | undefined;
  // Each method's options have a shape of their own, which makes them slow to read on every miss.
  readonly #unless: Callback | undefined;
  readonly #type: string | undefined;
  readonly #method: MethodFacts;
  readonly #caches: readonly LiveCache[];
  readonly #tags: Callback | readonly string[];

  constructor(method: MethodFacts, options: OperationDescription) {
    const duration = (option: 'ttl' | 'staleWhileRevalidate' | 'staleIfError'): number | undefined =>
      options[option] === undefined ? undefined : toMilliseconds(options[option], `The ${option} of ${method.label}`);
    this.options = options;
    this.#method = method;
    this.#unless = options.unless;
    this.#type = options.type?.writes;
    this.#caches = options.names.map((name) => this.#open(name));
    this.#tags =
      typeof options.tags === 'function' ? (options.tags as Callback) : tagList(options.tags ?? [], method.label);
    this.#ttl = typeof options.ttl === 'function' ? (options.ttl as Callback) : duration('ttl');
    this.loadTimeout =
      options.loadTimeout === undefined
        ? Math.min(...this.#caches.map((cache) => cache.loadTimeout))
        : toPositiveMilliseconds(options.loadTimeout, `The loadTimeout of ${method.label}`);
    this.staleWhileRevalidate = duration('staleWhileRevalidate') ?? 0;
    this.staleIfError = duration('staleIfError') ?? 0;
    this.accepts = options.type && accepting(options.type.reads);
    if (options.kind !== 'Cacheable') return;
    const grace = Math.max(this.staleWhileRevalidate, this.staleIfError);
    for (const cache of this.#caches) {
      if (grace > 0 && (this.#ttl ?? cache.ttl) === undefined) {
        throw new Error(`${method.label} allows stale entries, but none gets stale. Give it or '${cache.name}' a ttl.`);
      }
      cache.addReader(grace, options.type);
    }
  }

  get caches(): readonly LiveCache[] {
    const { names, manager } = this.options;
    if (names.length > 0) return this.#caches;
    // Where processes share a manager's caches, this one stands for those that only the others have opened.
    const { unopened } = manager as { unopened?: LiveCache };
    return [...Array.from(manager.getCacheNames(), (name) => this.#open(name)), ...(unopened ? [unopened] : [])];
  }

  applies(bean: object, args: unknown[]): boolean {
    return !this.options.condition || Boolean(this.options.condition.apply(bean, args));
  }

  vetoes(bean: object, args: unknown[], result: unknown): boolean {
    return Boolean(this.#unless?.call(bean, result, ...args));
  }

  tags(bean: object, args: unknown[]): readonly string[] {
    return typeof this.#tags === 'function' ? tagList(this.#tags.apply(bean, args), this.#method.label) : this.#tags;
  }

  /** With `each`: the arguments that the method would have for each key of its list. */
  membersOf([list, ...rest]: unknown[]): unknown[][] {
    if (Array.isArray(list)) return Array.from(list, (key) => [key, ...rest]);
    throw new TypeError(`${this.#method.label} has each, so its first argument must be an array of keys.`);
  }

  /** The entries that the arguments name, one in each cache. */
  slots(bean: object, args: unknown[], tags = this.tags(bean, args)): Slot[] {
    const { key, keyGenerator } = this.options;
    const { name, signals, unary } = this.#method;
    if (key) return this.#slotsFor(key.apply(bean, args), tags);
    const named = signals ? args.filter((_, position) => !signals.includes(position)) : args;
    if (!keyGenerator) return this.#slots(unary ? named[0] : argumentsKey(named), tags);
    // A generator may pick arguments by position, so a signal that is not among the last leaves a gap.
    const last = args.findLastIndex((_, position) => !signals?.includes(position));
    const given = signals ? args.slice(0, last + 1).map((arg, i) => (signals.includes(i) ? undefined : arg)) : args;
    return this.#slots(keyGenerator.generate(bean, name, given), tags);
  }

  slotsFromResult(bean: object, args: unknown[], result: unknown, tags: readonly string[]): Slot[] {
    return this.#slotsFor(this.options.keyFromResult!.call(bean, result, ...args), tags);
  }

  /** The entry for a result. If none can be made, that is reported, and the call goes on. */
  entry({ cache, tags }: Slot, call: Call, value: unknown, promised?: boolean): CacheEntry | undefined {
    try {
      return cache.entry(value, tags, this.#ttlOf(call, value), this.#type, promised);
    } catch (error) {
      return this.#failed(cache, 'write', error);
    }
  }

  /** Stores the result of a load, or has its transaction hold it. */
  fill(slot: Slot, call: Call, value: unknown, promised?: boolean, lease?: Lease): unknown {
    const { cache, key, tags } = slot;
    if (!cache.memory || call.transaction) return this.#fillLater(slot, call, value, promised, lease);
    try {
      return cache.fillMemory(key, value, tags, this.#ttlOf(call, value), this.#type, promised);
    } catch (error) {
      return this.#failed(cache, 'write', error);
    }
  }

  /** Stores the result of a put. */
  overwrite({ cache, key }: Slot, entry: CacheEntry, transaction: Transaction | undefined): unknown {
    try {
      if (cache.memory && !transaction) return cache.overwrite(key, entry);
    } catch (error) {
      return this.#failed(cache, 'write', error);
    }
    return this.guard(cache, 'write', cache.overwrite.bind(cache, key, entry, transaction));
  }

  read({ cache, key }: Slot): Awaitable<CacheEntry | undefined> {
    return this.guard(cache, 'read', () => cache.backend.get(key, this.accepts));
  }

  /** Uses a cache's store. Its failure is reported and the call goes on, since the method can do without a cache. */
  guard<T>(cache: LiveCache, doing: string, work: () => Awaitable<T>): Awaitable<T | undefined> {
    let result: Awaitable<T>;
    try {
      result = work();
    } catch (error) {
      return this.#failed(cache, doing, error);
    }
    if (!isPromise(result)) return result;
    const guarded = Promise.resolve(result).catch((error: unknown) => this.#failed(cache, doing, error));
    this.#mustWait(cache);
    return guarded;
  }

  #fillLater(slot: Slot, call: Call, value: unknown, promised?: boolean, lease?: Lease): unknown {
    const { cache, key } = slot;
    const entry = this.entry(slot, call, value, promised);
    if (!entry) return undefined;
    if (call.transaction) return call.transaction.fill(cache, key, entry);
    return this.guard(cache, 'write', () => (lease ? lease.commit(entry) : cache.fill(key, entry)));
  }

  #ttlOf({ bean, args }: Call, value: unknown): number | undefined {
    return typeof this.#ttl === 'function' ? this.#lifetime(this.#ttl.call(bean, value, ...args)) : this.#ttl;
  }

  #failed(cache: LiveCache, doing: string, error: unknown): undefined {
    cache.failed(`${this.#method.label} could not ${doing} an entry`, error);
  }

  /** A lifetime that is worked out from a deadline is negative once that has passed. */
  #lifetime(given: unknown): number | undefined {
    if (given === undefined) return undefined;
    const isPast = typeof given === 'string' && given.startsWith('-');
    const milliseconds = toMilliseconds(isPast ? given.slice(1) : given, `The ttl of ${this.#method.label}`);
    return isPast ? 0 : milliseconds;
  }

  /** The entries that the result of a key function names. */
  #slotsFor(value: unknown, tags: readonly string[]): Slot[] {
    return this.#slots(this.options.keyIsList ? tupleKey(value) : value, tags);
  }

  /** A cache that is switched off has nothing to read, but may have to pass a change on. */
  #slots(value: unknown, tags: readonly string[]): Slot[] {
    const slots: Slot[] = [];
    for (const cache of this.caches) {
      if (!cache.isEnabled && this.options.kind === 'Cacheable') continue;
      slots.push({ operation: this, cache, key: cache.keys.of(value, this.#method.label), tags });
    }
    return slots;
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
