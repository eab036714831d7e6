import { cacheTransaction } from 'prewire/transaction';
import * as assert from 'uvu/assert';
import { cacheable, cached, evict, gate, put, rejection } from '../caching/cached.js';
import { until } from './servers.js';

/** A process's methods over one row, once it is connected. */
export async function service(caches, row) {
  const methods = {
    cache: caches.getCache('a'),
    find: cached(caches, cacheable('a', { tags: 't' }), async (_id) => row.value),
    save: cached(caches, put('a', { key: (id) => id, tags: 't' }), async (_id, value) => value),
    remove: cached(caches, evict('a'), async (_id) => {}),
  };
  await methods.cache.has(0);
  return methods;
}

/** Runs `work` in a transaction that stays open. Gives the function that ends it, with a failure if it gets one. */
export async function begin(work) {
  const [worked, end] = [gate(), gate()];
  const result = cacheTransaction(async () => (await work(), worked.resolve(), end));
  await Promise.race([worked, result]);
  return (failure) => (failure ? (end.reject(failure), rejection(result)) : (end.resolve(), result));
}

/** Transactions between managers, on one server and on a cluster alike. */
export function testTransactions(test, manager) {
  test("a transaction's puts, evictions and loads reach other managers when it has succeeded", async () => {
    const row = { value: 'old' };
    const [here, there] = [await service(manager(), row), await service(manager({ defaults: { max: 0 } }), row)];
    const seen = () => Promise.all([1, 2, 3].map((id) => there.cache.get(id)));
    await Promise.all([here.find(1), here.find(2)]);
    row.value = 'loaded';
    const end = await begin(() => Promise.all([here.save(1, 'put'), here.remove(2), here.find(3)]));
    assert.equal(await seen(), ['old', 'old', undefined]);
    await end();
    assert.equal(await seen(), ['put', undefined, 'loaded']);
  });

  test('after a failure, its puts are evictions and its loads are dropped', async () => {
    const row = { value: 'old' };
    const [here, there] = [await service(manager(), row), await service(manager(), row)];
    await there.find(1);
    const end = await begin(() => Promise.all([here.save(1, 'rolled back'), here.find(2)]));
    await end('no');
    await until(async () => !(await there.cache.has(1)));
    assert.not(await there.cache.has(2));
  });

  test('no one waits for the load of an open transaction', async () => {
    const here = await service(manager({ lease: '1h' }), { value: 'held' });
    const there = await service(manager(), { value: 'committed' });
    const end = await begin(() => here.find(1));
    assert.is(await there.find(1), 'committed');
    await end();
  });

  const changes = {
    'an eviction': (caches) => caches.getCache('a').evict(1),
    'a put': (caches) => caches.getCache('a').put(1, 'new', { ttl: '0ms' }),
    'an eviction by tag': (caches) => caches.getCache('a').evictTags('t'),
    'an eviction by tag with no names': (caches) => cached(caches, evict([], { tags: 't' }), async () => {})(),
    clearing: (caches) => caches.getCache('a').clear(),
  };
  for (const [change, make] of Object.entries(changes)) {
    test(`${change} by another manager, after a transaction began but before its load, drops that load`, async () => {
      const here = await service(manager(), { value: 'from the snapshot' });
      const changed = gate();
      const ended = cacheTransaction(async () => (await changed, here.find(1)));
      await make(manager());
      changed.resolve();
      assert.is(await ended, 'from the snapshot');
      assert.not(await manager().getCache('a').has(1));
    });
  }
}
