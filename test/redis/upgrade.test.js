// A rolling upgrade: processes of the first release, frozen in samples/, beside those of today.
import { deepStrictEqual } from 'node:assert';
import { redisCaches } from 'prewire/redis';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { cacheable, cached, evict, gate, put } from '../caching/cached.js';
import { managersOf, userType } from './managers.js';
import * as firstRelease from './samples/first-release.js';
import { startRedis, until } from './servers.js';

const redis = await startRedis();
const manager = managersOf(test, () => ({ url: redis.url }));
const noMemory = { defaults: { max: 0 } };
test.after(() => redis.stop());

/** A process of one release, with `cached` for its own manager. */
const processOf = (release) => (options) => {
  const caches = manager(options, release.redisCaches);
  return { caches, cache: caches.getCache('a b'), cached: (...rest) => release.cached(caches, ...rest) };
};
const [old, current] = [processOf(firstRelease), processOf({ redisCaches, cached })];
const keys = [1, 'text', '~odd {key}', ['acme', 7], { id: 1n, at: new Date(0) }, 'x'.repeat(300), 'x'.repeat(9000)];

for (const [direction, one, other] of [
  ['from the first release', old, current],
  ['to the first release', current, old],
]) {
  test(`entries are read ${direction}`, async () => {
    const [writer, reader] = [one(), other(noMemory)];
    const value = { at: new Date(0), by: new Map([[1n, Buffer.from('x')]]), view: Uint16Array.of(1, 2, 3).subarray(1) };
    for (const key of keys) {
      await writer.cached(cacheable('a b', { tags: 't u' }), async (_key) => value)(key);
      deepStrictEqual(await reader.cached(cacheable('a b'), async (_key) => 'not read')(key), value);
      await writer.cached(put('a b', { tags: 't u' }), async (_key) => 'put')(key);
      assert.is(await reader.cache.get(key), 'put');
    }
    assert.equal([writer.caches.errors, reader.caches.errors], [[], []]);
  });

  const changes = {
    'an eviction': (cache, key) => cache.evict(key),
    'an eviction by tag': (cache) => cache.evictTags('t u'),
    clearing: (cache) => cache.clear(),
    'a put': (cache, key) => cache.put(key, 'new'),
  };
  for (const [change, make] of Object.entries(changes)) {
    test(`${change} goes ${direction}, to its copies and its loads under way`, async () => {
      const [here, there] = [one(), other({ memoryTtl: '1h' })];
      let value;
      let started;
      const find = there.cached(cacheable('a b', { tags: 't u' }), async (_key) => (started?.resolve(), value));
      for (const key of keys) {
        value = 'old';
        await until(async () => (await find(key)) === 'old');
        value = 'new';
        await make(here.cache, key);
        await until(async () => (await find(key)) === 'new');
      }
      const slow = gate();
      [value, started] = [slow, gate()];
      const early = find('slow');
      await started;
      await make(here.cache, 'slow');
      slow.resolve('old');
      await early;
      assert.is.not(await here.cache.get('slow'), 'old');
    });
  }

  test(`a message ${direction} drops only the copy that it names`, async () => {
    const [here, there] = [one(), other()];
    const find = there.cached(cacheable('a b'), async (id) => ({ id }));
    const [first] = [await find(1), await find(2)];
    await until(async () => (await find(2)) === (await find(2)));
    const kept = await find(2);
    await here.cached(evict([], { tags: 'unused' }), async () => {})();
    await here.cache.evict(1);
    await until(async () => (await find(1)) !== first);
    assert.is(await find(2), kept);
  });

  test(`a lease is honoured ${direction}`, async () => {
    const [started, slow] = [gate(), gate()];
    const loading = one().cached(cacheable('a b'), async () => (started.resolve(), slow))();
    await started;
    const evaluations = await redis.figure('cmdstat_eval:calls');
    const waiting = other().cached(cacheable('a b'), async () => 'a second load')();
    await until(async () => (await redis.figure('cmdstat_eval:calls')) > evaluations + 4);
    slow.resolve('one load');
    assert.equal([await loading, await waiting], ['one load', 'one load']);
  });

  test(`a deploy ${direction} that changes the type settles on an entry for each`, async () => {
    let loads = 0;
    const deploys = [one(noMemory), other(noMemory)];
    const finds = deploys.map((deploy, i) =>
      deploy.cached(cacheable('a b'), async () => ({ id: ++loads }), { value: i ? userType('age') : userType() }),
    );
    for (let i = 0; i < 100; i++) await finds[i % 2]();
    // The first release takes the place of the other once, and its message may spoil the load that follows.
    assert.ok(loads <= 4, `${loads} loads`);
    for (const { cache } of deploys) {
      const before = loads;
      await cache.evict();
      for (const find of [...finds, ...finds]) assert.ok((await find()).id > before);
    }
  });
}

test('an eviction by tag with no names reaches caches that only the first release has opened', async () => {
  const there = old();
  const evictEverywhere = current().cached(evict([], { tags: 't' }), async () => {});
  for (const name of ['before the first scan', 'after it']) {
    const cache = there.caches.getCache(name);
    await cache.put(1, 'old', { tags: 't' });
    await evictEverywhere();
    await until(async () => !(await cache.has(1)));
  }

  await there.caches.close();
  await until(async () => (await redis.command('PUBSUB', 'NUMSUB', `${there.caches.prefix}:invalidations`))[1] === 1);
  const scans = await redis.figure('cmdstat_scan:calls');
  await evictEverywhere();
  assert.is(await redis.figure('cmdstat_scan:calls'), scans, 'once it is gone, the list is enough');
});

test.run();
