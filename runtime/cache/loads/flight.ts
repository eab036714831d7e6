import { isPromise, rethrow } from '../awaitable.js';
import { LOAD_TIMEOUT } from '../live-cache.js';
import type { MethodFacts } from '../methods/operation.js';
import { Aborts } from './aborts.js';
import { Load } from './load.js';
import { OVERDUE, startTimer, Waiting, type Timer } from './waiting.js';

/**
 * Once a method has awaited something, a call that it makes to itself looks like any concurrent call. So a call that
 * may well come from the load waits only this many milliseconds for it, and twice as long for each further one.
 */
const PATIENCE = 1_000;

/** A call that waits for another's flight. */
export interface Waiter {
  readonly signals: readonly AbortSignal[];
  /** It may come from the flight itself. */
  readonly isSuspect: boolean;
  /** How many flights it has waited for in vain. */
  readonly round: number;
  /** Answer it from the flight's value or failure, where it does not get those as they are. */
  take?(value: unknown): unknown;
  recover?(error: unknown): unknown;
  /** Answers it anew, without this flight. */
  retry(): unknown;
}

/** What a flight needs of the method that it is for. */
export interface FlightOwner {
  readonly method: MethodFacts;
  readonly isBatch: boolean;
  readonly timeout: number;
  readonly aborts: Aborts;
  isStray(): boolean;
  hold(flight: Flight): (() => void) | undefined;
  watch(flight: Flight): void;
  gaveUp(flight: Flight): void;
  forget(flight: Flight): void;
}

/** The work that answers one call, with its one load or a batch's many: how long it may take, and who waits for it. */
export class Flight {
  readonly loader: FlightOwner;
  readonly loads: Load<Flight>[] = [];
  readonly isBackground: boolean;
  /** Absent until the work turns out to be async. */
  result: Promise<unknown> | undefined;
  /** The method's body is on the stack, so any call now comes from the flight itself. */
  entered = false;
  /** Its request had ended when it began, so it may fail for want of that request's beans. */
  isStray = false;
  /** No other call may join it. */
  isPrivate = false;
  /** Its place among the flights that have no timer yet, or -1. */
  place = -1;
  readonly #round: number;
  /** It has landed, or been given up. */
  #isOver = false;
  #hasLanded = false;
  #isGivenUp = false;
  /** A refresh has no caller to lose, so it counts as its own until it is given up. */
  #callers = 1;
  #controller: AbortController | undefined;
  /** Absent while its time does not count. */
  #since: number | undefined;
  #timer: Timer | undefined;
  #release: (() => void) | undefined;
  #waiting: Waiting | undefined;

  constructor(loader: FlightOwner, round: number, isBackground: boolean, since = Date.now()) {
    this.#since = since;
    this.loader = loader;
    this.#round = round;
    this.isBackground = isBackground;
  }

  /** Whether all its callers have left. */
  get isAborted(): boolean {
    return this.#callers === 0;
  }

  /** Whether its failure would be news: it is neither aborted nor given up. */
  get isLive(): boolean {
    return !this.isAborted && !this.#isGivenUp;
  }

  /** The signal for the method. */
  get signal(): AbortSignal {
    return (this.#controller ??= new AbortController()).signal;
  }

  /** Runs the work for a caller with these signals, and ends the loads once it is over, however it goes. */
  start(signals: readonly AbortSignal[], work: () => unknown): unknown {
    const stop = signals.length === 0 ? undefined : this.#follow(signals);
    let result: unknown;
    try {
      result = work();
    } finally {
      if (!isPromise(result)) this.land(stop);
    }
    if (!isPromise(result)) return result;
    return this.takeOff(
      result.then(
        (value) => (this.land(stop), value),
        (error: unknown) => {
          this.land(stop);
          throw error;
        },
      ),
    );
  }

  /** Lets calls wait for work that has turned out to be async. The work must `land` the flight before it settles. */
  takeOff(result: Promise<unknown>): Promise<unknown> {
    this.isStray = this.loader.isStray();
    this.#release = this.loader.hold(this);
    if (this.isBackground) this.arm();
    return (this.result = result);
  }

  /** The same for the work of a lone load, which has its hold already. */
  takeOver(result: Promise<unknown>, isStray: boolean, release: (() => void) | undefined): void {
    this.result = result;
    this.isStray = isStray;
    this.#release = release;
    this.loader.watch(this);
  }

  /** Gives it its timer, or gives it up if its time is over already. */
  outlasted(): void {
    this.isOpen();
    this.arm();
  }

  land(stop?: () => void): void {
    this.#hasLanded = true;
    this.#close();
    stop?.();
  }

  /** Whether a call may still join. It does not rely on the timer, which a busy event loop delays. */
  isOpen(): boolean {
    if (this.result && this.#remaining() <= 0) this.#giveUp();
    return this.result !== undefined && !this.#isOver && !this.isPrivate;
  }

  /** Starts the timer that gives it up. */
  arm(): void {
    if (this.#timer !== undefined || this.#isOver || this.#since === undefined) return;
    this.#timer = startTimer(() => this.#expire(), this.#remaining());
    // A hung load is no reason to keep the process for a minute, but a call that waits for a short one is.
    if (!this.#waiting || this.loader.timeout >= LOAD_TIMEOUT) this.#timer.unref?.();
  }

  /** Waits for another process, which has a time limit of its own. The flight's time starts anew afterwards. */
  async untimed<T>(waiting: Promise<T>): Promise<T> {
    this.#disarm();
    this.#since = undefined;
    try {
      return await waiting;
    } finally {
      this.restart();
    }
  }

  restart(): void {
    this.#since = Date.now();
    this.arm();
  }

  /**
   * Answers a call that shares the flight. If that is given up, the call starts anew. From its second round on it
   * also takes a late result, or else a method that is merely slow would serve only one caller in each round.
   */
  share(waiter: Waiter): Promise<unknown> {
    const leave = this.#enter(waiter.signals);
    // A callback of the caller's own promise, so that a new load runs in the caller's request.
    return this.#outcome(waiter.isSuspect).then(
      (value) =>
        value === OVERDUE ? this.#moveOn(waiter, leave) : (leave(), waiter.take ? waiter.take(value) : value),
      (error: unknown) => (leave(), waiter.recover ? waiter.recover(error) : rethrow(error)),
    );
  }

  /** Waits for the flight of another method, briefly, without its outcome: the entry is what the two have in common. */
  async outwait(signals: readonly AbortSignal[]): Promise<void> {
    const leave = this.#enter(signals);
    await this.#outcome(true).catch(() => {});
    leave();
    for (const signal of signals) signal.throwIfAborted();
  }

  #moveOn({ signals, round, take, retry }: Waiter, leave: () => void): Promise<unknown> {
    this.isPrivate = true;
    return new Promise((resolve, reject) => {
      if (round === 0 && this.#isGivenUp) leave();
      else this.result!.then((value) => (leave(), resolve(take ? take(value) : value)), leave).catch(reject);
      for (const signal of signals) signal.throwIfAborted();
      Promise.resolve(retry()).then(resolve, reject);
    });
  }

  #enter(signals: readonly AbortSignal[]): () => void {
    this.#callers++;
    return this.#follow(signals);
  }

  /** Gives a function by which a caller leaves, as it does when one of its signals aborts. */
  #follow(signals: readonly AbortSignal[]): () => void {
    let hasLeft = false;
    const leave = (reason?: unknown): void => {
      if (!hasLeft) this.#leave(reason);
      hasLeft = true;
    };
    if (signals.length === 0) return leave;
    const stop = this.loader.aborts.watch(signals, leave);
    return () => (stop(), leave());
  }

  /** What a method returns once it is aborted may be incomplete, so it is neither shared nor stored. */
  #leave(reason?: unknown): void {
    if (this.#hasLanded || --this.#callers > 0) return;
    for (const load of this.loads) load.end();
    (this.#controller ??= new AbortController()).abort(reason);
  }

  #outcome(isSuspect: boolean): Promise<unknown> {
    if (!this.#waiting) {
      this.#waiting = new Waiting(this.result!);
      this.#disarm();
      this.arm();
    }
    return isSuspect ? this.#waiting.briefly(PATIENCE * 2 ** this.#round) : this.#waiting.toTheEnd;
  }

  #remaining(): number {
    return this.#since === undefined ? Infinity : this.loader.timeout - Math.max(Date.now() - this.#since, 0);
  }

  /** After a stall, timers run before the answers that have arrived. A refresh is in no hurry, so it reads those first. */
  #expire(): void {
    if (this.isBackground && typeof setImmediate === 'function') setImmediate(() => this.#giveUp());
    else this.#giveUp();
  }

  #giveUp(): void {
    if (this.#isOver) return;
    this.#isGivenUp = true;
    if (!this.isAborted) this.loader.gaveUp(this);
    this.#close();
    this.#waiting?.end();
    if (this.isBackground) this.#leave();
  }

  #close(): void {
    if (this.#isOver) return;
    this.#isOver = true;
    this.#disarm();
    this.#waiting?.cancel();
    for (const load of this.loads) load.end();
    this.loader.forget(this);
    this.#release?.();
  }

  #disarm(): void {
    if (this.#timer !== undefined) clearTimeout(this.#timer);
    this.#timer = undefined;
  }
}
