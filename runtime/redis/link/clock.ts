/** A server's clock, as far as recent round trips bound how far it is ahead of `performance.now()`. */
export class Clock {
  #samples: { readonly least: number; readonly most: number }[] = [];
  #least = 0;
  #most = 0;

  /** Takes the answer to a `TIME` that was sent at `asked`, and has just come. */
  add([seconds, microseconds]: readonly [string, string], asked: number): void {
    const time = Number(seconds) * 1e3 + Number(microseconds) / 1e3;
    const sample = { least: time - performance.now(), most: time - asked };
    // Samples that contradict the new one are from before the clock was set.
    const agreeing = this.#samples.filter(({ least, most }) => least <= sample.most && sample.least <= most);
    this.#samples = [...agreeing.slice(-4), sample];
    this.#least = Math.max(...this.#samples.map(({ least }) => least));
    this.#most = Math.min(...this.#samples.map(({ most }) => most));
  }

  /** What it shows now. It errs on the early side. */
  get now(): number {
    return Math.floor(performance.now() + this.#least);
  }

  /** One of its times as `Date.now()` counts. It errs on the early side. */
  local(time: number): number {
    return Date.now() + Math.floor(time - this.#most - performance.now());
  }
}
