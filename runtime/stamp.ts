import type { Binding, ProxyState } from './proxy-state.js';

/** Its constructor gives back the object that it is handed, which then gets the private fields of a subclass. */
class Given {
  constructor(object: object) {
    return object;
  }
}

/**
 * Keeps a binding on its bean, as unseen as in a `WeakMap`. There, a short-lived bean would stay until the next full
 * collection, and the map's table would grow to megabytes meanwhile.
 */
export class Stamp extends Given {
  #state: ProxyState | undefined;
  #binding: Binding | undefined;

  /** The bean must be extensible. */
  static put(bean: object, state: ProxyState, binding: Binding): void {
    const stamped = #state in bean ? bean : new Stamp(bean);
    stamped.#state = state;
    stamped.#binding = binding;
  }

  static read(object: object, state: ProxyState): Binding | undefined {
    return #state in object && object.#state === state ? object.#binding : undefined;
  }
}
