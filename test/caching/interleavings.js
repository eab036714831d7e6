// What the interleaving tests share: their steps, and a service whose loads end when the test says so.
import fc from 'fast-check';
import { cacheable, cached, evict, gate, put } from './cached.js';

export const IDS = [0, 1, 2];
export const TTL = 10;
export const TIMEOUT = 25;

export const id = fc.nat(2);
export const step = (kind, fields, weight = 1) => ({
  weight,
  arbitrary: fc.record({ kind: fc.constant(kind), ...fields }),
});
const pick = fc.nat();

/** Scripts of the usual steps, each with `fields` as well, and of `more`. */
export function scripts(fields = {}, ...more) {
  const steps = [
    step('call', { id, ...fields }, 6),
    step('batch', { ids: fc.uniqueArray(id, { minLength: 1 }), ...fields }, 3),
    step('finish', { pick, fails: fc.constantFrom(false, false, true) }, 8),
    step('abort', { pick }, 2),
    ...['put', 'evict', 'evictTag', 'clear'].map((kind) => step(kind, { id, ...fields })),
    step('tick', { by: fc.constantFrom(3, TTL, TIMEOUT) }, 2),
  ];
  return fc.array(fc.oneof(...steps, ...more), { maxLength: 80, size: 'max' });
}

export const affected = ({ kind, id }) =>
  IDS.filter((other) => kind === 'clear' || (kind === 'evictTag' ? other % 2 === id % 2 : other === id));

/** Takes one of a list's members out, if it has any. */
export const take = (list, pick) => list.splice(pick % list.length, 1);

/** `read(id)` gives a load its value when it starts. Both readers give a `Map` of the values that they were asked for. */
export function service(caches, options, read) {
  const loads = [];
  const load = async (ids, signal) => {
    const values = new Map(ids.map((id) => [id, read(id)]));
    await loads[loads.push(Object.assign(gate(), { ids, signal })) - 1];
    return values;
  };
  const writing = { ttl: `${TTL}ms`, tags: (id) => `parity ${id % 2}` };
  const reading = { ...writing, loadTimeout: `${TIMEOUT}ms`, ...options };
  const text = { kind: 'string' };
  const one = cached(caches, cacheable('a', reading), async (id, signal) => (await load([id], signal)).get(id), {
    signals: [1],
  });
  const value = [{ kind: 'builtin', name: 'Map', args: [1, 1] }, text];
  return {
    loads,
    call: async ([id], signal) => new Map([[id, await one(id, signal)]]),
    batch: cached(caches, cacheable('a', { ...reading, each: true }), load, { signals: [1], value }),
    put: cached(caches, put('a', { ...writing, key: (id) => id }), async (_id, value) => value),
    evict: cached(caches, evict('a'), async (_id) => {}),
    evictTag: cached(caches, evict('a', { tags: writing.tags }), async (_id) => {}),
    clear: cached(caches, evict('a', { allEntries: true }), async () => {}),
  };
}
