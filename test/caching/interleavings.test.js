import fc from 'fast-check';
import { memoryCaches } from 'prewire';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { cacheable, cached, evict, gate, put, withClock } from './cached.js';
import { mapCaches } from './stores.js';

const TTL = 10;
const id = fc.nat(2);
const step = (kind, fields, weight = 1) => ({ weight, arbitrary: fc.record({ kind: fc.constant(kind), ...fields }) });
const steps = fc.array(
  fc.oneof(
    step('call', { id }, 6),
    step('finish', { pick: fc.nat(), fails: fc.constantFrom(false, false, true) }, 6),
    step('put', { id }),
    step('evict', { id }),
    step('evictTag', { id }),
    step('clear', {}),
    step('tick', { by: fc.constantFrom(3, TTL) }),
  ),
  { maxLength: 80, size: 'max' },
);
const tagOf = (id) => `parity ${id % 2}`;
const affected = ({ kind, id }) =>
  [0, 1, 2].filter((other) => kind === 'clear' || (kind === 'evictTag' ? other % 2 === id % 2 : other === id));
const flush = async () => {
  for (let i = 0; i < 40; i++) await undefined;
};

/** A service whose loads end when the test says so. Each value is a number of its own, which says when it was made. */
function service(caches, options) {
  const state = { loads: [], values: 0 };
  const load = async (_id) => {
    const pending = Object.assign(gate(), { value: ++state.values });
    state.loads.push(pending);
    return pending;
  };
  const tags = tagOf;
  return Object.assign(state, {
    call: cached(caches, cacheable('a', { ttl: `${TTL}ms`, tags, ...options }), load),
    put: cached(caches, put('a', { ttl: `${TTL}ms`, tags }), async (_id) => ++state.values),
    evict: cached(caches, evict('a'), async (_id) => {}),
    evictTag: cached(caches, evict('a', { tags }), async (_id) => {}),
    clear: cached(caches, evict('a', { allEntries: true }), async () => {}),
  });
}

test('in memory, every call gets what a simple model says', async () => {
  const run = async (script, tick) => {
    const real = service(memoryCaches());
    const [entries, shared, running, calls] = [new Map(), new Map(), [], []];
    let values = 0;
    const finish = (load, fails) => {
      load.outcome = fails ? `failed ${load.value}` : load.value;
      real.loads.find(({ value }) => value === load.value)[fails ? 'reject' : 'resolve'](load.outcome);
      if (shared.get(load.id) !== load) return;
      shared.delete(load.id);
      if (!fails) entries.set(load.id, { outcome: load.value, until: Date.now() + TTL });
    };
    for (const step of script) {
      const { kind, id } = step;
      if (kind === 'tick') tick(step.by);
      else if (kind === 'finish') running.splice(step.pick % running.length, 1).forEach((l) => finish(l, step.fails));
      else if (kind === 'call') {
        const isHit = entries.get(id)?.until > Date.now();
        if (!isHit && !shared.has(id)) running.push(shared.set(id, { id, value: ++values }).get(id));
        calls.push([real.call(id).catch((error) => error), isHit ? entries.get(id) : shared.get(id)]);
      } else {
        await real[kind](id);
        for (const other of affected(step)) [entries, shared].forEach((map) => map.delete(other));
        if (kind === 'put') entries.set(id, { outcome: ++values, until: Date.now() + TTL });
      }
      await flush();
      assert.is(real.values, values);
    }
    for (const load of running) finish(load, false);
    for (const [result, expected] of calls) assert.is(await result, expected.outcome);
  };
  const property = fc.asyncProperty(steps, (script) => withClock((tick) => run(script, tick)));
  await fc.assert(property, { seed: 4, numRuns: 400 });
});

const staleOptions = fc.constantFrom({}, { sync: false }, { staleWhileRevalidate: '10ms' }, { staleIfError: '10ms' });

test('whatever order a store answers in, no call that starts after a change sees an older value', async () => {
  const run = async (script, options, isSlow, tick) => {
    const waiting = [];
    // An operation takes effect at one step, and its answer arrives at another.
    const delay = () => new Promise((resolve) => waiting.push(resolve));
    const slowly = (work) =>
      delay()
        .then(work)
        .then((result) => delay().then(() => result));
    const real = service(isSlow ? mapCaches(slowly, { onError() {} }) : memoryCaches({ onError() {} }), options);
    const oldest = [0, 0, 0];
    const pending = [];
    const seen = [];
    const advance = (pick, fails) => {
      const index = pick % (waiting.length + real.loads.length);
      if (index < waiting.length) return waiting.splice(index, 1)[0]();
      for (const load of real.loads.splice(index - waiting.length, 1)) load[fails ? 'reject' : 'resolve'](load.value);
    };
    for (const step of script) {
      if (step.kind === 'tick') tick(step.by);
      else if (step.kind === 'finish') for (let i = 0; i < (isSlow ? 3 : 1); i++) advance(step.pick >> i, step.fails);
      else if (step.kind === 'call') {
        const least = oldest[step.id];
        pending.push(
          real.call(step.id).then(
            (value) => seen.push({ value, least }),
            () => {},
          ),
        );
      } else {
        const least = real.values + 1;
        const finished = () => affected(step).forEach((id) => (oldest[id] = Math.max(oldest[id], least)));
        pending.push(real[step.kind](step.id).then(finished));
      }
      await flush();
    }
    for (; waiting.length + real.loads.length > 0; await flush()) advance(0, false);
    await Promise.all(pending);
    assert.equal(
      seen.filter(({ value, least }) => value < least),
      [],
    );
  };
  const property = fc.asyncProperty(steps, staleOptions, fc.boolean(), (...args) =>
    withClock((tick) => run(...args, tick)),
  );
  await fc.assert(property, { seed: 4, numRuns: 1000 });
});

test.run();
