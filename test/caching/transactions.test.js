import { memoryCaches } from 'prewire';
import { transactional } from 'prewire/generated/transaction';
import { cacheTransaction } from 'prewire/transaction';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { cacheable, cached, evict, gate, put, rejection, reporting, settle, withClock } from './cached.js';
import { mapCaches } from './stores.js';

const later = async (work) => (await settle(), work());
const managers = { memory: memoryCaches, 'an async store': () => mapCaches(later) };

/** Each load gives a new number. `outside` runs work as another caller would, from wherever it is called. */
function service(caches, options = {}) {
  const state = { loads: 0, cache: caches.getCache('a') };
  const jobs = gate();
  let queue = jobs;
  const serve = (next) => next.then(({ work, done, rest }) => (done.resolve(work()), serve(rest)));
  void serve(jobs);
  return Object.assign(state, {
    find: cached(caches, cacheable('a', { tags: 't', ...options }), async (_id) => ++state.loads),
    save: cached(caches, put('a', { key: (id) => id, tags: 't' }), async (_id, value) => value),
    remove: cached(caches, evict('a'), async (_id) => {}),
    removeTagged: cached(caches, evict('a', { tags: 't' }), async () => {}),
    clear: cached(caches, evict('a', { allEntries: true }), async () => {}),
    outside(work) {
      const [done, rest] = [gate(), gate()];
      queue.resolve({ work, done, rest });
      queue = rest;
      return done;
    },
  });
}

const failing = (work) => rejection(cacheTransaction(async () => (await work(), Promise.reject(new Error('no')))));

for (const [where, create] of Object.entries(managers)) {
  test(`a put is seen by others once the outermost transaction has succeeded, in ${where}`, async () => {
    const { find, save, outside } = service(create());
    await find(1);
    await cacheTransaction(async () => {
      await cacheTransaction(() => save(1, 'new'));
      assert.is(await outside(() => find(1)), 1);
    });
    assert.is(await find(1), 'new');
  });

  for (const change of ['remove', 'removeTagged', 'clear']) {
    test(`${change} is held, hides the entry from its transaction, and happens after a failure, in ${where}`, async () => {
      const real = service(create());
      await real.find(1);
      const error = await failing(async () => {
        await real[change](1);
        assert.equal([await real.find(1), await real.find(1), await real.outside(() => real.find(1))], [2, 3, 1]);
      });
      assert.equal([error.message, await real.find(1)], ['no', 4]);
    });
  }

  test(`a load serves its own transaction, and others after success only, in ${where}`, async () => {
    const { find, cache, outside } = service(create());
    await cacheTransaction(async () => {
      assert.equal([...(await Promise.all([find(1), find(1)])), await find(1)], [1, 1, 1]);
      assert.not(await outside(() => cache.has(1)));
    });
    await failing(() => find(2));
    assert.equal([await cache.get(1), await cache.has(2)], [1, false]);
  });

  test(`a failed inner transaction loses its puts and loads, and the outer keeps its own, in ${where}`, async () => {
    const { find, save, cache } = service(create());
    await find(1);
    await cacheTransaction(async () => {
      await save(3, 'kept');
      await failing(async () => (await save(1, 'undone'), await find(2)));
      assert.not(await cache.has(2));
    });
    assert.equal([await cache.has(1), await cache.has(2), await cache.get(3)], [false, false, 'kept']);
  });

  test(`what another changed since the transaction began is neither loaded nor put, in ${where}`, async () => {
    const { find, save, remove, cache, outside } = service(create());
    await cacheTransaction(async () => {
      await outside(() => remove(1));
      await Promise.all([find(1), find(3), save(2, 'ours')]);
      await outside(() => save(2, 'theirs'));
    });
    assert.equal([await cache.has(1), await cache.has(2), await cache.has(3)], [false, false, true]);
  });

  test(`a transaction's changes keep their order, in ${where}`, async () => {
    const { save, remove, removeTagged, cache } = service(create());
    await cacheTransaction(async () => {
      await save(1, 'before');
      await removeTagged();
      await save(2, 'first');
      await save(2, 'second');
      await save(3, 'removed');
      await remove(3);
    });
    assert.equal([await cache.has(1), await cache.get(2), await cache.has(3)], [false, 'second', false]);
  });
}

test('sync work stays sync, and calls from code are held too', () => {
  const cache = memoryCaches().getCache('a');
  cache.put(1, 'old');
  const undone = () => {
    cache.put(1, 'new');
    assert.is(cache.get(1), 'new');
    throw new Error('no');
  };
  assert.throws(() => cacheTransaction(undone), /^no$/);
  assert.not(cache.has(1));
  assert.equal([cacheTransaction(() => (cache.put(2, 'kept'), 'result')), cache.get(2)], ['result', 'kept']);
});

test('a transaction and other callers never wait for each other', async () => {
  const loads = [gate(), gate(), gate()];
  const waiting = [...loads];
  const find = cached(memoryCaches(), cacheable('a'), async (_id) => waiting.shift());
  const calls = [cacheTransaction(() => find(1)), find(1), cacheTransaction(() => find(1))];
  loads.forEach((load, i) => load.resolve(i));
  assert.equal(await Promise.all(calls), [0, 1, 2]);
});

test('a lazy query runs inside the transaction', async () => {
  const cache = memoryCaches().getCache('a');
  // oxlint-disable-next-line unicorn/no-thenable -- that is what a lazy query is
  const query = { then: (_, reject) => (cache.put(1, 'undone'), reject(new Error('no'))) };
  await rejection(cacheTransaction(() => query));
  assert.not(cache.has(1));
});

test('work that outlives its transaction stores nothing, and later calls are outside of it', async () => {
  const caches = memoryCaches();
  const cache = caches.getCache('a');
  const slow = gate();
  const find = cached(caches, cacheable('a'), async (_id) => slow);
  const save = cached(caches, put('a'), async (_id) => slow);
  cache.put(2, 'old');
  const { work } = cacheTransaction(() => ({ work: [find(1), save(2), slow.then(() => save(3))] }));
  slow.resolve('late');
  await Promise.all(work);
  assert.equal([cache.has(1), cache.has(2), cache.get(3)], [false, false, 'late']);
});

test('an inner transaction that outlives the outer one holds its changes to its own end', async () => {
  const cache = memoryCaches().getCache('a');
  const slow = gate();
  cache.put(1, 'old');
  const { inner } = cacheTransaction(() => ({ inner: cacheTransaction(() => (cache.evict(1), slow)) }));
  assert.is(cache.get(1), 'old');
  slow.resolve();
  await inner;
  assert.not(cache.has(1));
});

test('a stale entry is refreshed after the transaction, outside of it', () =>
  withClock(async (tick) => {
    const real = service(memoryCaches(), { ttl: '1s', staleWhileRevalidate: '1m' });
    await real.find(1);
    tick(1000);
    await failing(async () => assert.equal([await real.find(1), await settle(), real.loads], [1, undefined, 1]));
    await settle();
    assert.is(await real.find(1), 2);
  }));

test('an eviction by tag reaches a cache that is opened before the transaction ends', async () => {
  const caches = memoryCaches();
  const slow = gate();
  const removeTagged = cached(caches, evict([], { tags: 't' }), () => {});
  const ending = cacheTransaction(() => (removeTagged(), slow));
  caches.getCache('new').put(1, 'old', { tags: 't' });
  slow.resolve();
  await ending;
  assert.not(caches.getCache('new').has(1));
});

test('a long transaction drops its loads once it cannot tell what has changed', async () => {
  const { find, cache } = service(memoryCaches());
  const slow = gate();
  const ending = cacheTransaction(() => slow.then(() => find(0)));
  for (let key = 0; key < 30_000; key++) cache.evict(key);
  slow.resolve();
  await ending;
  assert.not(cache.has(0));
});

test("a store's failure at the end is reported, and the transaction succeeds", async () => {
  const { reports, options } = reporting();
  const cache = mapCaches(() => Promise.reject(new Error('full')), options).getCache('a');
  assert.is(await cacheTransaction(async () => (await cache.evict(1), 'done')), 'done');
  assert.equal(reports, ["Cache 'a': a transaction could not evict an entry: full"]);
});

const advised = (invoke, proceed) => transactional({ invoke }).invoke({ args: [], proceed });

test('only the last try of an advisor that retries counts', async () => {
  const cache = memoryCaches().getCache('a');
  let tries = 0;
  await advised(
    async (call) => (await call.proceed(), call.proceed()),
    async () => cache.put(++tries, 'written'),
  );
  assert.equal([cache.has(1), cache.has(2)], [false, true]);
});

test('an advisor that answers a failure with a fallback does not make the puts count', async () => {
  const cache = memoryCaches().getCache('a');
  const result = await advised(
    (call) => call.proceed().catch(() => 'fallback'),
    async () => (cache.put(1, 'undone'), Promise.reject(new Error('no'))),
  );
  assert.equal([result, cache.has(1)], ['fallback', false]);
});

test('a method is in its own transaction, from whichever async context the advisor proceeds', async () => {
  const cache = memoryCaches().getCache('a');
  const pool = [];
  const invoke = (call) => new Promise((resolve) => pool.push(() => resolve(call.proceed())));
  const ending = advised(invoke, () => cache.put(1, 'kept'));
  await failing(() => pool.pop()());
  await ending;
  assert.is(cache.get(1), 'kept');
});

test('a promise in place of a function is refused', () => {
  assert.throws(() => cacheTransaction(Promise.resolve()), /takes a function/);
});

test.run();
