import { memoryCaches } from 'prewire';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { cacheable, cached, evict, gate, rejection, reporting, settle, withClock } from './cached.js';
import { mapCaches } from './stores.js';

const later = async (work) => (await settle(), work());
const each = (user) => user.id;
const usersOf = (ids) => ids.map((id) => ({ id }));
const LIST = [{ kind: 'array', element: 1 }, { kind: 'string' }];
const OPTIONAL = [{ kind: 'union', members: [1, 2] }, { kind: 'string' }, { kind: 'undefined' }];

/** Users above 8 do not exist. Each run waits for `state.ready`. */
function service(caches, options = {}) {
  const state = { asked: [], ready: undefined, cache: caches.getCache('a') };
  const run = async (ids) => (state.asked.push(ids), await state.ready, usersOf(ids.filter((id) => id < 9)).reverse());
  return Object.assign(state, {
    all: cached(caches, cacheable('a', { each, ...options }), run, { value: LIST }),
    one: cached(caches, cacheable('a'), async (id) => (await run([id]))[0], { value: OPTIONAL }),
  });
}

for (const [where, create] of Object.entries({ memory: memoryCaches, 'an async store': () => mapCaches(later) })) {
  test(`a batch loads what is missing, once, and answers in the order asked, in ${where}`, async () => {
    const { all, one, asked } = service(create());
    await Promise.all([one(2), one(10)]);
    assert.equal(await all([3, 9, 2, 10, 1, 3]), usersOf([3, 2, 1, 3]));
    assert.equal([await all([1, 9]), await all([]), await one(3)], [usersOf([1]), [], { id: 3 }]);
    assert.equal(asked, [[2], [10], [3, 9, 1], [9]]);
  });

  test(`members that are being loaded are waited for, by either method, in ${where}`, async () => {
    const { all, one, asked } = service(create());
    const results = await Promise.all([one(1), all([1, 2, 9]), all([2, 3, 9]), one(3)]);
    assert.equal(results, [{ id: 1 }, usersOf([1, 2]), usersOf([2, 3]), { id: 3 }]);
    assert.equal(asked, [[1], [2, 9], [3]]);
  });

  test(`an eviction during a batch overrules that member alone, in ${where}`, async () => {
    const real = service(create());
    real.ready = gate();
    const loading = real.all([1, 2]);
    await later(settle);
    await real.cache.evict(1);
    real.ready.resolve();
    assert.equal([await loading, await real.cache.has(1), await real.cache.has(2)], [usersOf([1, 2]), false, true]);
  });
}

test("a batch's failure reaches the batches that share it, while another method loads for itself", async () => {
  const real = service(memoryCaches());
  const failing = (real.ready = gate());
  const calls = [rejection(real.all([1, 2])), rejection(real.all([2])), real.one(1)];
  real.ready = undefined;
  failing.reject('down');
  assert.equal(await Promise.all(calls), ['down', 'down', { id: 1 }]);
  assert.equal([real.cache.stats().loads, real.cache.stats().errors], [2, 1]);
});

test('a sync batch of a Map stays sync, and keys its members by value with the other arguments', () => {
  const caches = memoryCaches();
  const asked = [];
  const body = (days, unit) => (asked.push(days.length), new Map(days.map((day) => [new Date(day), `${+day}${unit}`])));
  const all = cached(caches, cacheable('a', { each: true }), body);
  const [first, second] = [new Date(1), new Date(2)];
  all([first], 'ms');
  const result = all([second, first], 'ms');
  assert.equal([[...result.values()], result.get(first), asked], [['2ms', '1ms'], '1ms', [1, 1]]);
  assert.is(caches.getCache('a').get([second, 'ms']), '2ms');
});

test('the other options see one member', () =>
  withClock(async (tick) => {
    const options = {
      key: (id) => `user ${id}`,
      condition: (id) => id !== 1,
      unless: (user) => user.id === 2,
      ttl: (user) => `${user.id}s`,
      tags: (id) => `tag ${id}`,
    };
    const { all, cache } = service(memoryCaches(), options);
    assert.equal(await all([1, 2, 3, 4, 5]), usersOf([1, 2, 3, 4, 5]));
    tick(3000);
    cache.evictTags('tag 4');
    assert.equal(
      [1, 2, 3, 4, 5].filter((id) => cache.has(`user ${id}`)),
      [5],
    );
  }));

test('stale members are refreshed together, and stand in for a failure only if all can', () =>
  withClock(async (tick) => {
    const { reports, options } = reporting();
    const real = service(memoryCaches(options), { ttl: '1s', staleWhileRevalidate: '1s', staleIfError: '1m' });
    await real.all([1, 2]);
    tick(1000);
    await real.all([1, 2, 3]);
    await settle();
    assert.equal(real.asked, [[1, 2], [3], [1, 2]]);
    tick(2000);
    real.ready = Promise.reject('down');
    assert.equal([await real.all([1, 3]), await rejection(real.all([1, 4]))], [usersOf([1, 3]), 'down']);
    assert.equal(reports, ["Cache 'a': Service.find failed, so stale entries were returned: down"]);
  }));

test('a member that a refresh finds gone is no longer served', () =>
  withClock(async (tick) => {
    const results = [usersOf([1, 2]), usersOf([2]), []];
    const options = { each, ttl: '1s', staleWhileRevalidate: '1m' };
    const all = cached(memoryCaches(), cacheable('a', options), async (_ids) => results.shift());
    await all([1, 2]);
    tick(1000);
    assert.equal([await all([1, 2]), await later(() => all([1, 2]))], [usersOf([1, 2]), usersOf([2])]);
  }));

test('a batch that splits itself into chunks does not wait for itself', async () => {
  const body = async (ids) => (
    await settle(),
    ids.length === 1 ? usersOf(ids) : (await Promise.all(ids.map((id) => all([id])))).flat()
  );
  const all = cached(memoryCaches(), cacheable('a', { each }), body, { callsItself: true });
  const result = all([1, 2]);
  assert.equal(await Promise.race([result, later(() => later(() => later(() => 'waiting')))]), usersOf([1, 2]));
});

test('an eviction with each removes every member that its condition passes', async () => {
  const caches = memoryCaches();
  const { all, cache } = service(caches);
  await all([1, 2, 3]);
  cached(caches, evict('a', { each: true, condition: (id) => id !== 2 }), (ids) => (ids.length = 0))([1, 2]);
  assert.equal(
    [1, 2, 3].map((id) => cache.has(id)),
    [false, true, true],
  );
});

test('a batch that breaks its contract is told so', async () => {
  const { reports, options } = reporting();
  const giving = (result, how = each) => cached(memoryCaches(options), cacheable('a', { each: how }), (_ids) => result);
  assert.throws(() => giving([])(1), /Service.find has each, so its first argument must be an array/);
  assert.throws(() => giving(undefined)([1]), /Service.find is a batch, so it must return an array/);
  assert.throws(() => giving([], true)([1]), /must return a Map/);
  assert.throws(() => giving(usersOf([1, 1]))([1]), /returned two results for one key/);
  assert.equal(giving([{ id: '1' }, null, { id: 2 }])([1, 2]), usersOf([2]));
  assert.match(reports.join(), /returned a result for a key that it was not given/);
});

test.run();
