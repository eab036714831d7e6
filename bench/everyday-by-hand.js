// The program of bench/everyday-program.js as one would write it without Prewire, on lru-cache.
import { AsyncLocalStorage } from 'node:async_hooks';
import { LRUCache } from 'lru-cache';

const NO_OPTIONS = {};

/** By default lru-cache reads the clock once for each turn of its timer, which in a busy loop is never. */
const timed = () => new LRUCache({ max: 1000, ttl: 300_000, ttlResolution: 0 });

function readThrough(cache, key, id) {
  let price = cache.get(key);
  if (price === undefined) cache.set(key, (price = id + 1));
  return price;
}

/** Concurrent calls share a load. Unlike Prewire's, it has no time limit, and an eviction does not overrule it. */
function sharingLoads(load) {
  const cache = timed();
  const loads = new Map();
  return async (id) => {
    const known = cache.get(id) ?? loads.get(id);
    if (known !== undefined) return known;
    const loading = load(id);
    loads.set(id, loading);
    try {
      const price = await loading;
      cache.set(id, price);
      return price;
    } finally {
      loads.delete(id);
    }
  };
}

class Audit {
  latest;

  invoke(call) {
    this.latest = call;
    return call.proceed();
  }
}

class Visitor {
  id = 1;
}

class Prices {
  visitors = new AsyncLocalStorage();
  fetch = sharingLoads(async (id) => id + 1);
  remote = sharingLoads((id) => new Promise((resolve) => setImmediate(resolve, id + 1)));
  #timed = timed();
  #plain = new LRUCache({ max: 1000 });
  #pairs = new LRUCache({ max: 100_000 });
  #searches = new LRUCache({ max: 100_000 });
  #rare = new LRUCache({ max: 1000 });
  #audit = new Audit();

  timed(id) {
    return readThrough(this.#timed, id, id);
  }

  plain(id) {
    return readThrough(this.#plain, id, id);
  }

  forget(id) {
    this.#plain.delete(id);
  }

  renew(id) {
    this.#plain.set(id, id + 1);
    return id + 1;
  }

  pair(shop, id) {
    return readThrough(this.#pairs, JSON.stringify([shop, id]), id);
  }

  search(search) {
    return readThrough(this.#searches, JSON.stringify(search), search.page);
  }

  rare(search) {
    return readThrough(this.#rare, JSON.stringify(search), search.page);
  }

  audited(id) {
    const call = { bean: this, method: 'audited', args: [id], options: NO_OPTIONS, proceed: () => id + 1 };
    return this.#audit.invoke(call);
  }

  visitorId() {
    return this.visitors.getStore().id;
  }
}

export function open() {
  const prices = new Prices();
  return { prices, inRequest: async (work) => prices.visitors.run(new Visitor(), work) };
}
