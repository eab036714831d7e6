import fc from 'fast-check';
import { memoryCaches } from 'prewire';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { cacheable, cached } from './cached.js';

test('a memory cache keeps exactly the most recently used entries', () => {
  const step = fc.tuple(fc.constantFrom('call', 'call', 'call', 'put', 'evict'), fc.nat(7));
  const property = fc.property(fc.integer({ min: 1, max: 5 }), fc.array(step, { size: 'medium' }), (max, steps) => {
    const caches = memoryCaches({ defaults: { max } });
    const cache = caches.getCache('a');
    let loads = 0;
    const find = cached(caches, cacheable('a'), (_id) => ++loads);
    let recent = [];
    for (const [kind, id] of steps) {
      const expected = loads + Number(kind === 'call' && !recent.includes(id));
      if (kind === 'call') find(id);
      else cache[kind](id);
      assert.is(loads, expected);
      recent = [...(kind === 'evict' ? [] : [id]), ...recent.filter((other) => other !== id)].slice(0, max);
    }
  });
  fc.assert(property, { seed: 4, numRuns: 300 });
});

test('by default it keeps 10,000', () => {
  const cache = memoryCaches().getCache('a');
  for (let key = 0; key <= 10_000; key++) cache.put(key, key);
  assert.equal([cache.has(0), cache.has(1), cache.stats().overflows], [false, true, 1]);
});

test.run();
