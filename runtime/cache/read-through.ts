import { after, attempt, isPromise, rejected, rethrow, type Awaitable } from './awaitable.js';
import { Load, type Read } from './load.js';
import { countLookUp, lookUp, type Found } from './look-up.js';
import type { CacheEntry } from './manager.js';
import type { MethodFacts } from './operation.js';

/**
 * Once the method has awaited something, a call that it makes to itself looks like any concurrent call. So a call
 * waits only this long for a load before it starts another: briefly where it may well come from that load, and
 * otherwise as a last resort.
 */
const PATIENCE = { brief: 1_000, long: 60_000 };

/** A load takes many stack frames, so an async method that recurses this deep goes on from an empty stack. */
const DEEPEST = 100;

/** A load that other calls of the same method may share. */
class SharedLoad extends Load {
  readonly owner: ReadThrough;
  readonly background: boolean;
  /** Absent until the load turns out to be async. */
  result: Promise<unknown> | undefined;
  /** What those who join are given, by their patience: `result`, or that of the load which replaces this one. */
  joined: Partial<Record<keyof typeof PATIENCE, Promise<unknown>>> | undefined;
  lookedUp: Found | undefined;
  calls = 1;
  /** The method's body is on the stack, so any call now comes from the load itself. */
  entered = false;
  replaced = false;
  /** How many loads have been given up on before this one. Each doubles the patience. */
  attempt = 0;

  constructor(read: Read, owner: ReadThrough, background = false) {
    super(read);
    this.owner = owner;
    this.background = background;
  }

  start(work: () => unknown): unknown {
    const result = this.during(work);
    if (isPromise(result)) this.result = result;
    return result;
  }
}

/** Answers the calls of one method from its caches, and on a miss from one load for all who wait. */
export class ReadThrough {
  readonly #method: MethodFacts;
  #depth = 0;

  constructor(method: MethodFacts) {
    this.#method = method;
  }

  call(read: Read, invoke: () => unknown): unknown {
    const running = this.#joinable(read, false);
    if (running) {
      if (running.lookedUp) countLookUp(read.slots, running.lookedUp);
      else running.calls++;
      return this.#join(running, read, invoke);
    }
    const found = lookUp(read.slots);
    if (!isPromise(found) && found.hit) {
      countLookUp(read.slots, found);
      return this.#serve(found, read, invoke);
    }
    const load = new SharedLoad(read, this);
    return load.start(() =>
      after(found, (found) => {
        load.lookedUp = found;
        load.found((found.hit ?? found.fallback?.entry)?.tags ?? []);
        countLookUp(read.slots, found, load.calls);
        return found.hit ? this.#serve(found, read, invoke) : this.#miss(load, invoke);
      }),
    );
  }

  #serve(found: Found, read: Read, invoke: () => unknown): unknown {
    if (found.stale) this.#refresh(read, invoke);
    return this.#valueOf(found.hit!);
  }

  #valueOf(entry: CacheEntry): unknown {
    return entry.promised && this.#method.timing !== 'sync' ? Promise.resolve(entry.value) : entry.value;
  }

  #miss(load: SharedLoad, invoke: () => unknown): unknown {
    const recover = (error: unknown): unknown => {
      const fallback = load.lookedUp?.fallback;
      if (!fallback || load.spoiled || Date.now() >= fallback.until) throw error;
      load.read.slots[0]!.cache.report(`${this.#method.label} failed, so a stale entry was returned`, error);
      return this.#valueOf(fallback.entry);
    };
    const refresh = this.#joinable(load.read, true);
    return refresh ? this.#join(refresh, load.read, invoke).catch(recover) : this.#run(load, invoke, recover);
  }

  #run(load: SharedLoad, invoke: () => unknown, recover: (error: unknown) => unknown): unknown {
    const { label, timing } = this.#method;
    const enter = (): unknown => {
      if (timing === 'async' && this.#depth >= DEEPEST) return Promise.resolve().then(enter);
      load.entered = true;
      this.#depth++;
      try {
        return invoke();
      } finally {
        load.entered = false;
        this.#depth--;
      }
    };
    return after(load.claim(shares(load.read) ? label : undefined), (entry) =>
      entry ? entry.value : load.run(enter, timing !== 'async', recover),
    );
  }

  #refresh(read: Read, invoke: () => unknown): void {
    const { cache, key } = read.slots[0]!;
    if (cache.loads.get(key)?.some((load) => this.#owns(load) && load.background && !load.spoiled)) return;
    const load = new SharedLoad(read, this, true);
    load.found([]);
    // Deferred, so that the caller has its stale value before any of the method runs.
    const refreshed = load.start(() => Promise.resolve().then(() => this.#run(load, invoke, rethrow)));
    void attempt(
      () => refreshed,
      (error) => cache.report(`${this.#method.label} failed to refresh an entry in the background`, error),
    );
  }

  #owns(load: Load): load is SharedLoad {
    return load instanceof SharedLoad && load.owner === this;
  }

  #joinable(read: Read, background: boolean): SharedLoad | undefined {
    const { cache, key } = read.slots[0]!;
    const loads = cache.loads.get(key);
    if (!loads || !shares(read) || this.#method.timing === 'sync') return undefined;
    const own = loads.filter((load) => this.#owns(load));
    if (own.some((load) => load.entered)) return undefined;
    return own.find(
      (load) =>
        load.result &&
        load.background === background &&
        !(load.spoiled || load.inDoubt || load.replaced) &&
        sameEntries(load.read, read) &&
        // A method that calls itself for its own entry, as an overload does, passes other arguments.
        (!this.#method.reentrant || sameArguments(load.read, read)),
    );
  }

  #join(load: SharedLoad, read: Read, invoke: () => unknown): Promise<unknown> {
    const patience = this.#method.reentrant || isOtherOverload(load.read, read) ? 'brief' : 'long';
    return ((load.joined ??= {})[patience] ??= new Promise((resolve, reject) => {
      const timer = setTimeout(
        () => {
          load.replaced = true;
          const next = new SharedLoad(read, this);
          next.attempt = load.attempt + 1;
          next.lookedUp = load.lookedUp ?? { misses: read.slots.length };
          next.found([]);
          const again = (): Awaitable<unknown> => next.start(() => this.#run(next, invoke, rethrow));
          Promise.resolve(attempt(again, rejected)).then(resolve, reject);
        },
        PATIENCE[patience] * 2 ** load.attempt,
      );
      if (patience === 'long') timer.unref?.();
      load.result!.then(
        (value) => (clearTimeout(timer), resolve(value)),
        (error: unknown) => (clearTimeout(timer), reject(error)),
      );
    }));
  }
}

function shares(read: Read): boolean {
  return read.slots.every((slot) => slot.operation.options.sync !== false);
}

function sameEntries(a: Read, b: Read): boolean {
  return (
    a.slots.length === b.slots.length &&
    a.slots.every((slot, i) => slot.operation === b.slots[i]!.operation && Object.is(slot.key, b.slots[i]!.key))
  );
}

function sameArguments(a: Read, b: Read): boolean {
  const { cache, operation } = a.slots[0]!;
  if (!operation.options.key && !operation.options.keyGenerator) return true;
  const same = (x: unknown, y: unknown): boolean => {
    try {
      return Object.is(x, y) || cache.keys.of(x, '') === cache.keys.of(y, '');
    } catch {
      // A callback, say, is new in every call, which says nothing about where the call comes from.
      return true;
    }
  };
  return a.args.length === b.args.length && a.args.every((arg, i) => same(arg, b.args[i]));
}

function isOtherOverload(a: Read, b: Read): boolean {
  return a.args.length !== b.args.length || a.args.some((arg, i) => typeof arg !== typeof b.args[i]);
}
