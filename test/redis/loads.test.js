import { setTimeout as sleep } from 'node:timers/promises';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { cacheable, cached, evict, gate, put, rejection } from '../caching/cached.js';
import { testBatches } from './batches.js';
import { counter, managersOf } from './managers.js';
import { startRelay } from './relay.js';
import * as firstRelease from './samples/first-release.js';
import { startRedis, until } from './servers.js';
import { failInTurn } from './sharing.js';
import { begin, service, testTransactions } from './transactions.js';

const redis = await startRedis();
const manager = managersOf(test, () => ({ url: redis.url }));
test.after(() => redis.stop());

testTransactions(test, manager);
testBatches(test, manager, async () => {
  const relay = await startRelay(redis.port, { delay: 20 });
  return { relays: [relay], options: { url: relay.url } };
});

test('a transaction waits for the message of an eviction, also one from the first release', async () => {
  const relay = await startRelay(redis.port);
  const caches = manager({ url: relay.url });
  const here = await service(caches, { value: 'old' });
  const end = await begin(() => Promise.all([here.find(1), here.find(2)]));
  const unmute = relay.muteSubscribers();
  await manager({}, firstRelease.redisCaches).getCache('a').evict(1);
  const ended = end();
  await until(() => redis.command('EXISTS', `${caches.prefix}:a#~1`));
  unmute();
  await ended;
  assert.equal([await here.cache.has(1), await here.cache.has(2)], [false, true]);
  await caches.close().then(relay.stop);
});

test('a transaction stores nothing if messages may have been missed while it was open', async () => {
  const caches = manager();
  const here = await service(caches, { value: 'old' });
  const end = await begin(() => here.find(1));
  await redis.command('CLIENT', 'KILL', 'TYPE', 'pubsub');
  await until(() => caches.errors.length > 0);
  await counter(caches, 'b').caching();
  await end();
  assert.not(await here.cache.has(1));
});

test('a loader that never settles is given up and reported, and its lease is free', async () => {
  const [here, there] = [manager({ lease: '1h' }), manager()];
  const [started, stuck] = [gate(), gate()];
  const first = cached(here, cacheable('a', { loadTimeout: '200ms' }), async (_id) => (started.resolve(), stuck))(1);
  await started;
  assert.is(await cached(there, cacheable('a', { loadTimeout: '1h' }), async (_id) => 'second')(1), 'second');
  assert.equal(await redis.command('HKEYS', `${here.prefix}:a#~1`), ['entry']);
  assert.is(here.errors.length, 1);
  assert.match(here.errors[0], /Service.find.*loadTimeout/);
  stuck.resolve('late');
  assert.equal([await first, await here.getCache('a').get(1)], ['late', 'second']);
});

test('the lease of a load that was given up is not renewed', async () => {
  const caches = manager({ lease: '60ms', defaults: { loadTimeout: '100ms' } });
  void cached(caches, cacheable('a'), async () => gate())();
  await until(() => caches.errors.length > 0);
  await caches.getCache('a').has();
  const scripts = await redis.figure('cmdstat_eval:calls');
  await sleep(150);
  assert.is(await redis.figure('cmdstat_eval:calls'), scripts);
});

test("a call waits for another process's load for its own loadTimeout at most", async () => {
  const [started, stuck] = [gate(), gate()];
  const old = manager({ lease: '1h' }, firstRelease.redisCaches);
  void firstRelease.cached(old, cacheable('a'), async () => (started.resolve(), stuck))();
  await started;
  assert.is(await cached(manager(), cacheable('a', { loadTimeout: '100ms' }), async () => 'own')(), 'own');
});

test('a call that is aborted stops waiting for another process', async () => {
  const [started, slow] = [gate(), gate()];
  const first = cached(manager({ lease: '1h' }), cacheable('a'), async (_id) => (started.resolve(), slow))(1);
  await started;
  const there = manager();
  const controller = new AbortController();
  const scripts = await redis.figure('cmdstat_eval:calls');
  const waiting = cached(there, cacheable('a'), async (_id, _signal) => 'own', { signals: [1] })(1, controller.signal);
  await until(async () => (await redis.figure('cmdstat_eval:calls')) > scripts + 2);
  controller.abort('enough');
  assert.is(await rejection(waiting), 'enough');
  await until(() => there.getCache('a').loads.size === 0);
  slow.resolve('first');
  assert.equal([await first, there.getCache('a').stats().loads], ['first', 0]);
});

test('when batches keep failing, one waits for two others at most', async () => {
  const running = [];
  const body = async (_ids) => (running.push(gate()), running.at(-1));
  const managers = [1, 2, 3, 4, 5].map(() => manager({ lease: '1h' }));
  const calls = managers.map((caches) => cached(caches, cacheable('a', { each: true }), body)([1]));
  await failInTurn(managers, running, calls);
});

test('a manager that is switched off reads and writes nothing, and still evicts', async () => {
  const [off, on] = [manager({ enabled: false }), manager()];
  const [ids, cache, other] = [[1, 2, 3, 4], on.getCache('a'), on.getCache('b')];
  for (const id of ids) await cache.put(id, 'old', { tags: `tag ${id}` });
  await other.put(1, 'old', { tags: 'tag 3' });
  const { find } = counter(off);
  assert.equal([await find(4), await find(5), await find(5)], [1, 2, 3]);
  await cached(off, evict('a'), async (_id) => {})(1);
  await cached(off, put('a'), async (_id) => 'new')(2);
  await cached(off, evict([], { tags: 'tag 3' }), async () => {})();
  await cache.backend.caughtUp();
  const now = await Promise.all([...[...ids, 5].map((id) => cache.get(id)), other.get(1)]);
  assert.equal(now, [undefined, undefined, undefined, 'old', undefined, undefined]);
});

test('a lifetime from the result is that of the entry on Redis, and of its copies', async () => {
  const [here, there] = [manager(), manager()];
  let life = '1h';
  const finds = [here, there].map((caches) =>
    cached(caches, cacheable('a', { ttl: (result) => result }), async (_id) => life),
  );
  await finds[0]('long');
  const left = await redis.command('PTTL', `${here.prefix}:a#long`);
  assert.ok(left > 3_000_000 && left <= 3_600_000);
  life = '200ms';
  for (const find of finds) await find('short');
  await sleep(210);
  life = '2h';
  assert.equal([await finds[1]('short'), await finds[0]('short'), await finds[1]('long')], ['2h', '2h', '1h']);
});

test('results and maxSize hold for the copies in memory', async () => {
  const defaults = { results: 'frozen', maxSize: 5, sizeOf: ({ name }) => name.length };
  const [here, there] = [manager(), manager({ defaults })];
  const [fill, find] = [here, there].map((caches) => cached(caches, cacheable('a'), async (name) => ({ name })));
  for (const name of ['one', 'two']) await fill(name);
  for (const name of ['one', 'two']) assert.ok(Object.isFrozen(await find(name)));
  assert.is(there.getCache('a').stats().overflows, 1);
  assert.equal(await find(null), { name: null });
  assert.match(there.errors[0], "Cache 'a': a copy could not be kept in memory");
});

test.run();
