const TICKS = 10;

/**
 * Puts one time limit on many commands, with one timer. It counts ticks rather than time, so that a stall of this
 * process is not taken for a silence of the server. It keeps the process alive exactly while something is pending.
 */
export class Watchdog {
  readonly #tick: number;
  readonly #onTimeout: () => void;
  /** How to fail each pending command, with the tick in which it began, oldest first. */
  readonly #pending = new Map<(error: Error) => void, number>();
  #ticks = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(limit: number, onTimeout: () => void) {
    this.#tick = Math.min(limit / TICKS, 2 ** 31 - 1);
    this.#onTimeout = onTimeout;
  }

  /** `recover` gives the error to reject with, from the reply's own. */
  watch<T>(reply: Promise<T>, recover = (error: unknown): unknown => error): Promise<T> {
    if (this.#pending.size === 0) (this.#timer ??= setInterval(() => this.#advance(), this.#tick)).ref();
    return new Promise((resolve, reject) => {
      this.#pending.set(reject, this.#ticks);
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

  #advance(): void {
    const [oldest] = this.#pending.values();
    if (oldest === undefined) this.#stop();
    else if (++this.#ticks - oldest > TICKS) this.#onTimeout();
  }

  #stop(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
  }
}
