import fc from 'fast-check';
import { memoryCaches } from 'prewire';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { seeded } from '../support/seeds.js';
import { cacheable, cached, put, reporting, withClock } from './cached.js';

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

test('a write drops the expired entries, then the least recently used until both bounds hold', async () => {
  const write = fc.record({ id: fc.nat(9), size: fc.nat(12), life: fc.option(fc.nat(20), { nil: undefined }) });
  const steps = fc.array(fc.oneof(write, write, fc.record({ wait: fc.nat(6) }), fc.record({ read: fc.nat(9) })), {
    size: 'medium',
  });
  const run = (max, script, tick) => {
    const cache = memoryCaches({ defaults: { max, maxSize: 5, sizeOf: (size) => size / 2 } }).getCache('a');
    let [held, overflows] = [[], 0];
    for (const { id, size, life, wait, read } of script) {
      if (wait !== undefined) tick(wait);
      else if (read !== undefined) {
        const entry = held.find((other) => other.id === read && other.until > Date.now());
        assert.is(cache.get(read), entry?.size);
        held = [...held.filter((other) => other.id !== read), ...(entry ? [entry] : [])];
      } else {
        cache.put(id, size, { ttl: life === undefined ? undefined : `${life}ms` });
        held = held.filter((other) => other.id !== id && other.until > Date.now());
        if (size <= 10) held.push({ id, size, until: Date.now() + (life ?? Infinity) });
        for (; held.length > max || held.reduce((sum, other) => sum + other.size, 0) > 10; overflows++) held.shift();
      }
      assert.is(cache.stats().overflows, overflows);
    }
  };
  const property = fc.asyncProperty(fc.integer({ min: 1, max: 8 }), steps, (...args) =>
    withClock((tick) => run(...args, tick)),
  );
  await fc.assert(property, seeded(300));
});

test('a sizeOf that gives no size is reported, and the old entry goes', () => {
  const { reports, options } = reporting({ defaults: { maxSize: 10, sizeOf: (value) => value.length } });
  const caches = memoryCaches(options);
  caches.getCache('a').put(1, 'old');
  assert.is(cached(caches, put('a'), (id) => id)(1), 1);
  assert.not(caches.getCache('a').has(1));
  assert.match(reports.join(), "The sizeOf of cache 'a' gave undefined");
});

test.run();
