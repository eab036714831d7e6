import { memoryCaches } from 'prewire';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { cacheable, cached, evict, gate, put, rejection, settle, withClock } from './cached.js';
import { mapCaches } from './stores.js';

const later = async (work) => (await settle(), work());
const managers = { memory: memoryCaches, 'a sync store': mapCaches, 'an async store': () => mapCaches(later) };

for (const [where, create] of Object.entries(managers)) {
  test(`concurrent calls share one load, in ${where}`, async () => {
    const caches = create();
    let loads = 0;
    const find = cached(caches, cacheable('a'), async (id) => `${id}:${++loads}`);
    assert.equal(await Promise.all([find(1), find(1), find(1)]), ['1:1', '1:1', '1:1']);
    assert.is(await find(1), '1:1');
    const stats = { hits: 1, misses: 3, loads: 1, puts: 0, evictions: 0, overflows: 0, errors: 0 };
    assert.equal(caches.getCache('a').stats(), stats);
  });

  test(`a rejection reaches all who share it and is not stored, in ${where}`, async () => {
    const failure = new Error('no');
    let loads = 0;
    const find = cached(create(), cacheable('a'), async () => (++loads === 1 ? Promise.reject(failure) : 'yes'));
    const [first, second] = await Promise.all([rejection(find()), rejection(find())]);
    assert.ok(first === failure && second === failure);
    assert.is(await find(), 'yes');
  });

  const changes = {
    'an eviction': (cache) => cache.evict(1),
    'an eviction by tag': (cache) => cache.evictTags('t'),
    clearing: (cache) => cache.clear(),
    'a put': (cache) => cache.put(1, 'put'),
  };
  for (const [change, make] of Object.entries(changes)) {
    test(`${change} wins over a load, in ${where}`, async () => {
      const caches = create();
      const [started, slow] = [gate(), gate()];
      const results = [slow, 'new'];
      const find = cached(caches, cacheable('a', { tags: 't' }), async (_id) => (started.resolve(), results.shift()));
      const early = find(1);
      await started;
      await make(caches.getCache('a'));
      const expected = change === 'a put' ? 'put' : 'new';
      assert.is(await find(1), expected);
      slow.resolve('old');
      assert.is(await early, 'old');
      assert.is(await find(1), expected);
    });
  }

  test(`stale entries are served while one refresh runs, in ${where}`, () =>
    withClock(async (tick) => {
      const refresh = gate();
      const results = ['first', refresh, 'third'];
      const options = { ttl: '1s', staleWhileRevalidate: '1m' };
      const find = cached(create(), cacheable('a', options), async () => results.shift());
      await find();
      tick(1000);
      assert.equal([await find(), await find()], ['first', 'first']);
      refresh.resolve('second');
      await later(settle);
      assert.is(await find(), 'second');
      tick(61_000);
      assert.is(await find(), 'third');
    }));
}

test('an eviction of another key or tag leaves a load alone', () => {
  const caches = memoryCaches();
  const cache = caches.getCache('a');
  const find = cached(caches, cacheable('a', { tags: 't' }), (id) => (cache.evict(2), cache.evictTags('u'), id));
  find(1);
  assert.ok(cache.has(1));
  find(2);
  assert.not(cache.has(2));
});

test('a sync load that failed or was overruled leaves nothing behind for the next', () => {
  const caches = memoryCaches();
  const cache = caches.getCache('a');
  const steps = { 1: () => cache.evict(1), 2: () => JSON.parse(''), 4: () => find(5) };
  const find = cached(caches, cacheable('a'), (id) => (steps[id]?.(), id));
  find(1);
  assert.throws(() => find(2), /JSON/);
  assert.equal([find(3), find(4)], [3, 4]);
  assert.equal(
    [1, 2, 3, 4, 5].map((id) => cache.get(id)),
    [undefined, undefined, 3, 4, 5],
  );
  assert.equal(cache.stats(), { hits: 0, misses: 5, loads: 5, puts: 0, evictions: 1, overflows: 0, errors: 1 });
});

test('a change overrules exactly the loads that it names, however many are under way', async () => {
  const changes = [
    [(cache) => cache.evict(NaN), [0, 1, 2]],
    [(cache) => cache.evict(2), [NaN, 0, 1]],
    [(cache) => cache.evictTags('odd'), [NaN, 0, 2]],
    [(cache) => cache.clear(), []],
  ];
  const ids = [NaN, 0, 1, 2];
  const tags = (id) => (id % 2 ? 'odd' : 'even');
  for (const [change, kept] of changes) {
    const caches = memoryCaches();
    const [nested, concurrent] = ['a', 'b'].map((name) => caches.getCache(name));
    const descend = cached(caches, cacheable('a', { tags }), (id) =>
      id === 2 ? change(nested) : descend(id + 1 || 0),
    );
    descend(NaN);
    const calls = ids.map(cached(caches, cacheable('b', { tags }), async (id) => id));
    change(concurrent);
    assert.equal(await Promise.all(calls), ids);
    for (const cache of [nested, concurrent])
      assert.equal(
        ids.filter((id) => cache.has(id)),
        kept,
      );
  }
});

test("an async method's own eviction overrules its load, before its first await and in its unless", async () => {
  const caches = memoryCaches();
  const cache = caches.getCache('a');
  const unless = (id) => void (id === 2 && cache.evict(2));
  const find = cached(caches, cacheable('a', { unless }), async (id) => (id === 1 && cache.evict(1), id));
  assert.equal([await find(1), await find(2), await find(3)], [1, 2, 3]);
  assert.equal([cache.has(1), cache.has(2), cache.has(3)], [false, false, true]);
});

for (const [change, make] of Object.entries({ key: (cache) => cache.evict(1), tag: (cache) => cache.evictTags('t') })) {
  test(`a call after an eviction by ${change} does not share a look-up that began during it`, async () => {
    const [removal, answer] = [gate(), gate()];
    const caches = mapCaches(async (work, method) => {
      if (method === 'get') return ((entry) => answer.then(() => entry))(work());
      return method === 'set' ? work() : removal.then(work);
    });
    const find = cached(caches, cacheable('a'), async (_id) => 'new');
    await caches.getCache('a').put(1, 'old', { tags: 't' });
    const evicting = make(caches.getCache('a'));
    const during = find(1);
    removal.resolve();
    await evicting;
    const afterwards = find(1);
    answer.resolve();
    assert.equal([await during, await afterwards], ['old', 'new']);
  });
}

test('an option that turns out to be undefined is as good as absent', () => {
  const find = cached(memoryCaches(), cacheable('a', { key: undefined, condition: undefined }), (a, b) => [a, b]);
  assert.is(find(1, 2), find(1, 2));
  assert.equal(find(1, 3), [1, 3]);
});

test('with sync: false, each concurrent call loads', async () => {
  let loads = 0;
  const find = cached(memoryCaches(), cacheable('a', { sync: false }), async () => ++loads);
  assert.equal(await Promise.all([find(), find()]), [1, 2]);
});

test('a load that calls itself before it awaits does not wait', async () => {
  const find = cached(mapCaches(later), cacheable('a', { key: () => 1 }), async (n) => (n ? find(n - 1) : 'end'));
  assert.is(await find(3), 'end');
});

test('a load that retries itself with the same arguments finishes', async () => {
  let tries = 0;
  const body = async (id) => (await settle(), ++tries === 1 ? find(id) : 'found');
  const find = cached(memoryCaches(), cacheable('a'), body, { callsItself: true });
  assert.equal(await Promise.all([find(1), find(1)]), ['found', 'found']);
  assert.is(tries, 2);
});

test('so does one that reaches its other overload in a way that the compiler cannot see', async () => {
  const body = async (id) => (await settle(), typeof id === 'string' ? find(Number(id)) : 'found');
  const find = cached(memoryCaches(), cacheable('a', { key: Number }), body);
  assert.equal(await Promise.all([find('1'), find('1')]), ['found', 'found']);
});

test('calls that differ only in a callback share a load', async () => {
  const body = async (_id, compute) => compute();
  const find = cached(memoryCaches(), cacheable('a', { key: (id) => id }), body, { callsItself: true });
  assert.equal(await Promise.all([find(1, () => 'first'), find(1, () => 'second')]), ['first', 'first']);
});

test('a recursive method shares its loads', async () => {
  let loads = 0;
  const body = async (n) => {
    loads++;
    await settle();
    return n < 2 ? n : (await Promise.all([fibonacci(n - 1), fibonacci(n - 2)])).reduce((a, b) => a + b);
  };
  const fibonacci = cached(memoryCaches(), cacheable('a'), body, { callsItself: true });
  assert.equal([await fibonacci(30), loads], [832_040, 31]);
});

test('an async method may recurse deeper than the stack', async () => {
  const count = cached(memoryCaches(), cacheable('a'), async (n) => (n === 0 ? 0 : (await count(n - 1)) + 1));
  assert.is(await count(5000), 5000);
});

test('a failed refresh is reported, and the stale entry stays', () =>
  withClock(async (tick) => {
    const errors = [];
    const caches = memoryCaches({ onError: (error) => errors.push(error.message) });
    let loads = 0;
    const find = cached(caches, cacheable('a', { ttl: '1s', staleWhileRevalidate: '1s' }), () => {
      if (++loads > 1) throw new Error('down');
      return 'first';
    });
    find();
    tick(1500);
    assert.equal([find(), loads], ['first', 1]);
    await settle();
    assert.equal(errors, ["Cache 'a': Service.find failed to refresh an entry in the background: down"]);
    assert.is(caches.getCache('a').stats().errors, 1);
  }));

test('staleIfError covers what a put wrote, within its time, unless it is evicted meanwhile', () =>
  withClock(async (tick) => {
    const caches = memoryCaches({ defaults: { ttl: '1s' }, onError() {} });
    const find = cached(caches, cacheable('a', { staleIfError: '1m' }), async (_id) => Promise.reject('down'));
    const save = cached(caches, put('a'), (id) => `saved ${id}`);
    [1, 2].forEach((id) => save(id));
    tick(60_000);
    assert.is(await find(1), 'saved 1');
    const overruled = rejection(find(1));
    caches.getCache('a').evict(1);
    assert.is(await overruled, 'down');
    tick(1000);
    assert.is(await rejection(find(2)), 'down');
  }));

test('a method that only sometimes returns a promise keeps doing so on a hit', async () => {
  let loads = 0;
  const body = (wait) => (loads++, wait ? Promise.resolve('late') : 'now');
  const find = cached(memoryCaches(), cacheable('a'), body, { timing: 'either' });
  assert.equal([find(false), find(false)], ['now', 'now']);
  await find(true);
  assert.instance(find(true), Promise);
  assert.equal([await find(true), loads], ['late', 2]);
});

test('an async method rejects where its key cannot be made', async () => {
  const find = cached(memoryCaches(), cacheable('a'), async (_filter) => 1);
  assert.match((await rejection(find({ test() {} }))).message, 'Service.find holds a function');
});

test('tags follow their entries through overwrites and overflows', () => {
  const cache = memoryCaches({ defaults: { max: 2 } }).getCache('a');
  cache.put(1, 'x', { tags: 'old' });
  cache.put(1, 'y', { tags: ['new'] });
  cache.evictTags('old');
  assert.is(cache.get(1), 'y');
  [2, 3, 1].forEach((key) => cache.put(key, 'untagged'));
  cache.evictTags('new');
  assert.equal([cache.has(1), cache.has(2), cache.stats().overflows], [true, false, 2]);
});

test('a failing store is reported, and the call goes on', async () => {
  const errors = [];
  const caches = mapCaches(() => Promise.reject(new Error('full')), { onError: (error) => errors.push(error.message) });
  assert.is(await cached(caches, [cacheable('a'), evict('a')], async () => 'value')(), 'value');
  const expected = ['read', 'write', 'evict'].map((verb) => `Cache 'a': Service.find could not ${verb} an entry: full`);
  assert.equal(errors, expected);
});

test('a store takes an entry of another value type for a miss', () => {
  const caches = mapCaches();
  const returning = (value, nodes) => cached(caches, cacheable('a'), () => value, { value: nodes })();
  const optional = [{ kind: 'union', members: [1, 2] }, { kind: 'number' }, { kind: 'undefined' }];
  assert.is(returning('text', [{ kind: 'string' }]), 'text');
  assert.is(returning(1, [{ kind: 'number' }]), 1);
  assert.is(returning(2, optional), 1);
});

test('bad settings are refused by name', () => {
  const body = () => 1;
  assert.throws(() => memoryCaches({ caches: { a: { ttl: 100 } } }), /ttl of cache 'a' is 100\. Write a duration with/);
  assert.throws(() => memoryCaches({ caches: { a: { max: 0 } } }), /max of cache 'a' is 0/);
  assert.throws(() => memoryCaches({ caches: { a: {} } }).getCache('b'), /no cache 'b': the manager lists 'a'/);
  assert.throws(() => cached(memoryCaches(), cacheable('a', { ttl: '-1s' }), body), /ttl of Service.find is '-1s'/);
  assert.throws(() => cached(memoryCaches(), cacheable('a', { staleIfError: '1s' }), body), /Give it or 'a' a ttl/);
  assert.throws(cached(mapCaches(later), cacheable('a'), body), /Service.find is not async/);
  const forgetful = { getCache: (name) => memoryCaches().getCache(name) };
  assert.throws(() => cached(forgetful, cacheable('a'), body), /the same one every time/);
});

test.run();
