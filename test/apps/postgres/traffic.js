// Seeded readers and writers at once, judged by what the database told the writers.
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import * as assert from 'uvu/assert';
import { NAMES, readers, spoilCommit, storedBalance, writers } from './bank.js';

const WRITERS = 6;
const READERS = 6;
const TRANSACTIONS = 12;

/** Balances only grow, by 1 in a write that is kept and by this in one that is not, so a value shows its origin. */
const DOOMED = 1_000_000;
const FAILURES = {
  throw: /^on purpose$/,
  commit: /payments_reference_key/,
  swallow: /was rolled back/,
};

const reader = fc.constantFrom(...Object.keys(readers));
const name = fc.constantFrom(...NAMES);
const transaction = fc.record({
  name,
  other: name,
  reader,
  writer: fc.constantFrom(...Object.keys(writers)),
  nested: fc.constantFrom('none', 'kept', 'undone'),
  ending: fc.constantFrom('succeed', 'succeed', 'succeed', ...Object.keys(FAILURES)),
  isolation: fc.constantFrom('transaction', 'transaction', 'snapshot'),
});
const exactly = (length, item) => fc.array(item, { minLength: length, maxLength: length });

/** What each writer and reader does. The order in which they get to do it is up to the machine. */
export const scripts = fc.record({
  writers: exactly(WRITERS, exactly(TRANSACTIONS, transaction)),
  readers: exactly(READERS, exactly(20, fc.record({ name, reader, pause: fc.nat(2) }))),
});

/**
 * Spreads a script over the contexts, and gives the wrong reads by kind, and some counts. `hear(context)` resolves once
 * a context is bound to know of the changes that others have made so far.
 */
export async function runTraffic(script, contexts, hear = () => {}) {
  const faults = { stale: [], rolledBack: [], uncommitted: [], ownWriteMissed: [] };
  const counts = { commits: 0, failures: 0, hits: 0 };
  const balances = () => Object.fromEntries(NAMES.map((each) => [each, 100]));
  const floors = new Map(contexts.map((context) => [context, balances()]));
  const ceilings = balances();
  const raise = (bounds, { name, balance }) => (bounds[name] = Math.max(bounds[name], balance));

  async function read(context, { name, reader }) {
    const floor = floors.get(context)[name];
    const seen = await readers[reader](context, name);
    if (seen >= DOOMED) faults.rolledBack.push(`${reader} gave ${name} ${seen}`);
    else if (seen < floor) faults.stale.push(`${reader} gave ${name} ${seen} after the commit of ${floor}`);
    else if (seen > ceilings[name]) faults.uncommitted.push(`${reader} gave ${name} ${seen} before its commit`);
  }

  async function change(context, { name, reader, writer }, amount) {
    const account = await writers[writer](context, name, amount);
    await expectOwn(context, reader, account);
    return account;
  }

  async function expectOwn(context, reader, { name, balance }) {
    const seen = await readers[reader](context, name);
    if (seen !== balance) faults.ownWriteMissed.push(`${reader} gave ${name} ${seen} to the writer of ${balance}`);
  }

  async function work(context, step) {
    const { probe, database } = context;
    const amount = step.ending === 'succeed' ? 1 : DOOMED;
    // A load that may well be out of date by the commit.
    await read(context, { ...step, name: step.other });
    let account = await change(context, step, amount);
    if (step.nested === 'kept') account = await probe.transaction(() => change(context, step, amount));
    if (step.nested === 'undone') {
      const nested = probe.transaction(() => change(context, step, DOOMED).then(fail));
      await nested.catch((error) => expectFailure(error, FAILURES.throw));
      await expectOwn(context, step.reader, account);
    }
    // Time for the readers to refill an entry that was evicted too soon.
    await sleep(2);
    if (step.ending === 'throw') fail();
    if (step.ending === 'commit') await spoilCommit(context);
    if (step.ending === 'swallow') await database.query('SELECT 1 / 0').catch(() => {});
    if (step.ending === 'succeed') raise(ceilings, account);
    return account;
  }

  async function write(context, step) {
    let account;
    try {
      account = await context.probe[step.isolation](() => work(context, step));
    } catch (error) {
      counts.failures++;
      // A snapshot may conflict with other writers on each of its tries.
      if (step.isolation !== 'snapshot' || error.code !== '40001') expectFailure(error, FAILURES[step.ending]);
      return;
    }
    if (step.ending !== 'succeed') throw new Error(`A transaction that was to fail by "${step.ending}" succeeded`);
    counts.commits++;
    const readBack = async (other) => {
      if (other !== context) await hear(other);
      raise(floors.get(other), account);
      await read(other, step);
    };
    await Promise.all(contexts.map(readBack));
  }

  let isWriting = true;
  const contextOf = (index) => contexts[index % contexts.length];
  const writing = script.writers.map(async (steps, index) => {
    for (const step of steps) await write(contextOf(index), step);
  });
  const reading = script.readers.map(async (steps, index) => {
    for (let i = 0; isWriting; i = (i + 1) % steps.length) {
      await read(contextOf(index), steps[i]);
      await sleep(steps[i].pause);
    }
  });
  const written = Promise.allSettled(writing).then(() => (isWriting = false));
  await Promise.allSettled([written, ...reading]);
  await Promise.all([...writing, ...reading]);

  for (const context of contexts) {
    for (const name of NAMES) {
      raise(floors.get(context), { name, balance: await storedBalance(context, name) });
      for (const reader of Object.keys(readers)) await read(context, { name, reader });
    }
    counts.hits += context.caches.getCache('accounts').stats().hits;
  }
  return { faults, counts };
}

export function assertSound({ faults, counts }) {
  assert.equal(faults, { stale: [], rolledBack: [], uncommitted: [], ownWriteMissed: [] });
  assert.ok(Math.min(...Object.values(counts)) > 0, `the traffic tried too little: ${JSON.stringify(counts)}`);
}

function fail() {
  throw new Error('on purpose');
}

function expectFailure(error, pattern) {
  if (!pattern?.test(error.message)) throw error;
}
