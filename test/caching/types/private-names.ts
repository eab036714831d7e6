import { Cacheable } from 'prewire';

export class Squares {
  #offset = 1;

  @Cacheable('a', {
    key: (n) => n.toFixed(),
    condition(n) {
      return n > this.#offset;
    },
  })
  #square(n: number): number {
    return n * n;
  }

  of(n: number): number {
    return this.#square(n);
  }
}
