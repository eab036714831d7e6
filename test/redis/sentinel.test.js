import { createSentinel } from '@redis/client';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { freePort } from '../support/ports.js';
import { counter, managersOf } from './managers.js';
import { manualRule } from './rule.js';
import { replicated, startRedis, startSentinel, until } from './servers.js';

const password = 'open-sesame';
const at = (port) => ({ host: '127.0.0.1', port });
let group;
const clientOf = (options) =>
  createSentinel({
    name: 'main',
    sentinelRootNodes: [at(group.sentinel.port)],
    nodeClientOptions: { password },
    ...options,
  });
const manager = managersOf(test, () => ({ client: clientOf() }));
test.before.each(async () => (group = await startSentinel({ password })));
test.after.each(() => group.stop());

test('caches are shared on the master that Sentinel names, and need Sentinel only to find it', async () => {
  const { master, sentinel } = group;
  await master.command(...manualRule());
  const hung = await startRedis();
  hung.hang();
  const sentinelRootNodes = [at(await freePort()), at(hung.port), at(sentinel.port)];
  const client = clientOf({
    sentinelRootNodes,
    keyPrefix: 'shop:',
    nodeClientOptions: { username: 'shop', password: 'secret', database: 3 },
  });
  const [here, there] = [manager({ client }), manager({ client })];
  const [first, second] = [counter(here), counter(there)];
  assert.equal([await first.find(1), await first.find(2), await second.find(2)], [1, 2, 2]);
  assert.match(await master.command('INFO', 'keyspace'), 'db3:');

  await Promise.all([sentinel.stop(), hung.stop()]);
  await here.getCache('a').put(2, 'new');
  await until(async () => (await second.find(2)) === 'new');
  await Promise.all([here.close(), there.close()]);
  await until(async () => (await master.figure('connected_clients')) === 1);
  assert.equal([here.errors, there.errors], [[], []]);
});

test('a Sentinel that is away at the start, or does not know the name, is reported once', async () => {
  const unknown = manager({ client: clientOf({ name: 'other' }) });
  assert.is(await counter(unknown).find(1), 1);
  assert.match(unknown.errors[0], "Sentinel for 'other' is unavailable: no master has that name");

  await group.sentinel.stop();
  const caches = manager();
  const { find, caching } = counter(caches);
  assert.equal([await find(1), await find(1)], [1, 2]);
  await group.sentinel.restart();
  await caching();
  assert.equal([caches.errors.length, unknown.errors.length], [1, 1]);
});

test('when the master is killed, caching goes on with its replica, and no eviction is lost', async () => {
  const { master, replica, sentinel } = group;
  const [here, there] = [manager(), manager()];
  const { find, caching } = counter(here);
  const old = await Promise.all(['evicted', 'kept'].map((id) => find(id)));
  await here.getCache('a').put('put', 'replicated');
  await replicated(master, replica);
  await master.stop();
  await here.getCache('a').evict('evicted');
  assert.is.not(await find('kept'), old[1]);

  await sentinel.command('SENTINEL', 'SET', 'main', 'down-after-milliseconds', 1000, 'failover-timeout', 3000);
  await Promise.all([caching(), counter(there).caching('there')]);
  const now = await Promise.all(['evicted', 'kept', 'put'].map((id) => there.getCache('a').get(id)));
  assert.equal(now, [undefined, old[1], 'replicated']);
  await there.getCache('a').put('kept', 'new');
  await until(async () => (await find('kept')) === 'new');
  assert.equal([here.errors.length, there.errors.length], [1, 1]);
});

test('changes that only the old master got are made again on the new one', async () => {
  const { master, replica, sentinel } = group;
  const caches = manager({ defaults: { max: 0 } });
  const cache = caches.getCache('a');
  const { find } = counter(caches);
  const ids = ['evicted', 'put', 'tagged', 'kept'];
  const old = await Promise.all(ids.map((id) => find(id)));
  await replicated(master, replica);
  // The replica is promoted first, and the master goes on unaware. Sentinel tells its clients later.
  await replica.command('REPLICAOF', 'NO', 'ONE');
  await Promise.all([cache.evict('evicted'), cache.put('put', 'new'), cache.evictTags('tag tagged')]);
  await sentinel.command('SENTINEL', 'REMOVE', 'main');
  await sentinel.command('SENTINEL', 'MONITOR', 'main', '127.0.0.1', replica.port, 1);

  await until(async () => (await cache.put('where', 1), replica.command('EXISTS', `${caches.prefix}:a#where`)));
  assert.equal(await Promise.all(ids.map((id) => cache.get(id))), [undefined, undefined, undefined, old[3]]);
  assert.equal(caches.errors, []);
});

test.run();
