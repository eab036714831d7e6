import { createCluster } from '@redis/client';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { managersOf } from './managers.js';
import { startCluster, until } from './servers.js';
import { testSharing } from './sharing.js';

const nodes = await startCluster();
const client = createCluster({ rootNodes: nodes.map(({ url }) => ({ url })) });
const manager = managersOf(test, () => ({ client }));
test.after(() => Promise.all(nodes.map((node) => node.stop())));

testSharing(test, manager);

test('one cache spreads over all nodes, and is cleared from all', async () => {
  const cache = manager({ prefix: 'spread' }).getCache('a');
  const counts = () => Promise.all(nodes.map(async (node) => (await node.command('KEYS', 'spread:a*')).length));
  await Promise.all(Array.from({ length: 100 }, (_, key) => cache.put(key, key, { tags: `t${key % 7}` })));
  assert.ok((await counts()).every((count) => count > 10));
  await cache.clear();
  assert.equal(await counts(), [0, 0, 0]);
});

test('a node that hangs is reported once, and an eviction reaches it afterwards', async () => {
  const caches = manager({ timeout: '1s' });
  const cache = caches.getCache('a');
  const keys = [...Array(20).keys()];
  await until(async () => (await cache.put('ready', 1), cache.has('ready')));
  await Promise.all(keys.map((key) => cache.put(key, 'old')));
  nodes[1].hang();
  await until(() => caches.errors.length > 0);
  await Promise.all(keys.map((key) => cache.evict(key)));
  nodes[1].resume();
  await until(() => cache.has('ready'));
  assert.not((await Promise.all(keys.map((key) => cache.has(key)))).includes(true));
  assert.is(caches.errors.length, 1);
});

test('close releases the connections to every node', async () => {
  const caches = manager();
  await caches.getCache('a').put(1, 1);
  await caches.close();
  for (const node of nodes)
    await until(async () => /connected_clients:1\r/.test(await node.command('INFO', 'clients')));
});

test.run();
