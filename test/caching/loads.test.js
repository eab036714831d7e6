import { getEventListeners } from 'node:events';
import { memoryCaches } from 'prewire';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { cacheable, cached, evict, gate, rejection, reporting, settle, withTimers } from './cached.js';
import { mapCaches } from './stores.js';

/** A method `(id, signal)` whose loads end when the test says so. */
function service(annotation = {}, settings = {}, more = {}) {
  const { reports, options } = reporting(settings);
  const caches = memoryCaches(options);
  const loads = [];
  const body = async (_id, signal) => loads[loads.push(Object.assign(gate(), { signal })) - 1];
  const find = cached(caches, cacheable('a', annotation), body, { signals: [1], ...more });
  return { reports, caches, cache: caches.getCache('a'), loads, find };
}

const limits = {
  'an annotation': [{ loadTimeout: '2s' }, { defaults: { loadTimeout: '1s' } }, 2000],
  'a cache': [{}, { defaults: { loadTimeout: '1s' } }, 1000],
  neither: [{}, {}, 60_000],
};
for (const [where, [annotation, settings, limit]] of Object.entries(limits)) {
  test(`a load is given up after the loadTimeout of ${where}`, () =>
    withTimers(async (pass) => {
      const { find, loads, reports, cache } = service(annotation, settings);
      const [own, ...waiting] = [find(1), find(1), find(1)];
      await pass(limit - 1);
      assert.is(loads.length, 1);
      await pass(1);
      const cause = `it took longer than its loadTimeout of ${limit}ms`;
      assert.equal(reports, [`Cache 'a': a load of Service.find was given up: ${cause}`]);
      loads[0].resolve('late');
      assert.equal([await own, cache.has(1)], ['late', false]);
      loads[1].resolve('new');
      assert.equal([...(await Promise.all(waiting)), cache.get(1), loads.length], ['new', 'new', 'new', 2]);
      assert.equal([cache.stats().misses, cache.stats().errors], [3, 1]);
    }));
}

test('a load that nobody else waits for is reported too', () =>
  withTimers(async (pass) => {
    const { find, reports } = service();
    void find(1);
    await pass(60_000);
    assert.is(reports.length, 1);
  }));

test('a method that is always too slow answers all its callers with its second load', () =>
  withTimers(async (pass) => {
    const { find, loads } = service({ loadTimeout: '1s' });
    const [, ...waiting] = Array.from({ length: 5 }, () => find(1));
    await pass(2500);
    loads[1].resolve('slow');
    assert.equal(await Promise.all(waiting), ['slow', 'slow', 'slow', 'slow']);
  }));

test('a load that waits for itself in a way that the compiler cannot see ends after its loadTimeout', () =>
  withTimers(async (pass) => {
    let tries = 0;
    const body = async (id) => (await undefined, ++tries === 1 ? find(id) : 'found');
    const find = cached(memoryCaches(reporting().options), cacheable('a'), body);
    const found = find(1);
    await pass(60_000);
    assert.is(await found, 'found');
  }));

test('a look-up in a store that never answers is given up as well', () =>
  withTimers(async (pass) => {
    let reads = 0;
    const around = async (work, method) => (method === 'get' && ++reads === 1 ? gate() : work());
    const find = cached(mapCaches(around, reporting().options), cacheable('a'), async () => 'found');
    const [, second] = [find(), find()];
    await pass(60_000);
    assert.is(await second, 'found');
  }));

test('the pause after a failed refresh doubles up to a minute, and a success ends it', () =>
  withTimers(async (pass) => {
    const { find, loads } = service({ ttl: '1ms', staleWhileRevalidate: '1d' });
    const refreshes = async (after) => {
      const before = loads.length;
      await pass(after);
      await find(1);
      await settle();
      return loads.length > before;
    };
    void find(1);
    loads[0].resolve('first');
    assert.ok(await refreshes(1));
    for (const pause of [250, 500, 1000, 2000, 4000, 8000, 16_000, 32_000, 60_000, 60_000]) {
      loads.at(-1).reject(new Error('down'));
      assert.equal([await refreshes(pause - 1), await refreshes(1)], [false, true], `${pause}`);
    }
    loads.at(-1).resolve('second');
    assert.ok(await refreshes(1));
    loads.at(-1).reject(new Error('down'));
    assert.ok(await refreshes(250));
  }));

test('a refresh has a signal of its own, which aborts when it is given up', () =>
  withTimers(async (pass) => {
    const { find, loads, reports } = service({ ttl: '1s', staleWhileRevalidate: '1d' });
    const caller = new AbortController();
    void find(1);
    loads[0].resolve('first');
    await pass(1000);
    await find(1, caller.signal);
    caller.abort();
    await pass(59_999);
    assert.not(loads[1].signal.aborted);
    await pass(1);
    loads[1].reject(loads[1].signal.reason);
    await pass(250);
    await find(1);
    await settle();
    assert.equal([loads[1].signal.aborted, reports.length, loads.length], [true, 1, 3]);
  }));

test("an abort rejects that caller alone, and the method's signal aborts once all have left", async () => {
  const { find, loads, cache } = service();
  const callers = [new AbortController(), new AbortController()];
  const calls = callers.map(({ signal }) => rejection(find(1, signal)));
  callers[0].abort('first');
  assert.equal([await calls[0], loads[0].signal.aborted], ['first', false]);
  callers[1].abort('second');
  assert.equal([await calls[1], loads[0].signal.reason], ['second', 'second']);
  const next = find(1);
  loads[0].resolve('cut short');
  await settle();
  assert.not(cache.has(1));
  loads[1].resolve('whole');
  assert.equal([await next, cache.stats().errors], ['whole', 0]);
});

test('a caller without a signal never leaves', async () => {
  const { find, loads } = service();
  const caller = new AbortController();
  const [leaving, staying] = [rejection(find(1, caller.signal)), find(1)];
  caller.abort();
  await leaving;
  loads[0].resolve('found');
  assert.equal([await staying, loads[0].signal.aborted], ['found', false]);
});

test('a method that goes on after its caller has left still evicts', async () => {
  const caches = memoryCaches();
  const [slow, caller] = [gate(), new AbortController()];
  const find = cached(caches, [cacheable('a'), evict('b')], async (_id, _signal) => slow, { signals: [1] });
  caches.getCache('b').put(1, 'old');
  const leaving = rejection(find(1, caller.signal));
  caller.abort();
  await leaving;
  slow.resolve();
  await settle();
  assert.not(caches.getCache('b').has(1));
});

test('a call that is aborted already starts no load', async () => {
  const { find, loads } = service();
  assert.equal([await rejection(find(1, AbortSignal.abort('gone'))), loads.length], ['gone', 0]);
});

test('many calls with one signal add one listener to it, and leave none', async () => {
  const { find, loads } = service();
  const { signal } = new AbortController();
  const calls = Array.from({ length: 40 }, (_, i) => find(i % 20, signal));
  assert.is(getEventListeners(signal, 'abort').length, 1);
  for (const load of loads) load.resolve('found');
  await Promise.all(calls);
  assert.equal([getEventListeners(signal, 'abort').length, loads[0].signal.aborted], [0, false]);
});

test('a signal is no part of the key, wherever it stands', async () => {
  const caches = memoryCaches();
  const cache = caches.getCache('a');
  const { signal } = new AbortController();
  const find = cached(caches, cacheable('a'), (given, _org, _id) => given === signal, { signals: [0] });
  const remove = cached(caches, evict('a'), async (_org, _id, _signal) => {}, { signals: [2] });
  find(signal, 'acme', 7);
  assert.is(cache.get(['acme', 7]), true);
  await remove('acme', 7, signal);
  assert.not(cache.has(['acme', 7]));
});

test('a loadTimeout of no length is refused', () => {
  assert.throws(() => service({ loadTimeout: '0ms' }), /loadTimeout of Service.find must be more than 0ms/);
  assert.throws(() => memoryCaches({ caches: { a: { loadTimeout: 5 } } }), /loadTimeout of cache 'a' is 5\. Write/);
});

test.run();
