import * as assert from 'uvu/assert';
import { cacheable, cached, gate, rejection } from '../caching/cached.js';
import { until } from './servers.js';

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
