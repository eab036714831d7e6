import { deepStrictEqual } from 'node:assert';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { runInNewContext } from 'node:vm';
import { createClient, createClientPool, RESP_TYPES } from '@redis/client';
import fc from 'fast-check';
import { redisCaches } from 'prewire/redis';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { cacheable, cached, put, rejection, settle } from '../caching/cached.js';
import { block, managersOf, userType } from './managers.js';
import { startRedis, until } from './servers.js';
import { testSharing } from './sharing.js';

const redis = await startRedis();
const manager = managersOf(test, () => ({ url: redis.url }));
const noMemory = { defaults: { max: 0 } };
const calls = (command) => redis.figure(`cmdstat_${command}:calls`);
test.after(() => redis.stop());

testSharing(test, manager);

test('values come back equal', async () => {
  const [here, there] = [manager().getCache('a'), manager().getCache('a')];
  const rich = { at: new Date(0), by: new Map([[1n, new Set(['x'])]]), none: undefined, bytes: Uint8Array.of(1) };
  const values = [rich, Buffer.from('ab'), Buffer.alloc(0), undefined, null, 0, -0, NaN, false, '', '\ud800\n\0', /a/g];
  for (const [key, value] of values.entries()) {
    await here.put(key, value);
    assert.ok(await there.has(key));
    deepStrictEqual(await there.get(key), value);
  }
});

test('of a view, only its own bytes are stored', async () => {
  const caches = manager(noMemory);
  const { buffer } = new TextEncoder().encode(`${'secret!!'.repeat(100)}12345678${'secret!!'.repeat(100)}`);
  const views = [new Uint8Array(buffer, 800, 8), new Float32Array(buffer, 800, 2), new DataView(buffer, 800, 8)];
  await caches.getCache('a').put(1, { views });
  const read = (await caches.getCache('a').get(1)).views;
  deepStrictEqual(read, views);
  for (const view of read) assert.is(Buffer.from(view.buffer).toString(), '12345678');
  assert.ok((await redis.command('HSTRLEN', `${caches.prefix}:a#~1`, 'entry')) < 200);
});

test('a subclass of a built-in class is refused, not made plain', async () => {
  const cache = manager().getCache('a');
  for (const [Base, ...args] of [[Array], [Map], [Set], [Date], [RegExp], [Uint8Array], [URL, 'a:b']]) {
    class Special extends Base {}
    const error = await rejection(cache.put(1, { deep: [new Special(...args)] }));
    assert.is(error.message, `An instance of Special would come back as a plain ${Base.name}`);
  }
  await cache.put(1, runInNewContext('[new Map([[1, new Date(0)]])]'));
  deepStrictEqual(await manager().getCache('a').get(1), [new Map([[1, new Date(0)]])]);
});

test('a value above maxValueSize, in bytes, is returned but not stored', async () => {
  const caches = manager({ maxValueSize: 100 });
  const find = cached(caches, cacheable('a'), async (letter) => letter.repeat(90));
  for (const letter of ['é', 'é', 'e']) assert.is(await find(letter), letter.repeat(90));
  assert.equal([await caches.getCache('a').has('é'), await caches.getCache('a').has('e')], [false, true]);
  assert.is(caches.errors.length, 1);
  assert.match(caches.errors[0], 'Service.find could not write an entry: The value takes more than 100 bytes');
});

test('any text is safe as a key or a tag', async () => {
  const cache = manager(noMemory).getCache('a');
  const unit = fc.constantFrom(...'a1~%=*{}#@ \n\0é'.split(''), '\ud800', '\udc00', '\ufffd', '%2a', 'x'.repeat(200));
  const texts = fc.uniqueArray(fc.string({ unit, maxLength: 3 }), { minLength: 2, maxLength: 20 });
  const property = fc.asyncProperty(texts, async (keys) => {
    await Promise.all(keys.map((key, i) => cache.put(key, i, { tags: key })));
    await cache.evictTags(keys[0]);
    assert.equal(await Promise.all(keys.map((key) => cache.get(key))), [undefined, ...[...keys.keys()].slice(1)]);
  });
  await fc.assert(property, { seed: 5, numRuns: 60 });
});

test('a hit in memory gives the object that was read before', async () => {
  const find = cached(manager(), cacheable('a'), async (id) => ({ id }));
  await until(async () => (await find(1)) === (await find(1)));
});

test('a copy in memory ends with its entry, however late it was read', async () => {
  const [here, there] = [manager(), manager()];
  const find = cached(there, cacheable('a', { ttl: '1h' }), async (_id) => 'loaded');
  await find(0);
  await here.getCache('a').put(1, 'put', { ttl: '400ms' });
  await sleep(200);
  await find(1);
  await sleep(210);
  assert.is(await find(1), 'loaded');
});

test('memoryTtl bounds a copy whose entry someone else has deleted', async () => {
  const caches = manager({ memoryTtl: '50ms' });
  await caches.getCache('a').put(1, 'x');
  await redis.command('DEL', `${caches.prefix}:a#~1`);
  await until(async () => !(await caches.getCache('a').has(1)));
});

test('a stale entry is refreshed once, for all managers', async () => {
  let loads = 0;
  const options = { ttl: '1h', staleWhileRevalidate: '1h' };
  const managers = [manager(), manager()];
  const body = async () => (await sleep(50), `load ${++loads}`);
  const finds = managers.map((caches) => cached(caches, cacheable('a', options), body));
  for (const caches of managers) await caches.getCache('a').put(undefined, 'stale', { ttl: '0ms' });
  await sleep(100);
  assert.equal(await Promise.all(finds.map((find) => find())), ['stale', 'stale']);
  for (const find of finds) await until(async () => (await find()) !== 'stale');
  assert.is(loads, 1);
});

test('a load does not wait for its own lease, and its result is the one that stays', async () => {
  const caches = manager({ lease: '1h' });
  const body = async (id) => (await settle(), typeof id === 'string' ? `${await find(Number(id))}!` : 'inner');
  const find = cached(caches, cacheable('a', { key: Number }), body, { callsItself: true });
  assert.equal([await find('1'), await manager().getCache('a').get(1)], ['inner!', 'inner!']);
});

test('a load that blocks its process for longer than the lease is stored', async () => {
  await cached(manager({ lease: '30ms' }), cacheable('a', { tags: 't' }), async () => block(100))();
  assert.ok(await manager().getCache('a').has());
});

test('an entry of another value type is a miss, and one of a narrower type a hit', async () => {
  const user = (type) => [{ kind: 'object', name: 'User', fields: [{ name: 'id', type: 1, optional: false }] }, type];
  const deploy = (annotation, value, result) => cached(manager(), annotation('a'), async () => result, { value })();
  const optional = [{ kind: 'union', members: [2, 3] }, { kind: 'number' }, user()[0], { kind: 'undefined' }];
  await deploy(put, user({ kind: 'number' }), { id: 1 });
  assert.equal(await deploy(cacheable, optional, undefined), { id: 1 });
  assert.equal(await deploy(cacheable, user({ kind: 'string' }), { id: 'one' }), { id: 'one' });
});

test('a refresh replaces the stale entry that it could read, and leaves that of another type', async () => {
  const caches = manager(noMemory);
  const stale = cacheable('a', { ttl: '1h', staleWhileRevalidate: '1h' });
  const find = cached(caches, stale, async (_id) => 'fresh');
  const name = `${caches.prefix}:a#~1`;
  const foreign = `1 ${Date.now() + 60_000} other plain []\n[1]`;
  await redis.command('HSET', name, 'entry', foreign, 'entry:- plain', `1 ${Date.now() - 1000} - plain []\n["stale"]`);
  assert.is(await find(1), 'stale');
  await until(async () => (await find(1)) === 'fresh');
  assert.equal([await redis.command('HGET', name, 'entry'), await redis.command('HLEN', name)], [foreign, 2]);
});

test('one key holds the entries of four types at most', async () => {
  const caches = manager(noMemory);
  for (const field of 'abcdef')
    await cached(caches, cacheable('a'), async (id) => ({ id }), { value: userType(field) })(1);
  assert.is(await redis.command('HLEN', `${caches.prefix}:a#~1`), 4);
});

test('a codec carries a class, and its version keeps old entries out', async () => {
  class Money {
    constructor(cents) {
      this.cents = cents;
    }
  }
  const codec = { encode: (money) => money.cents, decode: (cents) => new Money(cents) };
  const cacheWith = (codec) => manager({ caches: { a: { codec } } }).getCache('a');
  await cacheWith(codec).put(1, new Money(0n));
  deepStrictEqual(await cacheWith(codec).get(1), new Money(0n));
  for (const other of [undefined, { ...codec, version: 2 }]) assert.not(await cacheWith(other).has(1));
});

test('a value that cannot be stored is reported once, and takes the old one away', async () => {
  const caches = manager();
  await caches.getCache('a').put(1, 'old');
  const value = { run() {} };
  assert.is(await cached(caches, put('a'), async (_id) => value)(1), value);
  assert.is(await cached(caches, cacheable('a'), async (_id) => value)(1), value);
  await until(async () => (await redis.command('EXISTS', `${caches.prefix}:a#~1`)) === 0);
  const message = "Cache 'a': Service.find could not write an entry: Cannot stringify a function";
  assert.equal(caches.errors, [message]);
  assert.is(caches.getCache('a').stats().errors, 2);
});

test('an unreadable entry is a miss, is reported, and is replaced', async () => {
  const caches = manager(noMemory);
  const damage = [
    ['SET', 'junk'],
    ['HSET', 'entry', 'junk'],
    ['HSET', 'entry', '1 99999999999999 - plain []\n[{"secret'],
  ];
  let loads = 0;
  const find = cached(caches, cacheable('a'), async (_id) => ++loads);
  for (const [id, [command, ...args]] of damage.entries()) {
    await redis.command(command, `${caches.prefix}:a#~${id}`, ...args);
    assert.equal([await find(id), await find(id), caches.errors.length], [id + 1, id + 1, id + 1]);
    assert.match(caches.errors[id], /^Cache 'a': an entry on Redis is unreadable: (?!.*secret)/);
  }
});

test('the stored format is that of the golden sample', async () => {
  const golden = JSON.parse(fs.readFileSync(new URL('format-1.json', import.meta.url), 'utf8'));
  const value = { at: new Date(0), count: 1n };
  const fields = ['at', 'count'].map((name, i) => ({ name, type: i + 1, optional: false }));
  const type = [{ kind: 'object', fields }, { kind: 'builtin', name: 'Date', args: [] }, { kind: 'bigint' }];
  const annotation = cacheable('my users', { tags: 'x' });
  const find = (result) =>
    cached(manager({ prefix: 'golden' }), annotation, async (_org, _id) => result, { value: type })('a b', 7);

  await find(value);
  const token = await redis.command('GET', golden.tagKey);
  const written = await redis.command('HGET', golden.key, 'entry');
  assert.is(written.replace(/^1 \d+/, '1 99999999999999').replace(token, 'token'), golden.entry);

  await redis.command('SET', golden.tagKey, 'token');
  await redis.command('HSET', golden.key, 'entry', golden.entry);
  deepStrictEqual(await find('not read'), value);

  const listener = await createClient({ url: redis.url }).connect();
  const messages = [];
  await listener.subscribe(golden.channel, (message) => messages.push(message));
  await manager({ prefix: 'golden' }).getCache('my users').evict(['a b', 7]);
  await until(() => messages.length > 0);
  listener.destroy();
  assert.is(messages[0].replace(/^\[1,"[^"]+"/, '[1,"sender"'), golden.message);
});

test('clearing 100,000 entries uses neither KEYS nor FLUSH, and leaves the keys of others', async () => {
  const caches = manager({ prefix: 'big' });
  const fill = "for i = 1, 100000 do redis.call('HSET', 'big:a#~' .. i, 'entry', 'x') end";
  const others = ['other', 'big:a', 'big:a:1', 'big:ab#~1', 'bigger:a#~1'];
  for (const key of others) await redis.command('SET', key, 'kept');
  await caches.getCache('a').put(0, 'x', { tags: 't' });
  await redis.command('EVAL', fill, 0);
  await caches.getCache('a').clear();
  assert.equal(await Promise.all(['keys', 'flushdb', 'flushall'].map(calls)), [0, 0, 0]);
  assert.equal((await redis.command('KEYS', 'big*')).sort(), others.slice(1).sort());
  assert.is(await redis.command('GET', 'other'), 'kept');
});

test("a user's client lends its settings and stays open; close releases every other connection", async () => {
  const commandOptions = { typeMapping: { [RESP_TYPES.BLOB_STRING]: Buffer } };
  const client = await createClient({ url: `${redis.url}/2`, keyPrefix: 'mine:', commandOptions }).connect();
  const caches = manager({ ...noMemory, url: undefined, client, prefix: 'p' });
  await caches.getCache('a').put(1, 'x');
  assert.is(await caches.getCache('a').get(1), 'x');
  await caches.close();
  assert.is(await client.exists('p:a#~1'), 1);
  client.destroy();
  await until(async () => /connected_clients:1\r/.test(await redis.command('INFO', 'clients')));
});

test('bad settings are refused, without the password', () => {
  assert.throws(() => redisCaches({}), /needs either a url/);
  assert.throws(() => redisCaches({ client: {} }), /must come from createClient/);
  assert.throws(() => redisCaches({ client: createClientPool() }), /must come from createClient/);
  assert.throws(() => manager({ maxValueSize: '1MB' }), /maxValueSize of redisCaches is 1MB/);
  assert.throws(() => manager({ timeout: 500 }), /timeout of redisCaches is 500/);
  assert.throws(() => cached(manager(), cacheable('a'), () => 1), /Service.find is not async/);
  assert.throws(
    () => redisCaches({ url: 'redis://:hunter2@[' }),
    (error) => /is not of the form/.test(error.message) && !error.cause && !error.stack.includes('hunter2'),
  );
});

test.run();
