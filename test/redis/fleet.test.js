import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { start } from '../support/processes.js';
import { managersOf } from './managers.js';
import { startRedis } from './servers.js';

let redis;
const manager = managersOf(test, () => ({ url: redis.url }));
const script = fileURLToPath(new URL('member.js', import.meta.url));
const member = (role = 'caller') => start(process.execPath, [script, redis.url, role], { timeout: 50_000 });
const go = () => manager({ prefix: 'prewire' }).getCache('signals').put('go', true);
test.before.each(async () => (redis = await startRedis()));
test.after.each(() => redis.stop());

test('4 processes with 50 calls each run the method once, and end by themselves', async () => {
  const members = [member(), member(), member(), member()];
  await Promise.all(members.map(({ waitFor }) => waitFor('ready')));
  await go();
  const results = await Promise.all(members.map(({ ended }) => ended));
  const loaders = members.filter(({ output }) => output.includes('loading'));
  assert.is(loaders.length, 1);
  for (const { status, output } of results) {
    assert.equal([status, output.replace('loading\n', '')], [0, `ready\ngot by ${loaders[0].child.pid}\n`]);
  }
});

test('a loader keeps its lease while it lives, and another takes over when it is killed', async () => {
  await go();
  const loader = member('stuck');
  await loader.waitFor('loading');
  const waiter = member();
  await waiter.waitFor('ready');
  await sleep(1200);
  assert.is(waiter.output, 'ready\n');
  await loader.stop('SIGKILL');
  assert.is((await waiter.ended).output, `ready\nloading\ngot by ${waiter.child.pid}\n`);
});

test('a process that ends with an eviction unsent says so', async () => {
  await redis.stop();
  const { status, stderr } = await member('evictor').ended;
  assert.is(status, 0);
  assert.match(stderr, /is unavailable.*\nprewire: Cache 'reports': evictions never reached Redis/);
});

test.run();
