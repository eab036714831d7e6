import { isPromise } from '../awaitable.js';
import type { Key } from '../keys/keys.js';
import type { LiveCache } from '../live-cache.js';
import type { Call, Operation, Slot } from '../methods/operation.js';
import { Flight } from './flight.js';
import { Load } from './load.js';
import type { Invoke, Loader } from './loader.js';
import type { Lone } from './lone-loads.js';

/**
 * The usual async miss: one cache in memory, no transaction, signal or stale entry, and no other load of its key. Most
 * end before anything has happened to them, so this keeps only what it takes to `promote` it to a load in a flight.
 * That is done as soon as another call or a change comes for its key, or it has lasted long enough to need a timer.
 */
export class LoneLoad implements Lone, Slot, Call {
  // Declared only: a field that is first defined and then assigned costs a miss twice the stores.
  declare readonly operation: Operation;
  declare readonly cache: LiveCache;
  declare readonly key: Key;
  declare readonly tags: readonly string[];
  declare readonly bean: object;
  declare readonly args: unknown[];
  declare readonly transaction: undefined;
  declare place: number;
  declare private readonly loader: Loader;
  declare private readonly since: number;
  declare private isStray: boolean;
  /** Absent while the method's body is on the stack. */
  declare private result: Promise<unknown> | undefined;
  declare private release: (() => void) | undefined;
  declare private promoted: Load<Flight> | undefined;

  constructor(loader: Loader, { operation, cache, key, tags }: Slot, bean: object, args: unknown[]) {
    this.operation = operation;
    this.cache = cache;
    this.key = key;
    this.tags = tags;
    this.bean = bean;
    this.args = args;
    this.place = -1;
    this.loader = loader;
    this.since = Date.now();
    this.isStray = false;
    this.transaction = this.result = this.release = this.promoted = undefined;
  }

  /** Runs the method and stores its result. */
  run(invoke: Invoke): unknown {
    const { cache, loader } = this;
    cache.counts.misses++;
    cache.counts.loads++;
    cache.lone.add(this);
    let given: unknown;
    let promise: Promise<unknown> | undefined;
    loader.depth++;
    try {
      given = invoke(...this.args);
      if (isPromise(given)) promise = Promise.resolve(given);
    } catch (error) {
      return this.fail(error);
    } finally {
      loader.depth--;
      if (this.promoted) this.promoted.flight!.entered = false;
    }
    if (!promise) return this.keep(given);
    const result = promise.then(this.keep.bind(this), this.fail.bind(this));
    if (this.promoted) return this.promoted.flight!.takeOff(result);
    this.isStray = loader.isStray();
    this.release = loader.hold(this);
    return (this.result = result);
  }

  promote(): void {
    const { loader, bean, args } = this;
    this.cache.lone.delete(this);
    loader.forget(this);
    const flight = new Flight(loader, 0, false, this.since);
    this.promoted = new Load({ bean, args, slots: [this], transaction: undefined }, flight);
    this.promoted.found({ misses: 1 });
    if (this.result) flight.takeOver(this.result, this.isStray, this.release);
    else flight.entered = true;
  }

  outlasted(): void {
    this.promote();
    this.promoted!.flight!.outlasted();
  }

  private keep(value: unknown): unknown {
    const { operation, loader } = this;
    const promised = (loader.method.timing !== 'async' && this.wasPromised) || undefined;
    try {
      // `unless` may evict, and so promote it.
      if (!operation.vetoes(this.bean, this.args, value) && !this.promoted?.spoiled) {
        void operation.fill(this, this, value, promised);
      }
      return value;
    } finally {
      this.end();
    }
  }

  private get wasPromised(): boolean {
    return (this.result ?? this.promoted?.flight!.result) !== undefined;
  }

  private fail(error: unknown): never {
    if (this.promoted?.flight!.isLive ?? true) this.cache.counts.errors++;
    this.end();
    throw error;
  }

  private end(): void {
    if (this.promoted) return this.promoted.flight!.land();
    this.cache.lone.delete(this);
    this.loader.forget(this);
    this.release?.();
  }
}
