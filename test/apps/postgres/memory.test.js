import { AsyncResource } from 'node:async_hooks';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { seeded } from '../../support/seeds.js';
import { buildBank, storedBalance, withBank, writers } from './bank.js';
import { addCases, balances, failure, watchTransaction } from './cases.js';
import { assertDemo } from './demo.js';
import { startPostgres } from './server.js';
import { assertSound, runTraffic, scripts } from './traffic.js';

const [built, postgres] = await Promise.all([buildBank(), startPostgres()]);

const inMemory = (options, body) =>
  withBank({ built, postgres, ...options }, (writer) => body({ writer, watcher: writer, hear() {} }));

test('the example runs', () => assertDemo({ DATABASE_URL: postgres }));

addCases(test, inMemory);

test('with 12 callers on 3 connections, no read is stale or rolled back', async () => {
  for (const script of fc.sample(scripts, seeded(3))) {
    await inMemory({ connections: 3 }, async ({ writer }) => assertSound(await runTraffic(script, [writer])));
  }
});

test('without `transaction: true` the build refuses, and where it is overruled these tests find wrong reads', async () => {
  const buildWith = (text) => buildBank({ 'transactions.ts': [['transaction: true })', text]] });
  const refusal = await failure(buildWith('})'));
  assert.match(refusal.message, 'undeclared-transaction');

  const options = { built: await buildWith('transaction: false })'), connections: 12 };
  const [script] = fc.sample(scripts, seeded(1));
  const { faults } = await inMemory(options, ({ writer }) => runTraffic(script, [writer]));
  assert.ok(faults.stale.length > 0, 'no stale read');
  assert.ok(faults.rolledBack.length > 0, 'no rolled-back read');
});

test('cacheTransaction serves a transaction that is opened by hand', () =>
  inMemory({}, async ({ writer }) => {
    const transaction = (work) => built.cacheTransaction(() => writer.database.transaction(work));
    const byHand = { ...writer, probe: { transaction } };
    const { during, after } = await watchTransaction({ writer: byHand, watcher: writer, hear() {} }, writers.put);
    assert.equal([during[0], after[0]], [100, 105]);
  }));

test('payments in opposite directions all go through', () =>
  inMemory({}, async ({ writer }) => {
    const payments = Array.from({ length: 20 }, (_, i) => ({
      reference: String(i),
      ...(i % 2 ? { from: 'ada', to: 'bob', amount: 1 } : { from: 'bob', to: 'ada', amount: 3 }),
    }));
    await Promise.all(payments.map((payment) => writer.bank.pay(payment)));
    assert.equal([...(await balances(writer, 'ada')), await storedBalance(writer, 'bob')], [120, 120, 120, 80]);
  }));

test('only the outermost transaction tries again, as often as it says, and only after a conflict', () =>
  inMemory({}, async ({ writer: { probe, database } }) => {
    const triesAfter = async (condition) => {
      let tries = 0;
      const raise = () => (tries++, database.query(`DO $$ BEGIN RAISE ${condition}; END $$`));
      await failure(probe.snapshot(() => probe.snapshot(raise)));
      return tries;
    };
    assert.equal([await triesAfter('deadlock_detected'), await triesAfter('check_violation')], [2, 1]);
  }));

test('work that outlives its transaction is refused, and writes nothing', () =>
  inMemory({}, async ({ writer }) => {
    const { accounts, probe } = writer;
    const late = await probe.transaction(async () => [
      AsyncResource.bind(() => accounts.add('ada', 5)),
      AsyncResource.bind(() => probe.transaction(() => accounts.add('ada', 5))),
    ]);
    for (const work of late) assert.match((await failure(work())).message, 'The transaction has ended');
    assert.is(await storedBalance(writer, 'ada'), 100);
  }));

test('a nested transaction cannot change the isolation', () =>
  inMemory({}, async ({ writer: { probe, database } }) => {
    const isolation = () => database.query('SHOW transaction_isolation');
    assert.equal(await probe.snapshot(() => probe.snapshot(isolation)), [{ transaction_isolation: 'repeatable read' }]);
    assert.match((await failure(probe.transaction(() => probe.snapshot(isolation)))).message, 'cannot be nested');
  }));

test.run();
