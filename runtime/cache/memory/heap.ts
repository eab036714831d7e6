/** A binary heap of a memory tier's places, by when they expire. It can drop any. */
export class Heap {
  /** The heap, in two lists. Only the first `#size` of each count. */
  readonly #places: number[] = [];
  readonly #times: number[] = [];
  /** By place: where it stands in the heap. */
  readonly #positions: number[] = [];
  #size = 0;

  get isEmpty(): boolean {
    return this.#size === 0;
  }

  /** The place that expires first, if it has by `now`. */
  due(now: number): number | undefined {
    return this.#size > 0 && this.#times[0]! <= now ? this.#places[0] : undefined;
  }

  add(place: number, time: number): void {
    while (this.#positions.length <= place) this.#positions.push(0);
    this.#settle(place, time, this.#size++);
  }

  /** The place must be in the heap. */
  delete(place: number): void {
    const last = --this.#size;
    const position = this.#positions[place]!;
    if (position !== last) this.#settle(this.#places[last]!, this.#times[last]!, position);
  }

  /** Puts a place in the gap at `position`, or as far above or below it as the order asks. */
  #settle(place: number, time: number, position: number): void {
    const times = this.#times;
    for (let parent; position > 0 && times[(parent = (position - 1) >> 1)]! > time; position = parent) {
      this.#put(this.#places[parent]!, times[parent]!, position);
    }
    for (let child; (child = 2 * position + 1) < this.#size; position = child) {
      if (child + 1 < this.#size && times[child + 1]! < times[child]!) child++;
      if (times[child]! >= time) break;
      this.#put(this.#places[child]!, times[child]!, position);
    }
    this.#put(place, time, position);
  }

  #put(place: number, time: number, position: number): void {
    this.#places[position] = place;
    this.#times[position] = time;
    this.#positions[place] = position;
  }
}
