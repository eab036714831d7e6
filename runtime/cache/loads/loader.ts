import type { Run } from '../../generated/start.js';
import { Roster, type Placed } from '../../roster.js';
import { attempt, isPromise } from '../awaitable.js';
import type { MethodFacts, Operation } from '../methods/operation.js';
import { Aborts } from './aborts.js';
import { Flight } from './flight.js';
import { Load, loadsOf } from './load.js';
import type { Read } from './look-up.js';
import { Pauses } from './pauses.js';
import { startTimer } from './waiting.js';

/** A load takes many stack frames, so an async method that recurses this deep goes on from an empty stack. */
const DEEPEST = 100;
/** The longest wait for a sweep, in milliseconds. Most loads are over by then, and it is far within their time. */
const SWEEP = 100;
const NO_LOADS: readonly Load[] = [];
export const NO_SIGNALS: readonly AbortSignal[] = [];

/** Runs a method's own body. Where the cache may change the arguments, it takes them anew. */
export type Invoke = (...args: unknown[]) => unknown;

/** A load that a call may wait for. */
export type Joinable = Load & { readonly flight: Flight };

/** A flight or a lone load that has no timer yet. */
interface Untimed extends Placed {
  readonly isBackground?: boolean;
  outlasted(): void;
}

/** The flights of one method: it runs the method for them, watches their time, and finds those that a call may join. */
export class Loader {
  readonly method: MethodFacts;
  readonly isBatch: boolean;
  readonly timeout: number;
  readonly aborts = new Aborts();
  readonly pauses = new Pauses();
  /** How many runs of the method are on the stack. */
  depth = 0;
  readonly #run: Run | undefined;
  /** A timer costs as much as the rest of a miss, so only the flights that are there at the next sweep get one. */
  readonly #untimed = new Roster<Untimed>();
  #isSweepDue = false;

  constructor(method: MethodFacts, readers: readonly Operation[], run: Run | undefined) {
    this.method = method;
    this.isBatch = readers.some(({ options }) => options.each);
    this.timeout = Math.min(...readers.map((reader) => reader.loadTimeout));
    this.#run = run;
  }

  get isDeep(): boolean {
    return this.depth >= DEEPEST;
  }

  /** The signals by which a caller may leave. That of a sync method is only the method's business. */
  signalsOf(args: readonly unknown[]): readonly AbortSignal[] {
    const { signals, timing } = this.method;
    if (!signals || timing === 'sync') return NO_SIGNALS;
    return signals.flatMap((position) => (args[position] as AbortSignal | undefined) ?? []);
  }

  /** The result of a call that may share a load, as its caller sees it: an abort rejects it at once. */
  abortable(args: readonly unknown[], result: unknown): unknown {
    return this.method.signals ? this.aborts.race(this.signalsOf(args), result) : result;
  }

  /** Runs the method for a flight, with the flight's signal in place of the caller's. */
  enter(flight: Flight, invoke: Invoke, args: unknown[]): unknown {
    const { timing, signals } = this.method;
    if (timing === 'async' && this.isDeep) return Promise.resolve().then(() => this.enter(flight, invoke, args));
    if (flight.isAborted) throw flight.signal.reason;
    const keepsSignals = !signals || (timing === 'sync' && !flight.isBackground);
    flight.entered = true;
    this.depth++;
    try {
      return invoke(
        ...(keepsSignals ? args : args.map((arg, i) => (arg && signals.includes(i) ? flight.signal : arg))),
      );
    } finally {
      flight.entered = false;
      this.depth--;
    }
  }

  /** Whether the caller's request has ended. */
  isStray(): boolean {
    return this.#run?.isStray?.() ?? false;
  }

  /** Keeps the caller's request and the context open for work that is async. Gives the function that lets go. */
  hold(work: Untimed): (() => void) | undefined {
    if (!work.isBackground) this.watch(work);
    return this.#run?.hold();
  }

  watch(work: Untimed): void {
    this.#untimed.add(work);
    if (this.#isSweepDue) return;
    this.#isSweepDue = true;
    startTimer(() => this.#sweep(), Math.min(Math.floor(this.timeout / 64), SWEEP)).unref?.();
  }

  forget(work: Untimed): void {
    this.#untimed.delete(work);
  }

  gaveUp(flight: Flight): void {
    const cache = flight.loads.find(({ read }) => read.slots.length > 0)?.read.slots[0]!.cache;
    const cause = new Error(`it took longer than its loadTimeout of ${this.timeout}ms`);
    cache?.failed(`a load of ${this.method.label} was given up`, cause);
    if (flight.isBackground) this.#pause(flight);
  }

  /** The load of this method that a call may share. */
  joinable(read: Read, isBackground: boolean): Joinable | undefined {
    let found: Joinable | undefined;
    for (const load of this.#candidates(read)) {
      if (!isInFlight(load) || load.flight.loader !== this) continue;
      if (load.flight.entered) return undefined;
      if (found || load.flight.isBackground !== isBackground || !sameEntries(load.read, read)) continue;
      // A method that calls itself for its own entry, as an overload does, passes other arguments.
      if (this.method.reentrant && (this.isBatch || !sameArguments(load.read, read, this.method))) continue;
      if (this.#mayWait(read, load)) found = load;
    }
    return found;
  }

  /** The load of another method that is worth waiting for. Only batches overlap with others as a matter of course. */
  neighbour(read: Read): Joinable | undefined {
    if (this.method.timing !== 'async') return undefined;
    for (const load of this.#candidates(read)) {
      if (!isInFlight(load)) continue;
      const { loader, isBackground, entered } = load.flight;
      if (loader === this || !(this.isBatch || loader.isBatch) || loader.method.nests) continue;
      if (!isBackground && !entered && shares(load.read) && this.#mayWait(read, load)) return load;
    }
    return undefined;
  }

  /** Loads stale entries anew in the background, but for those that are being refreshed or have just failed to be. */
  refresh(stale: readonly Read[], work: (flight: Flight) => unknown): void {
    const { transaction } = stale[0]!;
    if (transaction) {
      // Inside, it would read what may be rolled back, on a connection that is about to be given back.
      const outside = stale.map((read) => ({ ...read, transaction: undefined }));
      return void transaction.afterwards(() => this.refresh(outside, work));
    }
    const reads = stale.filter((read) => !this.#isRefreshing(read) && !this.pauses.has(read.slots[0]!.key));
    if (reads.length === 0) return;
    const flight = new Flight(this, 0, true);
    for (const read of reads) new Load(read, flight).found();
    const fail = (error: unknown): never => {
      if (flight.isLive) {
        this.#pause(flight);
        reads[0]!.slots[0]!.cache.report(`${this.method.label} failed to refresh an entry in the background`, error);
      }
      throw error;
    };
    // Deferred, so that the caller has its stale value before any of the method runs.
    const refreshed = flight.start(NO_SIGNALS, () => Promise.resolve().then(() => attempt(() => work(flight), fail)));
    if (isPromise(refreshed)) refreshed.catch(() => {});
  }

  #isRefreshing({ slots }: Read): boolean {
    const loads = loadsOf(slots[0]!.cache, slots[0]!.key) ?? [];
    return loads.some(
      (load) =>
        isInFlight(load) &&
        load.flight.loader === this &&
        load.flight.isBackground &&
        !load.spoiled &&
        load.flight.isOpen(),
    );
  }

  #pause({ loads }: Flight): void {
    for (const { read } of loads) this.pauses.failed(read.slots[0]!.key);
  }

  /** A copy, since asking a load whether it is open may end it. */
  #candidates(read: Read): readonly Load[] {
    const { cache, key } = read.slots[0]!;
    const loads = loadsOf(cache, key);
    return loads && shares(read) && this.method.timing !== 'sync' ? loads.slice() : NO_LOADS;
  }

  /** A transaction waits for none but its own loads: any other may be waiting for its locks, or for its connection. */
  #mayWait({ transaction }: Read, load: Joinable): boolean {
    if (load.read.transaction !== transaction || load.changes !== transaction?.changes) return false;
    if (load.flight.isStray && !this.isStray()) return false;
    return !load.spoiled && !load.inDoubt && load.flight.isOpen();
  }

  #sweep(): void {
    this.#isSweepDue = false;
    // A report of one may end or promote another.
    for (const work of this.#untimed.toList()) if (this.#untimed.delete(work)) work.outlasted();
  }
}

function isInFlight(load: Load): load is Joinable {
  return load.flight !== undefined;
}

export function shares(read: Read): boolean {
  return read.slots.every((slot) => slot.operation.options.sync !== false);
}

function sameEntries(a: Read, b: Read): boolean {
  return (
    a.slots.length === b.slots.length &&
    a.slots.every((slot, i) => slot.operation === b.slots[i]!.operation && Object.is(slot.key, b.slots[i]!.key))
  );
}

function sameArguments(a: Read, b: Read, { signals }: MethodFacts): boolean {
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
  return a.args.length === b.args.length && a.args.every((arg, i) => signals?.includes(i) || same(arg, b.args[i]));
}
