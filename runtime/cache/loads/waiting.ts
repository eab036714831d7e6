export type Timer = ReturnType<typeof setTimeout>;

/** Stands in for a flight's value once it is time to stop waiting for it. */
export const OVERDUE = Symbol('overdue');

/** What the calls that wait for one flight share: its outcome, or `OVERDUE`, whichever comes first. */
export class Waiting {
  readonly toTheEnd: Promise<unknown>;
  #resolve!: (value: unknown) => void;
  #brief: Promise<unknown> | undefined;
  #timer: Timer | undefined;

  constructor(result: Promise<unknown>) {
    this.toTheEnd = new Promise((resolve, reject) => void result.then((this.#resolve = resolve), reject));
  }

  /** The same for calls with less patience, which counts from the first of them. */
  briefly(patience: number): Promise<unknown> {
    return (this.#brief ??= new Promise((resolve, reject) => {
      this.#timer = startTimer(() => resolve(OVERDUE), patience);
      this.toTheEnd.then(resolve, reject);
    }));
  }

  end(): void {
    this.#resolve(OVERDUE);
  }

  cancel(): void {
    clearTimeout(this.#timer);
  }
}

/** `setTimeout`, which fires at once if it is given a delay beyond 32 bits. */
export function startTimer(run: () => void, delay: number): Timer {
  return setTimeout(run, Math.min(Math.max(delay, 0), 2 ** 31 - 1));
}
