// The example service under a bounded load on loopback, beside Fastify alone. The load comes from this process.
import assert from 'node:assert/strict';
import path from 'node:path';
import autocannon from 'autocannon';
import { apps, buildShop, startShop, tokens } from '../test/apps/shop.js';
import { startRedis } from '../test/redis/servers.js';
import { temporaryFolder } from '../test/support/files.js';
import { start } from '../test/support/processes.js';
import { median, pairedRatio, printTable } from './report.js';

const PRODUCTS = 100;
const STOCK = 1_000_000;
const CONNECTIONS = 20;
const REQUESTS = 10_000;
const ROUNDS = 5;

const product = (index) => ({ name: `Product ${index}`, cents: 100 + index, stock: STOCK });
const indexes = Array.from({ length: PRODUCTS }, (_, index) => index);
const read = (index) => ({ method: 'GET', path: `/products/p${index}` });
const order = (index) => ({
  method: 'POST',
  path: '/orders',
  headers: { authorization: `Bearer ${tokens.ada}`, 'content-type': 'application/json' },
  body: JSON.stringify([{ sku: `p${index}`, count: 1 }]),
});
const reads = indexes.map(read);
// Each order is for the product that is read next, so its eviction costs a load.
const mixed = indexes.map((index) => (index % 10 === 0 ? order(index + 1) : read(index)));

/** The ceiling: the same answers from a Map, with no request scope, cache or database. */
async function startBare() {
  const program = `
    const products = new Map(${JSON.stringify(indexes.map((index) => [`p${index}`, { sku: `p${index}`, ...product(index) }]))});
    const fastify = require('fastify')();
    fastify.get('/products/:sku', async ({ params }) => products.get(params.sku));
    fastify.listen({ host: '127.0.0.1', port: 0 }).then(console.log);`;
  const server = start(process.execPath, ['--input-type=commonjs', '--eval', program], { cwd: apps, timeout: 600_000 });
  return Object.assign(server, { url: (await server.waitFor('\n')).trim() });
}

async function startStocked(bundle, redis) {
  const env = { LOG_LEVEL: 'warn', DATABASE_FILE: path.join(temporaryFolder(), 'shop.db') };
  const shop = await startShop(bundle, { redis, env, timeout: 600_000 });
  for (const index of indexes) await shop.send('root', `PUT /products/p${index}`, product(index));
  return shop;
}

/** Requests a second, and the 99th percentile in milliseconds. Every answer must be a success. */
async function load({ url }, requests) {
  const times = [];
  const began = performance.now();
  let ended;
  const running = autocannon({ url, requests, connections: CONNECTIONS, amount: REQUESTS, sampleInt: 50 });
  running.on('response', (_client, _status, _bytes, ms) => {
    times.push(ms);
    ended = performance.now();
  });
  const { '2xx': succeeded, errors } = await running;
  assert.deepEqual({ succeeded, errors }, { succeeded: REQUESTS, errors: 0 });
  return { rate: (REQUESTS * 1000) / (ended - began), p99: times.sort((a, b) => a - b)[Math.floor(REQUESTS * 0.99)] };
}

const bundle = await buildShop();
const redis = await startRedis();
const [bare, inMemory, onRedis] = [await startBare(), await startStocked(bundle), await startStocked(bundle, redis)];
try {
  const answers = [bare, inMemory, onRedis].map(async ({ url }) => (await fetch(url + read(7).path)).text());
  assert.equal(new Set(await Promise.all(answers)).size, 1, 'all give the same answer');

  const runs = [
    ['Fastify alone, reads', bare, reads],
    ['memory profile, reads', inMemory, reads],
    ['Redis profile, reads', onRedis, reads],
    ['memory profile, 1 in 10 an order', inMemory, mixed],
    ['Redis profile, 1 in 10 an order', onRedis, mixed],
  ].map(([name, server, requests]) => ({ name, server, requests, rates: [], p99s: [] }));
  for (let round = -1; round < ROUNDS; round++) {
    for (const { server, requests, rates, p99s } of runs) {
      const { rate, p99 } = await load(server, requests);
      if (round < 0) continue;
      rates.push(rate);
      p99s.push(p99);
    }
  }

  for (const shop of [inMemory, onRedis]) {
    let sold = 0;
    for (const index of indexes) sold += STOCK - (await shop.send(null, `GET ${read(index).path}`))[1].stock;
    assert.equal(sold, ((ROUNDS + 1) * REQUESTS) / 10, 'the cached stock shows every order');
    assert.equal((await shop.stop('SIGTERM')).status, 0);
  }

  printTable(`${CONNECTIONS} connections: medians of ${ROUNDS} rounds of ${REQUESTS} requests`, [
    ['', 'requests/s', 'x Fastify alone', 'p99 ms'],
    ...runs.map(({ name, rates, p99s }) => [
      name,
      median(rates).toFixed(0),
      pairedRatio(rates, runs[0].rates).toFixed(2),
      median(p99s).toFixed(1),
    ]),
  ]);
} finally {
  await Promise.all([bare, inMemory, onRedis, redis].map((server) => server.stop('SIGKILL')));
}
