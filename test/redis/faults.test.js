import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { cacheable, cached, evict, put } from '../caching/cached.js';
import { managersOf } from './managers.js';
import { startRedis, until } from './servers.js';

const password = 'open sesame/1';
let redis;
const manager = managersOf(test, () => ({ url: redis.url }));
const byDefault = { timeout: undefined };
test.before.each(async () => (redis = await startRedis({ password })));
test.after.each(() => redis.stop());

/** A method that returns how often it has run. */
function counter(caches) {
  let loads = 0;
  const find = cached(caches, cacheable('a', { tags: (id) => `tag ${id}` }), async (_id) => ++loads);
  return { find, caching: () => until(async () => (await find('probe')) === (await find('probe'))) };
}

const faults = {
  stops: [() => redis.command('SAVE').then(redis.stop), () => redis.restart()],
  hangs: [() => redis.hang(), () => redis.resume()],
  'runs out of memory': [
    () => redis.command('CONFIG', 'SET', 'maxmemory', 1),
    () => redis.command('CONFIG', 'SET', 'maxmemory', 0),
  ],
};

for (const [fault, [begin, end]] of Object.entries(faults)) {
  test(`when Redis ${fault}, calls go on, it is reported once, and no change is lost`, async () => {
    const caches = manager(byDefault);
    const { find, caching } = counter(caches);
    await caching();
    const old = await Promise.all(['evicted', 'put', 'tagged', 'kept'].map((id) => find(id)));
    await begin();

    assert.is(new Set(await Promise.all([1, 1, 2, 2].map((id) => find(id)))).size, 2);
    assert.is.not(await find('kept'), old[3], 'the copies in memory are dropped');
    await cached(caches, evict('a'), async (_id) => {})('evicted');
    await cached(caches, put('a'), async (_id) => 0)('put');
    await caches.getCache('a').evictTags('tag tagged');

    await end();
    await caching();
    const other = manager().getCache('a');
    const now = await Promise.all(['evicted', 'put', 'tagged', 'kept'].map((id) => other.get(id)));
    assert.equal(now, [undefined, undefined, undefined, old[3]]);
    assert.is(caches.errors.length, 1);
    assert.match(caches.errors[0], `Redis at 127.0.0.1:${redis.port} is unavailable`);
  });

  test(`when Redis ${fault} before the start, caching begins once it is there`, async () => {
    await begin();
    const caches = manager(byDefault);
    const { find, caching } = counter(caches);
    assert.equal([await find(1), await find(1)], [1, 2]);
    await end();
    await caching();
    assert.is(caches.errors.length, 1);
  });
}

test('copies are dropped when the subscription is cut', async () => {
  const caches = manager();
  const { find, caching } = counter(caches);
  const old = await find(1);
  await redis.command('DEL', `${caches.prefix}:a#~1`);
  await redis.command('CLIENT', 'KILL', 'TYPE', 'pubsub');
  await until(() => caches.errors.length > 0);
  await caching();
  assert.is.not(await find(1), old);
});

test('a copy is not used after the process has stood still for longer than the staleness bound', async () => {
  const caches = manager();
  const { find } = counter(caches);
  const old = await find(1);
  await redis.command('DEL', `${caches.prefix}:a#~1`);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2010);
  assert.is.not(await find(1), old);
});

test('a stall of this process is not taken for a fault of Redis', async () => {
  const caches = manager({ timeout: '1s' });
  const { find, caching } = counter(caches);
  await caching();
  const result = find(1);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1300);
  assert.equal([await result, caches.errors], [await find(1), []]);
});

test('very many missed evictions become one clearing', async () => {
  const caches = manager();
  const { find, caching } = counter(caches);
  await find('unrelated');
  await faults.stops[0]();
  for (let key = 0; key <= 10_000; key++) await caches.getCache('a').evict(key);
  await redis.restart();
  await caching();
  assert.not(await caches.getCache('a').has('unrelated'));
});

test('an eviction that is still waiting at close is reported', async () => {
  await redis.stop();
  const caches = manager();
  await caches.getCache('a').evict(1);
  await caches.close();
  assert.match(caches.errors[1], "Cache 'a': evictions never reached Redis");
});

test('a wrong password is reported without being shown', async () => {
  const caches = manager({ url: `redis://:hunter2@127.0.0.1:${redis.port}` });
  assert.is(await counter(caches).find(1), 1);
  assert.match(caches.errors[0], /^(?!.*hunter2).*WRONGPASS/);
});

test('nor is it shown where the server echoes it', async () => {
  const echoing = await startRedis({ args: ['--rename-command', 'AUTH', ''] });
  const caches = manager({ url: `redis://:hunter2@127.0.0.1:${echoing.port}` });
  await counter(caches).find(1).finally(echoing.stop);
  assert.match(caches.errors[0], /^(?!.*hunter2).*unknown command/);
});

test.run();
