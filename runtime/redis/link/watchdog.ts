import { performance } from 'node:perf_hooks';
import { Unavailable } from './errors.js';

// This process's own stalls must not be taken for a fault of the server. So silence is counted in ticks of a timer,
// between which the sockets have had their turn, and waiting in the time for which the event loop was idle.
const TICKS = 10;
/** The milliseconds that a command may take longer for each one ahead of it, since a batch takes the server time. */
const QUEUING = 0.25;
/** The slowest upload that is not taken for silence, in bytes for each millisecond. */
const UPLOAD = 1_000;

const tickOf = (limit: number): number => Math.min(limit / TICKS, 2 ** 31 - 1);
const noAnswer = (limit: number): Error => new Error(`no answer within ${limit}ms`);

/** Calls back once, when nothing has been heard for a time. It keeps the process alive only if it is told to. */
export class Silence {
  readonly timer: NodeJS.Timeout;
  #ticks = 0;

  constructor(limit: number, onSilence: (error: Error) => void) {
    const tick = (): unknown => ++this.#ticks > TICKS && (this.stop(), onSilence(noAnswer(limit)));
    this.timer = setInterval(tick, tickOf(limit)).unref();
  }

  heard(): void {
    this.#ticks = 0;
  }

  stop(): void {
    clearInterval(this.timer);
  }
}

/** How long a handshake may be silent. No call waits that long. */
export function connectLimit(timeout: number): number {
  return Math.max(3_000, timeout * 2);
}

export interface WatchdogEvents {
  /** Nothing at all has arrived for a whole limit. */
  silent(error: Error): void;
  /** The overdue answers have all come. Without this, none is ever overdue. */
  caughtUp?(): void;
}

interface Pending {
  readonly reply: Promise<unknown>;
  readonly reject: (error: unknown) => void;
  /** In the event loop's idle time. */
  readonly due: number;
}

/** Puts one time limit on many commands, with one timer, which keeps the process alive exactly while one is pending. */
export class Watchdog {
  /** Something arrives, but an answer is overdue, so all callers have been sent on. */
  isSlow = false;
  readonly #limit: number;
  /** The limit, and the tick by which `#idle` may be behind. */
  readonly #patience: number;
  readonly #events: WatchdogEvents;
  /** Oldest first. */
  readonly #pending = new Set<Pending>();
  /** How long the event loop had been idle, as of the last tick. */
  #idle = 0;
  #quietTicks = 0;
  /** `#idle` as it was when something was last heard. */
  #quietSince = 0;
  /** How long the pending commands may take to reach the server, which says nothing meanwhile. */
  #upload = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(limit: number, events: WatchdogEvents) {
    this.#limit = limit;
    this.#patience = limit + tickOf(limit);
    this.#events = events;
  }

  heard(): void {
    this.#quietTicks = 0;
    this.#quietSince = this.#idle;
  }

  /** `recover` gives the error to reject with, from the reply's own. `bytes` is the size of a large command. */
  watch<T>(reply: Promise<T>, recover: (error: unknown) => unknown, bytes = 0): Promise<T> {
    const ahead = this.#pending.size;
    if (ahead === 0) {
      (this.#timer ?? this.#start()).ref();
      this.#upload = 0;
      this.heard();
    }
    this.#upload = Math.max(this.#upload, bytes / UPLOAD);
    return new Promise((resolve, reject) => {
      const pending = { reply, reject, due: this.#idle + this.#patience + ahead * QUEUING };
      this.#pending.add(pending);
      reply.then(
        (value) => (this.#forget(pending), resolve(value)),
        (error: unknown) => (reject(recover(error)), this.#forget(pending)),
      );
    });
  }

  /** Settles when the commands that are pending now have been answered, or their connection is gone. */
  drained(): Promise<unknown> {
    return Promise.allSettled(Array.from(this.#pending, ({ reply }) => reply));
  }

  /** Fails all that is pending. */
  abort(): void {
    const error = new Unavailable();
    for (const { reject } of this.#pending) reject(error);
    this.#pending.clear();
    this.isSlow = false;
    this.#stop();
  }

  #forget(pending: Pending): void {
    if (!this.#pending.delete(pending)) return;
    this.heard();
    if (this.#pending.size > 0) return;
    this.#timer?.unref();
    if (!this.isSlow) return;
    this.isSlow = false;
    this.#events.caughtUp?.();
  }

  #start(): NodeJS.Timeout {
    this.#idle = performance.nodeTiming.idleTime;
    return (this.#timer = setInterval(() => this.#advance(), tickOf(this.#limit)));
  }

  #advance(): void {
    const [oldest] = this.#pending;
    if (!oldest) return this.#stop();
    this.#idle = performance.nodeTiming.idleTime;
    const uploadTicks = Math.floor(this.#upload / tickOf(this.#limit));
    const isSilent =
      ++this.#quietTicks > TICKS + uploadTicks ||
      this.#idle > this.#quietSince + this.#patience + uploadTicks * tickOf(this.#limit);
    if (isSilent) return this.#events.silent(noAnswer(this.#limit));
    if (this.isSlow || !this.#events.caughtUp || this.#idle <= oldest.due) return;
    this.isSlow = true;
    for (const { reply, reject } of this.#pending) reject(new Unavailable(reply));
  }

  #stop(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
  }
}
