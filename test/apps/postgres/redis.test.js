import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startRedis } from '../../redis/servers.js';
import { seeded } from '../../support/seeds.js';
import { buildBank, withBank } from './bank.js';
import { addCases } from './cases.js';
import { assertDemo } from './demo.js';
import { startPostgres } from './server.js';
import { assertSound, runTraffic, scripts } from './traffic.js';

const [built, postgres, redis] = await Promise.all([buildBank(), startPostgres(), startRedis()]);
test.after(() => redis.stop());

const onRedis = (options, body) => withBank({ built, postgres, redis, contexts: 2, ...options }, body);

/** Resolves once a context has the messages that were sent so far: sooner than any public way could tell. */
async function hear({ caches }) {
  assert.ok(await caches.getCache('accounts').backend.caughtUp(), 'the connection to Redis was lost');
}

test('the example runs', () => assertDemo({ DATABASE_URL: postgres, REDIS_URL: redis.url }, '--redis'));

addCases(test, (options, body) =>
  onRedis(options, (writer, watcher) =>
    body({ writer, watcher, hear: () => Promise.all([writer, watcher].map(hear)) }),
  ),
);

test('no read is rolled back, and none is stale in the writer, nor in another context that has its message', async () => {
  for (const script of fc.sample(scripts, seeded(2))) {
    await onRedis({ connections: 2 }, async (...contexts) => assertSound(await runTraffic(script, contexts, hear)));
  }
});

test('with `max: 0` and `sync: false`, another context needs no message', async () => {
  const edits = {
    'accounts.ts': [
      ['import { CacheEvict', 'import { CacheConfig, CacheEvict'],
      ['@Repository()', '@Repository() @CacheConfig({ sync: false })'],
    ],
  };
  const options = { built: await buildBank(edits), connections: 2, copies: 0 };
  for (const script of fc.sample(scripts, seeded(1))) {
    await onRedis(options, async (...contexts) => assertSound(await runTraffic(script, contexts)));
  }
});

test('in transactions that the caches are not told of, the same traffic has stale and rolled-back reads', async () => {
  const untold = (context) => {
    const transaction = (work) => context.database.transaction(work);
    return {
      ...context,
      probe: { transaction, snapshot: transaction, addAndEvict: (...args) => context.probe.addAndEvict(...args) },
    };
  };
  const [script] = fc.sample(scripts, seeded(1));
  const { faults } = await onRedis({ connections: 6 }, (...contexts) => runTraffic(script, contexts.map(untold), hear));
  assert.ok(faults.stale.length > 0, 'no stale read');
  assert.ok(faults.rolledBack.length > 0, 'no rolled-back read');
});

test.run();
