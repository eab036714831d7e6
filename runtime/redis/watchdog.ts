import { performance } from 'node:perf_hooks';

const TICKS = 10;

/**
 * Puts one time limit on many commands, with one timer, which keeps the process alive exactly while one is pending.
 *
 * This process's own stalls and bursts must not be taken for a fault of the server. So a command is late only if it
 * has been first in line for a whole limit's ticks, or if the process has been idle that long since it was sent.
 */
export class Watchdog {
  readonly #tick: number;
  readonly #onTimeout: () => void;
  /** How to fail each pending command, with `#idle` as it was sent, oldest first. */
  readonly #pending = new Map<(error: Error) => void, number>();
  /** How long the event loop had been idle, as of the last tick. */
  #idle = 0;
  #first: unknown;
  #ticksAsFirst = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(limit: number, onTimeout: () => void) {
    this.#tick = Math.min(limit / TICKS, 2 ** 31 - 1);
    this.#onTimeout = onTimeout;
  }

  /** `recover` gives the error to reject with, from the reply's own. */
  watch<T>(reply: Promise<T>, recover = (error: unknown): unknown => error): Promise<T> {
    if (this.#pending.size === 0) (this.#timer ?? this.#start()).ref();
    return new Promise((resolve, reject) => {
      this.#pending.set(reject, this.#idle);
      reply.then(
        (value) => (this.#forget(reject), resolve(value)),
        (error: unknown) => (this.#forget(reject), reject(recover(error))),
      );
    });
  }

  /** Fails all that is pending. */
  abort(error: Error): void {
    for (const reject of this.#pending.keys()) reject(error);
    this.#pending.clear();
    this.#stop();
  }

  #forget(reject: (error: Error) => void): void {
    if (this.#pending.delete(reject) && this.#pending.size === 0) this.#timer?.unref();
  }

  #start(): NodeJS.Timeout {
    this.#idle = performance.nodeTiming.idleTime;
    return (this.#timer = setInterval(() => this.#advance(), this.#tick));
  }

  #advance(): void {
    const [oldest] = this.#pending;
    if (!oldest) return this.#stop();
    const [first, idleAtSend] = oldest;
    this.#ticksAsFirst = first === this.#first ? this.#ticksAsFirst + 1 : 0;
    this.#first = first;
    this.#idle = performance.nodeTiming.idleTime;
    if (this.#ticksAsFirst >= TICKS || this.#idle - idleAtSend > this.#tick * (TICKS + 1)) this.#onTimeout();
  }

  #stop(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
  }
}
