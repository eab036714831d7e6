import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { cacheable, cached } from '../caching/cached.js';
import { counter, managersOf } from './managers.js';
import { startRelay } from './relay.js';
import { startRedis, until } from './servers.js';

const redis = await startRedis();
const manager = managersOf(test, () => ({ url: redis.url, defaults: { max: 0 } }));
const MEGABITS_100 = 12_500;
let relay;
test.after.each(() => relay.stop());
test.after(() => redis.stop());

for (const [how, cut] of [
  ['past the timeout', false],
  ['after cutting its connection', true],
]) {
  test(`a put that a relay delivers ${how} does not replace a newer one`, async () => {
    relay = await startRelay(redis.port);
    const [here, there] = [manager({ url: relay.url, timeout: '1s' }), manager()];
    const { caching } = counter(here);
    await caching();
    const held = relay.hold('the old value', { cut });
    await here.getCache('a').put(1, 'the old value');
    await caching();
    await there.getCache('a').put(1, 'new');
    const deliver = await held;
    await deliver();
    assert.is(await there.getCache('a').get(1), 'new');
  });
}

test('a value of 10 MB on a slow link fails alone', async () => {
  relay = await startRelay(redis.port, { rate: MEGABITS_100 });
  const caches = manager({ url: relay.url });
  const large = cached(caches, cacheable('large'), async () => 'x'.repeat(10_000_000));
  const { find } = counter(caches);
  for (let i = 0; i < 3; i++) assert.equal([(await large()).length, await find(1)], [10_000_000, 1]);
  assert.equal([relay.connections, caches.errors.length], [2, 1]);
  assert.match(caches.errors[0], 'The value takes more than 4194304 bytes, the maxValueSize of redisCaches');
});

const transfers = {
  read: (cache) => cache.get(1),
  write: (cache) => cache.put(1, 'y'.repeat(4_000_000)),
};
for (const [name, transfer] of Object.entries(transfers)) {
  test(`a ${name} that outlasts the timeout keeps the connection, and is not tried again`, async () => {
    await manager().getCache('large').put(1, 'x'.repeat(4_000_000));
    relay = await startRelay(redis.port, { rate: 2_000 });
    const caches = manager({ url: relay.url, timeout: '1s' });
    const { find, caching } = counter(caches);
    const first = await find(1);
    assert.is(await transfer(caches.getCache('large')), undefined);
    await caching();
    const { errors } = caches.getCache('a').stats();
    for (let i = 0; i < 3; i++)
      assert.equal([await transfer(caches.getCache('large')), await find(1)], [undefined, first]);
    assert.equal([relay.connections, caches.getCache('a').stats().errors, caches.errors.length], [2, errors, 1]);
    assert.match(caches.errors[0], 'took longer than 1000ms');
    assert.is(await manager().getCache('large').has(1), name === 'read');
  });
}

test('a short job far from Redis evicts and closes, with no report', async () => {
  relay = await startRelay(redis.port, { delay: 150 });
  const there = manager().getCache('a');
  await there.put(1, 'old');
  const job = manager({ url: relay.url, timeout: '900ms' });
  await job.getCache('a').evict(1);
  await job.close();
  assert.equal([await there.has(1), job.errors], [false, []]);
});

test('close waits for a connection that the eviction could not wait for', async () => {
  relay = await startRelay(redis.port);
  const there = manager().getCache('a');
  await there.put(1, 'old');
  const held = relay.hold('subscribe');
  const job = manager({ url: relay.url, timeout: '1s' });
  await job.getCache('a').evict(1);
  assert.ok(await there.has(1));
  const closed = job.close();
  await Promise.all([held.then((deliver) => deliver()), closed]);
  assert.equal([await there.has(1), job.errors.length], [false, 1]);
});

test('close tries once more for an eviction that was missed', async () => {
  relay = await startRelay(redis.port);
  const there = manager().getCache('a');
  const job = manager({ url: relay.url });
  await job.getCache('a').put(1, 'old');
  void relay.hold('UNLINK', { cut: true });
  await job.getCache('a').evict(1);
  await job.close();
  assert.equal([await there.has(1), job.errors.length], [false, 1]);
});

test('a subscription that goes silent is noticed while commands are still answered', async () => {
  relay = await startRelay(redis.port);
  const caches = manager({ url: relay.url, timeout: '1s', defaults: {} });
  const { find, caching } = counter(caches);
  await caching();
  const old = await find(1);
  relay.muteSubscribers();
  await manager().getCache('a').evict(1);
  await until(async () => (await find(1)) !== old);
  await until(() => caches.errors.length > 0);
  await caching();
});

test('while a subscription is refused for want of room, reads and evictions go on, without copies', async () => {
  relay = await startRelay(redis.port);
  relay.isFull = true;
  const there = manager().getCache('a');
  const caches = manager({ url: relay.url, defaults: {} });
  const { find } = counter(caches);
  for (const value of ['first', 'second']) {
    await there.put(1, value);
    assert.is(await find(1), value);
  }
  await caches.getCache('a').evict(1);
  assert.not(await there.has(1));

  await find(2);
  await there.put(2, 'unheard');
  relay.isFull = false;
  await until(async () => (await find(3), caches.getCache('a').backend.atHand(3)));
  assert.equal([await find(2), relay.connections, caches.errors.length], ['unheard', 2, 1]);
});

test.run();
