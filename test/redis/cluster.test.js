import { setTimeout as sleep } from 'node:timers/promises';
import { createCluster } from '@redis/client';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { slotOf } from '../../dist/runtime/redis/link/slots.js';
import { seeded } from '../support/seeds.js';
import { testBatches } from './batches.js';
import { counter, managersOf } from './managers.js';
import { startRelay } from './relay.js';
import { manualRule } from './rule.js';
import { addNode, replicated, startCluster, until } from './servers.js';
import { testSharing } from './sharing.js';
import { testTransactions } from './transactions.js';

const nodes = await startCluster();
const rootNodes = nodes.map(({ url }) => ({ url }));
const client = createCluster({ rootNodes });
const keys = [...Array(30).keys()];
const manager = managersOf(test, () => ({ client }));
test.after(() => Promise.all(nodes.map((node) => node.stop())));

testSharing(test, manager);
testTransactions(test, manager);
testBatches(test, manager, async () => {
  const relays = await Promise.all(nodes.map(({ port }) => startRelay(port, { delay: 20 })));
  const nodeAddressMap = Object.fromEntries(
    nodes.map(({ port }, i) => [`127.0.0.1:${port}`, { host: '127.0.0.1', port: relays[i].port }]),
  );
  return { relays, options: { client: createCluster({ rootNodes, nodeAddressMap }) } };
});

test('one cache spreads over all nodes, and is cleared from all', async () => {
  const cache = manager({ prefix: 'spread' }).getCache('a');
  const counts = () => Promise.all(nodes.map(async (node) => (await node.command('KEYS', 'spread:a*')).length));
  await Promise.all(Array.from({ length: 100 }, (_, key) => cache.put(key, key, { tags: `t${key % 7}` })));
  assert.ok((await counts()).every((count) => count > 10));
  await cache.clear();
  assert.equal(await counts(), [0, 0, 0]);
});

test('the slot of a key is the one that the server gives', async () => {
  const key = fc.string({ unit: fc.constantFrom(...'{}{}ab:é€\n'), maxLength: 8 });
  const property = fc.asyncProperty(
    key,
    async (key) => slotOf(key) === (await nodes[0].command('CLUSTER', 'KEYSLOT', key)),
  );
  await fc.assert(property, seeded(100));
});

test('a message that every master passes on takes effect once', async () => {
  const [here, there] = [manager(), manager()].map((caches) => caches.getCache('a'));
  let heard = 0;
  there.backend.invalidate = () => heard++;
  await there.has(1);
  await Promise.all([here.evict(1), here.evict(1)]);
  await sleep(100);
  assert.equal([await there.backend.caughtUp(), heard], [true, 2]);
});

test("the URL of a node is met with the client's name", async () => {
  const caches = manager({ client: undefined, url: nodes[0].url });
  const { find } = counter(caches);
  for (const key of keys) assert.is(await find(key), key + 1);
  assert.is(caches.errors.length, 1);
  assert.match(caches.errors[0], 'It is a node of a cluster: give redisCaches a client from createCluster.');
});

test('a prefix may have a hash tag', async () => {
  const caches = manager({ prefix: '{one}' });
  const { find } = counter(caches);
  assert.equal([await find(1), await find(1), caches.errors], [1, 1, []]);
});

test('close releases the connections to every node', async () => {
  const caches = manager();
  await caches.getCache('a').put(1, 1);
  await caches.close();
  for (const node of nodes)
    await until(async () => /connected_clients:1\r/.test(await node.command('INFO', 'clients')));
});

/** The keys whose entries a node has. */
async function keysOn(node, caches) {
  return (await node.command('KEYS', `${caches.prefix}:a#~*`)).map((name) => Number(name.split('~')[1]));
}

/** A method that has loaded every key, and whose results differ with each load. */
async function filled(caches) {
  const { find, caching } = counter(caches, 'a', {});
  for (const key of keys) await caching(key);
  return { find, caching, old: await Promise.all(keys.map((key) => find(key))) };
}

test('while one master hangs the others keep caching, and its evictions reach it afterwards', async () => {
  const [caches, other] = [manager({ timeout: '2s' }), manager({ timeout: '2s' })];
  const { find, caching, old } = await filled(caches);
  const away = await keysOn(nodes[0], caches);
  const [kept, changed] = keys.filter((key) => !away.includes(key));
  nodes[0].hang();
  try {
    await until(() => caches.errors.length > 0 && other.errors.length > 0);
    assert.is(await find(kept), old[kept]);
    assert.ok(caches.getCache('a').backend.atHand(kept), 'copies are kept in memory too');
    assert.is.not(await find(away[0]), await find(away[0]));
    await find(changed);
    await other.getCache('a').put(changed, 'new');
    await until(async () => (await find(changed)) === 'new');
    await Promise.all(away.map((key) => caches.getCache('a').evict(key)));
  } finally {
    nodes[0].resume();
  }
  await caching(away[0]);
  for (const key of away) assert.is.not(await find(key), old[key]);
  assert.is(caches.errors.length, 1);
  assert.match(caches.errors[0], `Redis at 127.0.0.1:${nodes[0].port} is unavailable`);
});

test('a clearing while a master is away is done on the others, and finished later', async () => {
  const caches = manager();
  const { find, caching, old } = await filled(caches);
  const [away] = await keysOn(nodes[2], caches);
  const [near] = await keysOn(nodes[1], caches);
  await nodes[2].command('SAVE').then(nodes[2].stop);
  await caches.getCache('a').clear();
  await caching(near);
  assert.is.not(await find(near), old[near]);
  await nodes[2].restart();
  await caching(away);
  for (const key of keys) assert.is.not(await find(key), old[key]);
});

test("a slot is followed while it moves to a new master, and after, under the manual's ACL rule", async () => {
  const from = nodes[1];
  const to = await addNode(nodes);
  nodes.push(to);
  for (const node of nodes) await node.command(...manualRule());
  const limited = createCluster({ rootNodes, defaults: { username: 'shop', password: 'secret' } });
  const caches = manager({ client: limited, prefix: 'shop', defaults: { max: 0 } });
  const { find, caching, old } = await filled(caches);
  const unaware = manager({ prefix: 'shop' }).getCache('a');
  await unaware.has(0);
  const [key] = await keysOn(from, { prefix: 'shop' });
  const name = `shop:a#~${key}`;
  const slot = slotOf(name);
  await to.command('CLUSTER', 'SETSLOT', slot, 'IMPORTING', from.id);
  await from.command('CLUSTER', 'SETSLOT', slot, 'MIGRATING', to.id);
  await from.command(
    'MIGRATE',
    '127.0.0.1',
    to.port,
    '',
    0,
    10_000,
    'KEYS',
    ...(await from.command('CLUSTER', 'GETKEYSINSLOT', slot, 100)),
  );
  assert.is(await find(key), old[key]);
  await caches.getCache('a').put(key, 'a put becomes an eviction');
  assert.not(await caches.getCache('a').has(key));
  await caching(key);
  const moved = await find(key);

  for (const node of [to, from]) await node.command('CLUSTER', 'SETSLOT', slot, 'NODE', to.id);
  assert.is(await find(key), moved);
  await until(async () => (await caches.getCache('a').put(key, 'put'), (await find(key)) === 'put'));
  await unaware.clear();
  assert.equal(await keysOn(to, { prefix: 'shop' }), []);
  assert.equal(caches.errors, []);
});

test('when a master is killed, its replica takes over, and no eviction is lost', async () => {
  const master = nodes[0];
  const replica = await addNode(nodes, master);
  nodes.push(replica);
  // Its only root node is the one that goes.
  const caches = manager({ client: createCluster({ rootNodes: [{ url: master.url }] }) });
  const { find, caching, old } = await filled(caches);
  const [evicted, kept] = await keysOn(master, caches);
  const [elsewhere] = await keysOn(nodes[1], caches);
  await replicated(master, replica);
  await master.stop();
  await caches.getCache('a').evict(evicted);
  assert.is(await find(elsewhere), old[elsewhere]);

  for (const node of nodes.slice(1)) await node.command('CONFIG', 'SET', 'cluster-node-timeout', 2000);
  await caching(evicted);
  assert.is.not(await find(evicted), old[evicted]);
  assert.is(await find(kept), old[kept]);
  await manager().getCache('a').put(kept, 'new');
  await until(async () => (await find(kept)) === 'new');
  assert.is(caches.errors.length, 1);
});

test.run();
