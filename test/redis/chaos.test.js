import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { seeded } from '../support/seeds.js';
import { startRedis } from './servers.js';

// With its log, the server comes back with all its entries, so a lost eviction shows.
const [redis, truth] = [await startRedis({ args: ['--appendonly', 'yes', '--appendfsync', 'no'] }), await startRedis()];
test.after(() => Promise.all([redis.stop(), truth.stop()]));

const faults = {
  pause: [() => redis.hang(), () => redis.resume()],
  kill: [() => redis.stop(), () => redis.restart()],
  cut: [
    () => redis.command('CLIENT', 'KILL', 'TYPE', 'normal'),
    () => redis.command('CLIENT', 'KILL', 'TYPE', 'pubsub'),
  ],
  full: [() => redis.command('CONFIG', 'SET', 'maxmemory', 1), () => redis.command('CONFIG', 'SET', 'maxmemory', 0)],
};

// The seed fixes the faults and each process's steps, but not how they interleave. What is checked holds for any order.
test('three processes read, put and evict while the server is paused, killed and restarted', async () => {
  const { seed, numRuns } = seeded(2);
  const names = Object.keys(faults);
  const order = fc.shuffledSubarray(names, { minLength: names.length });
  const rounds = fc.sample(order, { seed, numRuns }).flat();
  const lengths = fc.sample(fc.integer({ min: 50, max: 700 }), { seed, numRuns: rounds.length, unbiased: true });
  const members = [0, 1, 2].map((index) =>
    fork(new URL('chaos-member.js', import.meta.url), [redis.url, truth.url, index, seed * 3 + index], {
      timeout: 600_000,
    }),
  );
  const exits = members.map((member) => once(member, 'exit'));
  const early = Promise.race(exits).then(([status]) => Promise.reject(new Error(`A member ended with ${status}`)));
  const answers = () =>
    Promise.race([Promise.all(members.map(async (member) => (await once(member, 'message'))[0])), early]);
  const tell = (order) => (members.forEach((member) => member.send(order)), answers());

  try {
    await answers();
    let results;
    for (const [round, fault] of rounds.entries()) {
      const [begin, end] = faults[fault];
      await tell('work');
      await sleep(200);
      await begin();
      await sleep(lengths[round]);
      // Later writes would cover up an eviction that was lost. But the return of the server is a risk too.
      if (round < rounds.length / 2) for (const order of ['rest', 'write']) await tell(order);
      await end();
      await sleep(200);
      for (const order of ['rest', 'recover', 'verify']) results = await tell(order);
      assert.equal(
        results.flatMap(({ wrong }) => wrong),
        [],
        `after ${rounds.slice(0, round + 1)}`,
      );
    }
    for (const { hits, reports } of results) assert.ok(hits > 0 && reports > 0);
    for (const member of members) member.disconnect();
    assert.equal(
      await Promise.all(exits),
      members.map(() => [0, null]),
    );
  } finally {
    for (const member of members) member.kill('SIGKILL');
  }
});

test.run();
