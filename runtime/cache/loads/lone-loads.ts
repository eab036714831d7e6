import type { Key } from '../keys/keys.js';

/** A load that is not among its cache's `loads`, and must be put there before anyone looks for it. */
export interface Lone {
  readonly key: Key;
  promote(): void;
}

/** The lone loads of one cache, at most one for each key. */
export class LoneLoads {
  /** A `Map` that becomes empty allocates a new table, so one load is kept outside it. */
  #one: Lone | undefined;
  readonly #others = new Map<Key, Lone>();

  add(load: Lone): void {
    if (this.#one === undefined) this.#one = load;
    else this.#others.set(load.key, load);
  }

  delete(load: Lone): void {
    if (this.#one === load) this.#one = undefined;
    else this.#others.delete(load.key);
  }

  promote(key: Key): void {
    if (this.#one !== undefined && Object.is(this.#one.key, key)) this.#one.promote();
    else if (this.#others.size > 0) this.#others.get(key)?.promote();
  }

  promoteAll(): void {
    this.#one?.promote();
    for (const load of this.#others.values()) load.promote();
  }
}
