// The kinds of cache hit, and each peer as its documentation sets it up for them. The bound is 1,000 entries; memoize,
// the Map and cache-manager's store have none. Only async-cache-dedupe, which stores nothing without one, has a lifetime.
import { createCache as createDedupe } from 'async-cache-dedupe';
import { createCache } from 'cache-manager';
import { Keyv } from 'keyv';
import { LRUCache } from 'lru-cache';
import memoize from 'memoize';
import memoizee from 'memoizee';
import { memoize as microMemoize } from 'micro-memoize';

const max = 1000;

class HandWritten {
  cache = new LRUCache({ max });

  constructor(load) {
    this.load = load;
  }

  find(id) {
    let user = this.cache.get(id);
    if (user === undefined) this.cache.set(id, (user = this.load(id)));
    return user;
  }

  sum(ids, calls) {
    let sum = 0;
    for (let i = 0; i < calls; i++) sum += this.find(ids[i & 1023]).id;
    return sum;
  }
}

/** `method` is Prewire's. `call(find)` passes a key as arguments, and `idOf` takes those arguments. */
function byValue(title, { method, keyOf, idOf, call = (find) => find, more }) {
  const peers = {
    'lru-cache, JSON key'(load) {
      const cache = new LRUCache({ max });
      return (...args) => {
        const key = JSON.stringify(args);
        let user = cache.get(key);
        if (user === undefined) cache.set(key, (user = load(...args)));
        return user;
      };
    },
    'memoizee, JSON key': (load) => memoizee(load, { max, normalizer: (args) => JSON.stringify([...args]) }),
    'memoize, JSON key': (load) => memoize(load, { cacheKey: JSON.stringify }),
    'micro-memoize, serialize': (load) => microMemoize(load, { maxSize: max, serialize: true }),
    'micro-memoize, deep': (load) => microMemoize(load, { maxSize: max, isKeyItemEqual: 'deep' }),
    ...more,
  };
  const contenders = Object.entries(peers).map(([name, cached]) => [
    name,
    ({ load, loopOver }) => loopOver(call(cached((...args) => load(idOf(...args))))),
  ]);
  return {
    title,
    keyOf,
    contenders: { Prewire: ({ users, loopOver }) => loopOver(method(users)), ...Object.fromEntries(contenders) },
    goal: ['ahead of every peer', (ratios) => Object.entries(ratios).every(([name, x]) => name === 'Prewire' || x > 1)],
  };
}

/**
 * A contender gives a function that makes so many calls with the keys, and adds up the ids of the results. A goal
 * sees each one's time as a multiple of the first's.
 */
export const work = {
  sync: {
    title: 'Sync hit through a self-call, one number as the key',
    keyOf: (id) => id,
    contenders: {
      'lru-cache by hand': ({ load }) => HandWritten.prototype.sum.bind(new HandWritten(load)),
      Prewire: ({ users }) => users.sum.bind(users),
      memoizee: ({ load, loopOver }) => loopOver(memoizee(load, { max, primitive: true })),
      'memoizee, unbounded': ({ load, loopOver }) => loopOver(memoizee(load, { primitive: true })),
    },
    goal: ['at most 1.2 times lru-cache by hand', (ratios) => ratios.Prewire <= 1.2],
  },

  async: {
    title: 'Async hit, awaited, one number as the key',
    keyOf: (id) => id,
    contenders: {
      Prewire: ({ users, awaitedLoopOver }) => awaitedLoopOver((id) => users.fetch(id)),
      'a Map of promises'({ load, awaitedLoopOver }) {
        const cache = new Map();
        return awaitedLoopOver((id) => cache.get(id) ?? cache.set(id, Promise.resolve(load(id))).get(id));
      },
      'async-cache-dedupe'({ load, awaitedLoopOver }) {
        const cache = createDedupe({ ttl: 3600, storage: { type: 'memory', options: { size: max } } });
        cache.define('fetch', async (id) => load(id));
        return awaitedLoopOver((id) => cache.fetch(id));
      },
      // On a Map, with serialising off: faster than on lru-cache or cacheable's store.
      'cache-manager'({ load, awaitedLoopOver }) {
        const store = Object.assign(new Keyv(), { serialize: undefined, deserialize: undefined });
        const cache = createCache({ stores: [store] });
        return awaitedLoopOver((id) => cache.wrap(`${id}`, async () => load(id)));
      },
    },
    goal: ['at least 8 times faster than cache-manager', (ratios) => ratios['cache-manager'] >= 8],
  },

  pair: byValue('Hit with two arguments, a string and a number', {
    method: (users) => (key) => users.pair(key.team, key.id),
    keyOf: (id) => ({ team: `team${id % 10}`, id }),
    idOf: (_team, id) => id,
    call: (find) => (key) => find(key.team, key.id),
    // Primitives are equal by value, so these need no key function.
    more: {
      'memoizee, plain': (load) => memoizee(load, { max, length: 2 }),
      'memoizee, primitive': (load) => memoizee(load, { max, length: 2, primitive: true }),
      'memoizee, primitive, unbounded': (load) => memoizee(load, { length: 2, primitive: true }),
      'micro-memoize, plain': (load) => microMemoize(load, { maxSize: max }),
    },
  }),

  date: byValue('Hit with a Date', {
    method: (users) => (date) => users.date(date),
    keyOf: (id) => new Date(Date.UTC(2000 + id, 0)),
    idOf: (date) => date.getUTCFullYear() - 2000,
  }),

  object: byValue('Hit with an object of two fields', {
    method: (users) => (query) => users.object(query),
    keyOf: (id) => ({ team: `team${id % 10}`, id }),
    idOf: (query) => query.id,
  }),
};
