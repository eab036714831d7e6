/** A queue of a memory tier's places, which are numbered from 1. Any can leave it, or go to its end, in one step. */
export class Queue {
  /** A ring through place 0, in which each place has two numbers: the place after it, and the one before. */
  #links = new Int32Array(16);

  /** 0 if it is empty. */
  get first(): number {
    return this.#links[0]!;
  }

  get last(): number {
    return this.#links[1]!;
  }

  add(place: number): void {
    if (2 * place >= this.#links.length) this.#grow(place);
    const links = this.#links;
    const last = links[1]!;
    links[2 * place] = 0;
    links[2 * place + 1] = last;
    links[2 * last] = links[1] = place;
  }

  /** The place must be in the queue. */
  delete(place: number): void {
    const links = this.#links;
    const next = links[2 * place]!;
    const previous = links[2 * place + 1]!;
    links[2 * next + 1] = previous;
    links[2 * previous] = next;
  }

  /** `delete` and `add` in one, since each hit does it. */
  moveToEnd(place: number): void {
    const links = this.#links;
    const last = links[1]!;
    if (last === place) return;
    const next = links[2 * place]!;
    const previous = links[2 * place + 1]!;
    links[2 * next + 1] = previous;
    links[2 * previous] = next;
    links[2 * place] = 0;
    links[2 * place + 1] = last;
    links[2 * last] = links[1] = place;
  }

  #grow(place: number): void {
    const links = new Int32Array(4 * place);
    links.set(this.#links);
    this.#links = links;
  }
}
