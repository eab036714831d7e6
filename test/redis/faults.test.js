import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { cacheable, cached, evict, put } from '../caching/cached.js';
import { block, counter, managersOf } from './managers.js';
import { startRedis, until } from './servers.js';

const password = 'open sesame/1';
let redis;
const manager = managersOf(test, () => ({ url: redis.url }));
const byDefault = { timeout: undefined };
test.before.each(async () => (redis = await startRedis({ password })));
test.after.each(() => redis.stop());

const faults = {
  stops: [() => redis.command('SAVE').then(redis.stop), () => redis.restart()],
  hangs: [() => redis.hang(), () => redis.resume()],
  'refuses all writes': [
    () => redis.command('CONFIG', 'SET', 'min-replicas-to-write', 1),
    () => redis.command('CONFIG', 'SET', 'min-replicas-to-write', 0),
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
  block(2010);
  assert.is.not(await find(1), old);
});

test('a stall of this process is not taken for a fault of Redis', async () => {
  const caches = manager({ timeout: '1s' });
  const { find, caching } = counter(caches);
  await caching();
  const result = find(1);
  block(1300);
  assert.equal([await result, caches.errors], [await find(1), []]);
});

test('nor is a start that keeps the process busy', async () => {
  const caches = manager({ timeout: '1s' });
  block(3100);
  const { find } = counter(caches);
  assert.equal([await find(1), await find(1), caches.errors], [1, 1, []]);
});

test('a put that is late because this process stalled is made all the same', async () => {
  const caches = manager({ timeout: '1s' });
  await counter(caches).caching();
  const made = caches.getCache('a').put(1, 'x');
  block(1100);
  await made;
  assert.equal([await manager().getCache('a').get(1), caches.errors], ['x', []]);
});

test('a full server keeps its limit, and reads and evictions go on', async () => {
  const caches = manager({ defaults: { max: 0 } });
  const cache = caches.getCache('a');
  const { find } = counter(caches);
  const old = await Promise.all(['evicted', 'put', 'tagged', 'kept'].map((id) => find(id)));
  const large = cached(caches, cacheable('b'), async (_id) => 'x'.repeat(100_000));
  const limit = (await redis.figure('used_memory')) + 2_000_000;
  await redis.command('CONFIG', 'SET', 'maxmemory', limit);
  for (let key = 0; key < 100; key++) await cache.put(key, 'x'.repeat(100_000));
  await Promise.all(Array.from({ length: 100 }, (_, key) => large(key)));
  assert.ok((await redis.command('DBSIZE')) < 130 && (await redis.figure('used_memory')) < limit + 1_000_000);

  await redis.command('CONFIG', 'SET', 'maxmemory', 1);
  assert.is.not(await find('new'), await find('new'));
  await cache.evict('evicted');
  await cache.put('put', 'no room');
  await cache.evictTags('tag tagged');
  const other = manager().getCache('a');
  const now = await Promise.all(['evicted', 'put', 'tagged', 'kept'].map((id) => other.get(id)));
  assert.equal([now, await find('kept')], [[undefined, undefined, undefined, old[3]], old[3]]);
  await cache.clear();
  await until(async () => !(await other.has('kept')));

  await redis.command('CONFIG', 'SET', 'maxmemory', 0);
  assert.is(await find('new'), await find('new'));
  assert.is(caches.errors.length, 1);
  assert.match(caches.errors[0], `Redis at 127.0.0.1:${redis.port} is full`);
});

test('loads that end while the server is full are not stored, and give their leases back', async () => {
  const caches = manager({ lease: '1h' });
  const find = cached(caches, cacheable('a'), async (_id) => redis.command('CONFIG', 'SET', 'maxmemory', 1));
  assert.is(await find(1), 'OK');
  await until(async () => (await redis.command('DBSIZE')) === 0);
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

test('thousands of missed evictions are all sent, and nothing else is removed', async () => {
  const caches = manager();
  const cache = caches.getCache('a');
  const keys = [...Array(1_200).keys()];
  await Promise.all([...keys, 'kept'].map((key) => cache.put(key, 'old')));
  await faults.stops[0]();
  await Promise.all(keys.map((key) => cache.evict(key)));
  await redis.restart();
  await caches.close();
  assert.equal(await redis.command('KEYS', '*'), [`${caches.prefix}:a#kept`]);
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
