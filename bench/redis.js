// Prewire beside bentocache and cache-manager, on one Redis that this script starts: node bench/redis.js
import { deepStrictEqual, equal } from 'node:assert';
import { fileURLToPath } from 'node:url';
import { createClient } from '@redis/client';
import * as devalue from 'devalue';
import { startRedis } from '../test/redis/servers.js';
import { start } from '../test/support/processes.js';
import { peers } from './redis-peers.js';

const KEYS = 100;
const user = (id) => ({ id, name: `User ${id}`, email: `user${id}@example.com`, roles: ['reader', 'writer'] });
const redis = await startRedis();

/** Nanoseconds for each awaited call: the median of short rounds, taken in turn so that noise falls on all alike. */
async function measure(finds, { calls, rounds }) {
  const times = new Map(Object.keys(finds).map((name) => [name, []]));
  for (const find of Object.values(finds)) for (let id = 0; id < KEYS; id++) await find(id);
  for (let round = -5; round < rounds; round++) {
    for (const [name, find] of Object.entries(finds)) {
      deepStrictEqual(await find(7), user(7));
      const begun = process.hrtime.bigint();
      for (let i = 0; i < calls; i++) await find(i % KEYS);
      if (round >= 0) times.get(name).push(Number(process.hrtime.bigint() - begun) / calls);
      // Hits in memory never yield, and timers and sockets need their turn.
      await new Promise((resolve) => setImmediate(resolve));
    }
  }
  return new Map([...times].map(([name, list]) => [name, list.toSorted((a, b) => a - b)[list.length >> 1]]));
}

async function hits({ memory, baselines, ...size }) {
  let loads = 0;
  const load = async (id) => (loads++, user(id));
  const open = Object.entries(peers).map(([name, create]) => [
    name,
    create({ port: redis.port, prefix: `${name}-${memory}`, memory, load, alone: true }),
  ]);
  const times = await measure(
    { ...baselines, ...Object.fromEntries(open.map(([name, { find }]) => [name, find])) },
    size,
  );
  equal(loads, KEYS * open.length, 'every measured call is a hit');
  await Promise.all(open.map(([, { close }]) => close()));
  return times;
}

function print(title, times) {
  const [[base, baseTime]] = times;
  console.log(`\n${title}`);
  for (const [name, time] of times) {
    console.log(
      `  ${name.padEnd(22)}${time.toFixed(0).padStart(8)} ns ${(time / baseTime).toFixed(2).padStart(7)} x ${base}`,
    );
  }
}

async function fleetLoads(name) {
  const script = fileURLToPath(new URL('redis-member.js', import.meta.url));
  const members = Array.from({ length: 4 }, () => start(process.execPath, [script, name, String(redis.port)]));
  await Promise.all(members.map(({ waitFor }) => waitFor('ready')));
  const results = await Promise.all(members.map(({ stop }) => stop('SIGUSR2')));
  for (const { status, output } of results) equal(status, 0, output);
  return results.flatMap(({ stdout }) => stdout.match(/^load$/gm) ?? []).length;
}

try {
  print('A hit in the memory tier', await hits({ memory: true, calls: 10_000, rounds: 31 }));

  const client = await createClient({ url: redis.url }).connect();
  for (let id = 0; id < KEYS; id++) {
    await client.mSet({ [`json:${id}`]: JSON.stringify(user(id)), [`devalue:${id}`]: devalue.stringify(user(id)) });
  }
  const baselines = {
    'GET, JSON.parse': async (id) => JSON.parse(await client.get(`json:${id}`)),
    'GET, devalue.parse': async (id) => devalue.parse(await client.get(`devalue:${id}`)),
  };
  print('A hit on Redis, one call at a time', await hits({ memory: false, baselines, calls: 200, rounds: 101 }));
  client.destroy();

  console.log('\nLoads for 4 processes with 50 concurrent calls each on a cold key');
  for (const name of Object.keys(peers))
    console.log(`  ${name.padEnd(22)}${String(await fleetLoads(name)).padStart(8)}`);
} finally {
  await redis.stop();
}
