import { setTimeout as sleep } from 'node:timers/promises';
import * as assert from 'uvu/assert';
import { cacheable, cached, evict, gate, rejection } from '../caching/cached.js';
import { userType } from './managers.js';
import { until } from './servers.js';

/** Fails the first load, then the one that takes over, and no other until all have begun: so none of those waits. */
export async function failInTurn(managers, running, calls) {
  const answered = () => Promise.all(managers.map((caches) => caches.getCache('a').has(1)));
  const failures = Promise.all(calls.map(rejection));
  for (const turn of [0, 1]) {
    await until(() => running.length > turn);
    // Each asks again within 100 ms of its last answer, and so sees who holds the lease now.
    await answered();
    await sleep(110);
    await answered();
    running[turn].reject('no');
  }
  await until(() => running.length === calls.length);
  for (const load of running) load.reject('no');
  assert.equal(
    await failures,
    calls.map(() => 'no'),
  );
}

/** What holds between two managers, on one server and on a cluster alike. */
export function testSharing(test, manager) {
  const changes = {
    'an eviction': (cache) => cache.evict(1),
    'an eviction by tag': (cache) => cache.evictTags(['other', 't']),
    clearing: (cache) => cache.clear(),
    'a put': (cache) => cache.put(1, 'new'),
  };
  for (const [change, make] of Object.entries(changes)) {
    test(`${change} reaches the memory of another manager`, async () => {
      const [here, there] = [manager(), manager()];
      let value = 'old';
      const [find, findThere] = [here, there].map((caches) =>
        cached(caches, cacheable('a', { tags: 't' }), async (_id) => value),
      );
      await find(1);
      value = 'new';
      assert.equal([await findThere(1), await findThere(1)], ['old', 'old']);
      await make(here.getCache('a'));
      assert.is(await find(1), 'new');
      await until(async () => (await findThere(1)) === 'new');
      assert.equal([...here.errors, ...there.errors], []);
    });

    test(`${change} wins over a load in another manager, even if no message arrives`, async () => {
      const [here, there] = [manager(), manager()];
      const [started, slow] = [gate(), gate()];
      const find = cached(there, cacheable('a', { tags: 't' }), async (_id) => (started.resolve(), slow));
      there.getCache('a').backend.invalidate = () => {};
      const early = find(1);
      await started;
      await make(here.getCache('a'));
      slow.resolve('old');
      assert.is(await early, 'old');
      for (const caches of [here, there]) {
        assert.is(await caches.getCache('a').get(1), change === 'a put' ? 'new' : undefined);
      }
    });
  }

  test('managers share one load, and another takes over if it fails', async () => {
    const [started, slow] = [gate(), gate()];
    let loads = 0;
    const body = async (_id) => (++loads === 1 ? (started.resolve(), slow) : 'second');
    const finds = [1, 2, 3].map(() => cached(manager({ lease: '1h' }), cacheable('a'), body));
    const first = rejection(finds[0](1));
    await started;
    const others = Promise.all([finds[1](1), finds[2](1)]);
    slow.reject('no');
    assert.equal([await first, await others, loads], ['no', ['second', 'second'], 2]);
  });

  test('when loads keep failing, a call waits for two of them at most', async () => {
    const running = [];
    const body = async (_id) => (running.push(gate()), running.at(-1));
    const managers = Array.from({ length: 8 }, () => manager({ lease: '1h' }));
    await failInTurn(
      managers,
      running,
      managers.map((caches) => cached(caches, cacheable('a'), body)(1)),
    );
  });

  test('deploys with different types keep their entries, and a change from either reaches both', async () => {
    let loads = 0;
    const deploys = [userType(), userType('age')].map((value) => {
      const caches = manager({ defaults: { max: 0 } });
      const find = cached(caches, cacheable('a', { tags: 't' }), async (_id) => ({ id: ++loads }), { value });
      return { cache: caches.getCache('a'), find };
    });
    const readAll = async () => [(await deploys[0].find(1)).id, (await deploys[1].find(1)).id];
    assert.equal(
      [await readAll(), await readAll()],
      [
        [1, 2],
        [1, 2],
      ],
    );
    for (const { cache } of deploys) {
      for (const make of [() => cache.evict(1), () => cache.evictTags('t'), () => cache.put(1, { id: 999 })]) {
        const before = loads;
        await make();
        for (const deploy of deploys) await deploy.cache.backend.caughtUp();
        const ids = await readAll();
        assert.ok(ids.every((id) => id > before));
        assert.equal(await readAll(), ids);
      }
    }
  });

  test('changes to one key that are not awaited keep their order', async () => {
    const cache = manager({ defaults: { max: 0 } }).getCache('a');
    await Promise.all([cache.put(1, 'first', { tags: 't' }), cache.evict(1)]);
    await Promise.all([cache.put(2, 'first', { tags: 't' }), cache.put(2, 'second')]);
    await Promise.all([cache.evict(3), cache.put(3, 'first'), cache.put(3, 'second', { tags: 't' })]);
    assert.equal(await Promise.all([1, 2, 3].map((key) => cache.get(key))), [undefined, 'second', 'second']);
  });

  test('an eviction by tag with no names reaches caches that this process has not opened', async () => {
    const [here, there] = [manager(), manager()];
    const nested = manager({ prefix: `${here.prefix}:nested` }).getCache('a');
    await nested.put(1, 'of another fleet', { tags: 't' });
    const evictEverywhere = cached(here, evict([], { tags: 't' }), async () => {});
    // The first are found by a scan, and the second have put themselves on the list.
    for (const names of [
      ['a', 'b c', '', '\ud800é', 'x'.repeat(300)],
      ['later', 'y'.repeat(300)],
    ]) {
      const caches = names.map((name) => there.getCache(name));
      for (const cache of caches) await Promise.all([cache.put(1, 1, { tags: 't' }), cache.put(2, 2, { tags: 'u' })]);
      await evictEverywhere();
      for (const cache of caches) await until(async () => !(await cache.has(1)));
      for (const cache of caches) assert.ok(await cache.has(2));
    }
    assert.ok(
      await manager({ prefix: `${here.prefix}:nested` })
        .getCache('a')
        .has(1),
    );
    assert.equal([here.getCacheNames(), here.errors, there.errors], [[], [], []]);
  });

  test('clearing a cache leaves the others, whatever their names', async () => {
    const caches = manager({ defaults: { max: 0 } });
    const names = ['a', '*', 'a#', 'a:b', 'a%23', '[a]', '{a}', ''];
    for (const name of names) for (let key = 0; key < 20; key++) await caches.getCache(name).put(key, name);
    for (const [index, name] of names.entries()) {
      await caches.getCache(name).clear();
      const left = await Promise.all(names.map((other) => caches.getCache(other).get(index)));
      const expected = names.map((other, i) => (i > index ? other : undefined));
      assert.equal(left, expected);
    }
  });
}
