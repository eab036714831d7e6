// What must hold wherever the caches are. Each case gets the context that writes, and one that watches from outside.
import { AsyncResource } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import * as assert from 'uvu/assert';
import { readers, spoilCommit, storedBalance, writers } from './bank.js';

/** Gives the error with which a promise rejects. */
export function failure(promise) {
  return promise.then(
    () => assert.unreachable('it should have failed'),
    (error) => error,
  );
}

/** The balance by each reader. */
export async function balances(context, name) {
  const seen = [];
  for (const read of Object.values(readers)) seen.push(await read(context, name));
  return seen;
}

/** Ties a function to the present async context, so that it runs outside a transaction that later calls it. */
export const outside = (work) => AsyncResource.bind(work);

/** What another caller reads in the middle of a transaction that adds 5 to Ada's 100, and after its end. */
export async function watchTransaction({ writer, watcher, hear }, write, end = () => {}) {
  const look = outside(() => balances(watcher, 'ada'));
  let during;
  const transaction = writer.probe.transaction(async () => {
    await write(writer, 'ada', 5);
    assert.equal(await balances(writer, 'ada'), [105, 105, 105], 'it reads its own write');
    await hear();
    during = await look();
    await end();
  });
  const error = await transaction.catch((thrown) => thrown);
  await hear();
  return { during, after: await look(), error: error?.message };
}

const [OLD, NEW] = [100, 105].map((balance) => [balance, balance, balance]);
const payment = (reference, amount) => ({ reference, from: 'ada', to: 'bob', amount });

/** `withBank(options, body)` calls `body({ writer, watcher, hear })`; after `hear()` the watcher knows of all changes. */
export function addCases(test, withBank) {
  const add = (title, body, options = {}) => test(title, () => withBank(options, body));

  for (const [kind, write] of Object.entries(writers)) {
    add(`${kind}: others read the old row until the commit, and the new one after it`, async (bank) => {
      assert.equal(await watchTransaction(bank, write), { during: OLD, after: NEW, error: undefined });
    });

    const endings = {
      'a throw': [() => Promise.reject(new Error('on purpose')), 'on purpose'],
      'a commit that fails': [spoilCommit, 'payments_reference_key'],
      'a failed query that the method catches': [
        ({ database }) => failure(database.query('SELECT 1 / 0')),
        'was rolled back',
      ],
      'a lost connection': [
        ({ database }) => failure(database.query('SELECT pg_terminate_backend(pg_backend_pid())')),
        /[Cc]onnection/,
      ],
    };
    for (const [title, [end, message]] of Object.entries(endings)) {
      add(`${kind}: nobody reads a row that was rolled back by ${title}`, async (bank) => {
        const { during, after, error } = await watchTransaction(bank, write, () => end(bank.writer));
        assert.equal({ during, after }, { during: OLD, after: OLD });
        assert.match(error, message);
      });
    }
  }

  add('a put and a load of a transaction are hits once it has committed', async ({ writer, watcher, hear }) => {
    await writer.probe.transaction(() => Promise.all([writer.accounts.add('ada', 5), writer.accounts.find('bob')]));
    await hear();
    await writer.database.query('UPDATE accounts SET balance = 0');
    assert.equal([await readers.find(watcher, 'ada'), await readers.find(watcher, 'bob')], [105, 100]);
  });

  add('nested transactions that run at once fail alone', async ({ writer, watcher, hear }) => {
    const outcomes = await writer.bank.payAll([payment('a', 5), payment('b', 500), payment('c', 20)]);
    await hear();
    assert.equal(
      outcomes.map(({ status }) => status),
      ['fulfilled', 'rejected', 'fulfilled'],
    );
    assert.equal(await balances(watcher, 'bob'), [125, 125, 125]);
    assert.equal([await storedBalance(writer, 'ada'), await storedBalance(writer, 'bob')], [75, 125]);
  });

  add('a nested transaction that succeeded falls with the outer one', async (bank) => {
    const nested = ({ probe, accounts }, name, amount) => probe.transaction(() => accounts.add(name, amount));
    const { during, after } = await watchTransaction(bank, nested, () => spoilCommit(bank.writer));
    assert.equal({ during, after }, { during: OLD, after: OLD });
  });

  add('a load from an old snapshot is not stored', async ({ writer, watcher, hear }) => {
    const deposit = outside(() => watcher.probe.transaction(() => writers.evict(watcher, 'ada', 5)));
    const seen = await writer.probe.snapshot(async () => {
      await writer.database.query('SELECT FROM accounts');
      await deposit();
      return balances(writer, 'ada');
    });
    await hear();
    assert.equal([seen, await balances(writer, 'ada'), await balances(watcher, 'ada')], [OLD, NEW, NEW]);
  });

  add('only the last try of a transaction reaches the caches', async ({ writer, watcher, hear }) => {
    const conflict = outside(() => watcher.accounts.add('ada', 5));
    let tries = 0;
    await writer.probe.snapshot(async () => {
      const isFirst = ++tries === 1;
      await writer.accounts.add(isFirst ? 'bob' : 'eve', 5);
      if (isFirst) await conflict();
      await writer.accounts.add('ada', -5);
    });
    await hear();
    const seen = [await balances(watcher, 'ada'), await balances(watcher, 'bob'), await balances(watcher, 'eve')];
    assert.equal([tries, ...seen], [2, OLD, OLD, NEW]);
  });

  add(
    'a transaction does not wait for a load that waits for its connection',
    async ({ writer }) => {
      const begin = outside(() => Object.values(readers).map((read) => read(writer, 'ada')));
      let waiting;
      const seen = await writer.probe.transaction(async () => {
        waiting = Promise.all(begin());
        const loads = (name) => writer.caches.getCache(name).stats().loads;
        for (let turn = 0; loads('accounts') < 2 || loads('rankings') < 1; turn++) {
          assert.ok(turn < 3000, 'the loads never began');
          await sleep(10);
        }
        const before = await balances(writer, 'ada');
        await writer.accounts.add('ada', 5);
        return before;
      });
      assert.equal([seen, await waiting, await balances(writer, 'ada')], [OLD, NEW, NEW]);
    },
    { connections: 1 },
  );
}
