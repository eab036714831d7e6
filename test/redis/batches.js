import * as assert from 'uvu/assert';
import { cacheable, cached, evict, gate } from '../caching/cached.js';
import { until } from './servers.js';

const range = (length, first = 0) => Array.from({ length }, (_, i) => first + i);

/** A batch method that notes what it is asked for. */
function batch(caches, options, before = () => {}) {
  const asked = [];
  const body = async (ids) => (asked.push(ids), await before(ids), new Map(ids.map((id) => [id, `user ${id}`])));
  return { asked, find: cached(caches, cacheable('a', { each: true, ...options }), body) };
}

/** Batches between managers. `relayed` gives a relay for each server, and the options that lead through them. */
export function testBatches(test, manager, relayed) {
  test("a batch's members are entries of their own, for every manager", async () => {
    const [here, there] = [manager(), manager()];
    const [first, second] = [batch(here), batch(there)];
    await first.find([1, 2]);
    assert.equal([...(await second.find([3, 2, 1])).values()], ['user 3', 'user 2', 'user 1']);
    assert.is(await cached(there, cacheable('a'), async (_id) => 'not read')(1), 'user 1');
    await cached(here, evict('a', { each: true }), async (_ids) => {})([1, 3]);
    await there.getCache('a').backend.caughtUp();
    await second.find([1, 2, 3]);
    assert.equal(second.asked, [[3], [1, 3]]);
  });

  test('batches that overlap load each member once, and do not wait for each other', async () => {
    const slow = gate();
    const batches = [0, 1].map(() => batch(manager({ lease: '1h' }), { loadTimeout: '1h' }, () => slow));
    const results = Promise.all([batches[0].find(range(60)), batches[1].find(range(60, 20).reverse())]);
    await until(() => batches.every(({ asked }) => asked.length > 0));
    slow.resolve();
    assert.equal(
      (await results).map(({ size }) => size),
      [60, 60],
    );
    assert.equal(
      batches.flatMap(({ asked }) => asked.flat()).sort((a, b) => a - b),
      range(80),
    );
  });

  test('the round trips of a batch do not grow with its length', async () => {
    const { relays, options } = await relayed();
    const caches = manager({ ...options, defaults: { max: 0 } });
    const { find, asked } = batch(caches, { tags: (id) => ['all', `user ${id}`] });
    const evictEach = cached(caches, evict('a', { each: true }), async (_ids) => {});
    await find([-1]);
    for (const call of [find, find, evictEach]) {
      for (const relay of relays) relay.trips = 0;
      await call(range(300));
      // A miss takes three. The relay counts more where a long burst reaches it in parts.
      for (const { trips } of relays) assert.ok(trips > 0 && trips < 20, `${trips} round trips`);
    }
    assert.equal([asked.length, caches.errors], [2, []]);
    await caches.close();
    await Promise.all(relays.map((relay) => relay.stop()));
  });
}
