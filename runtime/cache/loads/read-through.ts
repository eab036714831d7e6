import { after, isPromise, rethrow } from '../awaitable.js';
import type { CacheEntry } from '../manager.js';
import { Flight } from './flight.js';
import { Load } from './load.js';
import { NO_SIGNALS, shares, type Invoke, type Joinable, type Loader } from './loader.js';
import { countLookUp, handOut, lookUp, type Found, type Read } from './look-up.js';

/** Answers the calls of one method from its caches, and on a miss from one load for all who wait. */
export class ReadThrough {
  readonly #loader: Loader;

  constructor(loader: Loader) {
    this.#loader = loader;
  }

  call(read: Read, invoke: Invoke): unknown {
    const result = this.#answer(read, invoke, 0);
    return read.slots.some(({ cache }) => cache.protect)
      ? after(result, (value) => handOut(read.slots, value))
      : result;
  }

  /** Runs the method whatever the look-up finds, as a put demands, for this call alone and with its own signal. */
  force(read: Read, invoke: () => unknown): unknown {
    return after(lookUp(read), (found) => {
      countLookUp(read.slots, found);
      const flight = new Flight(this.#loader, 0, false);
      flight.isPrivate = true;
      const load = new Load(read, flight);
      load.found();
      return flight.start(NO_SIGNALS, () => this.#claim(load, invoke, false));
    });
  }

  /** `round` counts the loads that the call has waited for in vain. Its look-up is counted in the first only. */
  #answer(read: Read, invoke: Invoke, round: number): unknown {
    const loader = this.#loader;
    const signals = loader.signalsOf(read.args);
    const running = loader.joinable(read, false);
    if (running) {
      if (round === 0) running.countCall();
      return this.#share(running, read, invoke, round);
    }
    const neighbour = round === 0 && loader.neighbour(read);
    if (neighbour) {
      countLookUp(read.slots, { misses: read.slots.length });
      return neighbour.flight.outwait(signals).then(() => this.#answer(read, invoke, 1));
    }
    const found = lookUp(read);
    if (!isPromise(found) && found.hit) {
      if (round === 0) countLookUp(read.slots, found);
      return this.#serve(found, read, invoke);
    }
    const flight = new Flight(loader, round, false);
    const load = new Load(read, flight);
    if (round === 0) load.countCall();
    return flight.start(signals, () =>
      isPromise(found) ? found.then((given) => this.#load(load, given, invoke)) : this.#load(load, found, invoke),
    );
  }

  #share({ flight, read: first }: Joinable, read: Read, invoke: Invoke, round: number): Promise<unknown> {
    const { method } = this.#loader;
    const isOtherOverload =
      first.args.length !== read.args.length ||
      first.args.some((arg, i) => typeof arg !== typeof read.args[i] && !method.signals?.includes(i));
    return flight.share({
      signals: this.#loader.signalsOf(read.args),
      isSuspect: method.reentrant || isOtherOverload,
      round,
      retry: () => this.#answer(read, invoke, round + 1),
    });
  }

  #serve(found: Found, read: Read, invoke: Invoke): unknown {
    if (found.stale) this.#loader.refresh([read], ({ loads }) => this.#claim(loads[0]!, invoke, true));
    return this.#valueOf(found.hit!);
  }

  #valueOf(entry: CacheEntry): unknown {
    return entry.promised && this.#loader.method.timing !== 'sync' ? Promise.resolve(entry.value) : entry.value;
  }

  #load(load: Load<Flight>, found: Found, invoke: Invoke): unknown {
    load.found(found);
    if (found.hit) return this.#serve(found, load.read, invoke);
    const refresh = this.#loader.joinable(load.read, true);
    if (!refresh) return this.#claim(load, invoke, true);
    return load.flight!.untimed(
      refresh.flight.share({
        signals: NO_SIGNALS,
        isSuspect: this.#loader.method.reentrant === true,
        round: 0,
        recover: (error) => this.#recover(load, error),
        retry: () => (load.flight!.restart(), this.#claim(load, invoke, true)),
      }),
    );
  }

  #claim(load: Load<Flight>, invoke: Invoke, isShared: boolean): unknown {
    if (!load.needsLease) return this.#run(load, invoke);
    const { method, timeout } = this.#loader;
    const sharedAs = isShared && shares(load.read) ? method.label : undefined;
    const claimed = load.flight!.untimed(load.claim({ sharedAs, patience: timeout, atOnce: false }));
    return claimed.then((entry) => (typeof entry === 'object' ? entry.value : this.#run(load, invoke)));
  }

  /** Runs the method and stores its result. */
  #run(load: Load<Flight>, invoke: Invoke): unknown {
    let result: unknown;
    if (!load.flight!.isAborted) load.count('loads');
    try {
      result = this.#loader.enter(load.flight!, invoke, load.read.args);
    } catch (error) {
      return this.#fail(load, error);
    }
    if (!isPromise(result)) return this.#keep(load, result, undefined);
    return Promise.resolve(result).then(
      (value) => this.#keep(load, value, this.#loader.method.timing !== 'async' || undefined),
      (error: unknown) => this.#fail(load, error),
    );
  }

  #keep(load: Load<Flight>, value: unknown, promised: boolean | undefined): unknown {
    this.#loader.pauses.succeeded(load.read.slots[0]!.key);
    const stored = load.store(value, promised);
    return isPromise(stored) ? stored.then(() => value) : value;
  }

  #fail(load: Load<Flight>, error: unknown): unknown {
    if (load.flight!.isLive) load.count('errors');
    return this.#recover(load, error);
  }

  #recover(load: Load<Flight>, error: unknown): unknown {
    const entry = load.fallback ?? rethrow(error);
    load.read.slots[0]!.cache.report(`${this.#loader.method.label} failed, so a stale entry was returned`, error);
    return this.#valueOf(entry);
  }
}
