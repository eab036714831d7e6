/** A queue of a memory tier's places, which are numbered from 1. Any can leave it, or go to its end, in one step. */
export class Queue {
  // By place: the one after it and the one before, in a ring through place 0.
  #next = new Int32Array(16);
  #previous = new Int32Array(16);

  /** 0 if it is empty. */
  get first(): number {
    return this.#next[0]!;
  }

  get last(): number {
    return this.#previous[0]!;
  }

  add(place: number): void {
    if (place >= this.#next.length) {
      this.#next = grown(this.#next, 2 * place);
      this.#previous = grown(this.#previous, 2 * place);
    }
    // As a ring of its own, it has no neighbours to leave.
    this.#next[place] = this.#previous[place] = place;
    this.moveToEnd(place);
  }

  /** The place must be in the queue. */
  delete(place: number): void {
    const after = this.#next[place]!;
    this.#next[(this.#previous[after] = this.#previous[place]!)] = after;
  }

  moveToEnd(place: number): void {
    const next = this.#next;
    const previous = this.#previous;
    const after = next[place]!;
    if (after === 0) return;
    next[(previous[after] = previous[place]!)] = after;
    next[(previous[place] = previous[0]!)] = previous[0] = place;
    next[place] = 0;
  }
}

function grown(list: Int32Array, length: number): Int32Array<ArrayBuffer> {
  const longer = new Int32Array(length);
  longer.set(list);
  return longer;
}
