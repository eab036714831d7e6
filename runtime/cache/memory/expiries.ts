import { Heap } from './heap.js';
import { Queue } from './queue.js';

/**
 * A memory tier's places, by when they expire. Entries with one `ttl` expire in the order in which they came, so a
 * queue serves them, and only those that come out of order pay for a heap.
 */
export class Expiries {
  readonly #queue = new Queue();
  readonly #heap = new Heap();
  /** By place: when it expires, if it is in the queue. Place 0 stands for the end of an empty one. */
  readonly #queued: number[] = [-Infinity];

  get isEmpty(): boolean {
    return this.#queue.first === 0 && this.#heap.isEmpty;
  }

  /** A place that has expired by `now`. */
  due(now: number): number | undefined {
    const { first } = this.#queue;
    return first !== 0 && this.#queued[first]! <= now ? first : this.#heap.due(now);
  }

  add(place: number, time: number): void {
    const queued = this.#queued;
    // A list with a wide gap would become a dictionary.
    while (queued.length <= place) queued.push(NaN);
    const isInOrder = time >= queued[this.#queue.last]!;
    queued[place] = isInOrder ? time : NaN;
    if (isInOrder) this.#queue.add(place);
    else this.#heap.add(place, time);
  }

  /** The place must have been added. */
  delete(place: number): void {
    if (Number.isNaN(this.#queued[place])) this.#heap.delete(place);
    else this.#queue.delete(place);
  }
}
