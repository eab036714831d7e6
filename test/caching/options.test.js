import Decimal from 'decimal.js';
import fc from 'fast-check';
import { deepStrictEqual } from 'node:assert';
import { memoryCaches } from 'prewire';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { seeded } from '../support/seeds.js';
import { cacheable, cached, evict, put, reporting, withClock } from './cached.js';
import { mapCaches } from './stores.js';

test('a ttl function gives the lifetime; a past one none, and undefined that of the cache', () =>
  withClock((tick) => {
    const caches = memoryCaches({ defaults: { ttl: '2s' } });
    const lifetimes = ['-1s', '1s', undefined, '3s'];
    lifetimes.forEach((_, id) =>
      cached(caches, cacheable('a', { ttl: ({ ttl }) => ttl }), (i) => ({ ttl: lifetimes[i] }))(id),
    );
    const fresh = () => [0, 1, 2, 3].filter((id) => caches.getCache('a').has(id));
    assert.equal([fresh(), (tick(1000), fresh()), (tick(1000), fresh())], [[1, 2, 3], [2, 3], [3]]);
  }));

test('a ttl function that gives no duration is reported, and a put then evicts', () => {
  const { reports, options } = reporting();
  const caches = memoryCaches(options);
  caches.getCache('a').put(1, 'old');
  assert.is(cached(caches, put('a', { ttl: () => 'NaNs' }), (_id) => 'new')(1), 'new');
  assert.not(caches.getCache('a').has(1));
  assert.match(reports.join(), "could not write an entry: The ttl of Service.find is 'NaNs'");
});

test('an eviction takes its key from the result, beside its tags', async () => {
  const caches = memoryCaches();
  const cache = caches.getCache('a');
  [1, 2, 3].forEach((id) => cache.put(id, 'old', { tags: `tag ${id}` }));
  await cached(caches, evict('a', { keyFromResult: (user) => user.id, tags: 'tag 2' }), async (_n) => ({ id: 1 }))(3);
  assert.equal(
    [1, 2, 3].filter((id) => cache.has(id)),
    [3],
  );
});

const copying = (value) => cached(memoryCaches({ defaults: { results: 'copied' } }), cacheable('a'), () => value);

test('copied results are apart for the method, for each who shares a load, and for code', async () => {
  const caches = memoryCaches({ defaults: { results: 'copied' } });
  const own = [[1]];
  const find = cached(caches, cacheable('a'), async () => own);
  const spoil = (list) => list[0].pop();
  assert.equal(await Promise.all([find().then(spoil), find().then(spoil)]), [1, 1]);
  assert.equal([spoil(own), spoil(await find()), spoil(caches.getCache('a').get()), await find()], [1, 1, 1, [[1]]]);
});

test('a copy equals its value', () => {
  const kinds = { withDate: true, withMap: true, withSet: true, withTypedArray: true, withNullPrototype: true };
  const property = fc.property(fc.anything({ ...kinds, withBigInt: true, withSparseArray: true }), (value) => {
    const copy = copying(value)();
    deepStrictEqual(copy, value);
    assert.is(copy === value && typeof value === 'object', value === null);
  });
  fc.assert(property, seeded(300));
});

test('a copy keeps classes, cycles and odd names, and shares what has #private fields', () => {
  class Secret {
    #text = 'kept';
    read() {
      return this.#text;
    }
  }
  const value = JSON.parse('{ "__proto__": { "admin": true } }');
  const parts = { price: new Decimal('1.5'), bytes: Buffer.from('ab'), url: new URL('https://example.com/a') };
  Object.assign(value, parts, { self: value, secret: new Secret(), error: new RangeError('far'), pattern: /a/g });
  const copy = copying(value)();
  deepStrictEqual(copy, value);
  assert.equal([copy.price.plus(1).toString(), copy.secret.read(), copy.admin], ['2.5', 'kept', undefined]);
  assert.equal(
    Object.keys(value).filter((name) => copy[name] === value[name]),
    ['secret'],
  );
  assert.is(copy.self, copy);
});

test('a long chain is copied and frozen', () => {
  let chain = null;
  for (let i = 0; i < 50_000; i++) chain = { next: chain };
  assert.is.not(copying(chain)().next, chain.next);
  assert.ok(
    Object.isFrozen(cached(memoryCaches({ defaults: { results: 'frozen' } }), cacheable('a'), () => chain)().next),
  );
});

test('frozen results refuse a change at any depth, from the first call on', () => {
  const value = Object.freeze({
    list: [{ n: 1 }],
    map: new Map([[1, [2]]]),
    set: new Set(),
    day: new Date(0),
    bytes: Buffer.from('a'),
  });
  const result = cached(memoryCaches({ defaults: { results: 'frozen' } }), cacheable('a'), () => value)();
  assert.is(result, value);
  const changes = [
    () => result.list.pop(),
    () => result.list[0].n++,
    () => result.map.clear(),
    () => result.map.get(1).push(3),
    () => result.set.add(1),
    () => result.day.setFullYear(2000),
  ];
  for (const change of changes) assert.throws(change, (error) => error instanceof TypeError);
  deepStrictEqual(result.map, new Map([[1, [2]]]));
});

test('with enabled: false every call runs its method, and changes reach the store as evictions', async () => {
  const used = [];
  const caches = mapCaches((work, method) => (used.push(method), work()), { enabled: false });
  let runs = 0;
  const [now, soon] = [
    cached(caches, cacheable('a'), () => ++runs),
    cached(caches, cacheable('a'), async () => ++runs),
  ];
  const all = cached(caches, cacheable('a', { each: (id) => id }), (ids) => (runs++, ids.toReversed()));
  assert.equal([now(), now(), ...(await Promise.all([soon(), soon()]))], [1, 2, 3, 4]);
  assert.equal([all([1, 2]), all([1, 2]), runs], [[1, 2], [1, 2], 6]);
  cached(caches, [cacheable('a'), put('a'), evict('a', { allEntries: true })], () => 1)();
  caches.getCache('a').put(1, 'one');
  assert.equal([caches.getCache('a').has(1), used], [false, ['delete', 'clear', 'delete']]);
});

test('bad settings of a cache are refused by name', () => {
  const open = (settings, more) => () => memoryCaches({ caches: { a: settings }, ...more });
  assert.throws(open({ results: 'cloned' }), /results of cache 'a' are 'cloned'/);
  assert.throws(open({ maxSize: 10 }), /'a' has a maxSize but no sizeOf/);
  assert.throws(open({ maxSize: 0, sizeOf: () => 1 }), /maxSize of cache 'a' is 0/);
  assert.throws(open({}, { enabled: 'false' }), /enabled of cache 'a' is the string false/);
});

test.run();
