// One process of chaos.test.js: node chaos-member.js <url> <url of the truth> <index> <seed>
import { setTimeout as sleep } from 'node:timers/promises';
import { createClient } from '@redis/client';
import fc from 'fast-check';
import { redisCaches } from 'prewire/redis';
import { cacheable, cached, evict, put } from '../caching/cached.js';
import { counter } from './managers.js';

const KEYS = 12;
const PROCESSES = 3;
/** The manual's staleness bound. */
const BOUND = 2_000;

const [url, truthUrl, ...numbers] = process.argv.slice(2);
const [index, seed] = numbers.map(Number);
const truth = await createClient({ url: truthUrl }).connect();
const caches = redisCaches({ url, timeout: '300ms', lease: '600ms', onError: () => reports++ });
const cache = caches.getCache('rows');
const row = async (key) => Number(await truth.get(`row ${key}`));
const change = (key) => truth.incr(`row ${key}`);
const tags = (key) => `tag ${key}`;
const number = { value: [{ kind: 'number' }] };
const find = cached(caches, cacheable('rows', { tags }), async (key) => sleep(2, await row(key)), number);
const writes = [
  cached(caches, put('rows', { tags }), async (key) => change(key), number),
  cached(caches, evict('rows'), async (key) => change(key)),
  cached(caches, evict('rows', { tags }), async (key) => change(key)),
  cached(caches, evict([], { tags }), async (key) => change(key)),
];
const { caching } = counter(caches, 'rows', { key: () => `probe ${index}` });
const steps = fc.sample(fc.record({ key: fc.nat(KEYS - 1), action: fc.nat(11) }), {
  seed,
  numRuns: 5_000,
  unbiased: true,
});
const wrong = [];
/** Each key has one writer, since the order of two processes' puts is theirs to settle. */
const written = new Map();
let reports = 0;
let step = 0;
let isWorking = false;
let workers = [];

async function read(key) {
  const own = written.get(key) ?? 0;
  const [settled = 0] = await truth.zRange(`reached ${key}`, Date.now() - BOUND, 0, {
    BY: 'SCORE',
    REV: true,
    LIMIT: { offset: 0, count: 1 },
  });
  const value = await find(key);
  if (value < own) wrong.push(`read ${value} of ${key} after writing ${own}`);
  if (value < Number(settled)) wrong.push(`read ${value} of ${key} long after ${settled} reached Redis`);
}

async function write(key, how) {
  const { errors } = cache.stats();
  const value = await how(key);
  written.set(key, value);
  if (cache.stats().errors === errors) await truth.zAdd(`reached ${key}`, { score: Date.now(), value: String(value) });
}

async function work(writing) {
  for (; isWorking; await sleep(3)) {
    const { key, action } = steps[step++ % steps.length];
    await (writing && writes[action] ? write(key - (key % PROCESSES) + index, writes[action]) : read(key));
  }
}

const orders = {
  work() {
    isWorking = true;
    workers = [work(true), work(false), work(false)];
  },
  async rest() {
    isWorking = false;
    await Promise.all(workers);
  },
  /** However slow the machine, each kind of write is made during the fault. */
  async write() {
    await Promise.all(writes.map((how, i) => write(i * PROCESSES + index, how)));
  },
  /** Once it caches again, the evictions that it owed have been sent. */
  recover: () => caching(),
  async verify() {
    await cache.backend.caughtUp();
    for (let key = 0; key < KEYS; key++) {
      const [value, expected] = [await find(key), await row(key)];
      if (value !== expected) wrong.push(`${key} stayed ${value}, and is ${expected}`);
    }
    return { wrong, reports, ...cache.stats() };
  },
};
process.on('message', async (order) => process.send((await orders[order]()) ?? {}));
process.on('disconnect', () => Promise.all([caches.close(), truth.close()]));
process.send({});
