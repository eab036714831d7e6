// The example service under a bounded load on loopback, beside the same without Prewire. The load comes from this
// process.
import assert from 'node:assert/strict';
import path from 'node:path';
import autocannon from 'autocannon';
import { buildShop, startShop, tokens } from '../test/apps/shop.js';
import { startRedis } from '../test/redis/servers.js';
import { temporaryFolder } from '../test/support/files.js';
import { start } from '../test/support/processes.js';
import { bundle } from './bundle.js';
import { median, pairedRatio, printTable } from './report.js';
import * as peers from './service-peers.js';

const PRODUCTS = 100;
const STOCK = 1_000_000;
const CONNECTIONS = 20;
const REQUESTS = 5000;
const WARM_UP = 2;
const ROUNDS = 9;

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

const environment = () => ({ LOG_LEVEL: 'warn', DATABASE_FILE: path.join(temporaryFolder(), 'shop.db') });
const servers = [];

/** Its packages stay outside the bundle, since NestJS loads some by name. */
async function startPeer(program, compiler) {
  const products = indexes.map((index) => ({ sku: `p${index}`, ...product(index) }));
  const { file } = await bundle(program(products), { compiler, packages: 'external' });
  const server = start(process.execPath, [file], { env: environment(), timeout: 600_000 });
  servers.push(server);
  return Object.assign(server, { url: (await server.waitFor('\n')).trim() });
}

async function startStocked(file, redis) {
  const shop = await startShop(file, { redis, env: environment(), timeout: 600_000 });
  servers.push(shop);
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

try {
  const file = await buildShop();
  const redis = await startRedis();
  servers.push(redis);
  const bare = await startPeer(peers.fastifyAlone);
  const shops = {
    'by hand': await startPeer(peers.byHand),
    'Prewire, memory': await startStocked(file),
    'Prewire, Redis': await startStocked(file, redis),
    'NestJS, cache-manager': await startPeer(peers.nest, 'metadata'),
  };
  const answerOf = async ({ url }, index) => (await fetch(url + read(index).path)).text();
  const answers = [bare, ...Object.values(shops)].map((server) => answerOf(server, 7));
  assert.equal(new Set(await Promise.all(answers)).size, 1, 'all give the same answer');

  const runs = [
    ['reads: Fastify alone', bare, reads],
    ...Object.entries(shops).map(([name, shop]) => [`reads: ${name}`, shop, reads]),
    ...Object.entries(shops).map(([name, shop]) => [`1 in 10 an order: ${name}`, shop, mixed]),
  ].map(([name, server, requests]) => ({ name, server, requests, rates: [], p99s: [] }));
  for (let round = -WARM_UP; round < ROUNDS; round++) {
    for (const { server, requests, rates, p99s } of runs) {
      const { rate, p99 } = await load(server, requests);
      if (round < 0) continue;
      rates.push(rate);
      p99s.push(p99);
    }
  }

  for (const [name, shop] of Object.entries(shops)) {
    let sold = 0;
    for (const index of indexes) sold += STOCK - JSON.parse(await answerOf(shop, index)).stock;
    assert.equal(sold, ((WARM_UP + ROUNDS) * REQUESTS) / 10, `the cached stock of '${name}' shows every order`);
    if (name.startsWith('Prewire')) assert.equal((await shop.stop('SIGTERM')).status, 0);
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
  await Promise.all(servers.map((server) => server.stop('SIGKILL')));
}
