import { AsyncLocalStorage, AsyncResource } from 'node:async_hooks';
import fc from 'fast-check';
import { memoryCaches } from 'prewire';
import { cacheTransaction } from 'prewire/transaction';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { seeded } from '../support/seeds.js';
import { gate, settle, withTimers } from './cached.js';
import { affected, IDS, scripts, service, step, take, TIMEOUT, TTL } from './interleavings.js';
import { mapCaches } from './stores.js';

const quiet = { onError() {} };

/** What the manual says of one method's calls, with no promises. A call's `outcome` is set once it has its answer. */
function model() {
  const [entries, shared, loads] = [new Map(), new Map(), []];
  let values = 0;
  const unshare = (load) => load.ids.forEach((id) => shared.get(id) === load && shared.delete(id));
  const answer = (call, id, value) => {
    if (!call.values.has(id)) call.values.set(id, value);
    if (call.values.size === call.ids.length) call.outcome ??= call.ids.map((each) => call.values.get(each));
  };
  const leave = (load, isLeaving) => {
    load.callers = load.callers.filter((caller) => !isLeaving(caller));
    if (load.callers.every(({ call }) => call.isAborted)) unshare(Object.assign(load, { isAborted: true }));
  };
  const ask = (call, ids, round) => {
    const isHit = (id) => entries.get(id)?.until > Date.now();
    const missing = ids.filter((id) => !isHit(id) && !shared.has(id));
    for (const load of new Set(ids.flatMap((id) => shared.get(id) ?? []))) {
      load.callers.push({ call, round, ids: ids.filter((id) => shared.get(id) === load) });
    }
    for (const id of ids) if (isHit(id)) answer(call, id, entries.get(id).value);
    if (missing.length === 0) return;
    const callers = [{ call, ids: missing, isOwn: true }];
    const load = { ids: missing, values: new Map(missing.map((id) => [id, ++values])), since: Date.now(), callers };
    for (const id of missing) shared.set(id, load);
    loads.push(load);
  };
  return {
    loads,
    next: () => ++values,
    call(ids) {
      const call = { ids, values: new Map() };
      return (ask(call, ids, 0), call);
    },
    finish(load, fails) {
      for (const { call, ids, isOwn } of load.callers) {
        if (!fails) ids.forEach((id) => answer(call, id, load.values.get(id)));
        else if ((isOwn || !load.isGivenUp) && !ids.every((id) => call.values.has(id))) call.outcome ??= 'failed';
      }
      for (const [id, value] of fails ? [] : load.values) {
        if (shared.get(id) === load) entries.set(id, { value, until: Date.now() + TTL });
      }
      unshare(load);
    },
    abort(call) {
      call.outcome ??= 'aborted';
      call.isAborted = true;
      for (const load of loads) leave(load, () => false);
    },
    change(ids, value) {
      for (const id of ids) [entries, shared].forEach((map) => map.delete(id));
      if (value) entries.set(ids[0], { value, until: Date.now() + TTL });
    },
    giveUp() {
      for (const load of loads.filter(({ since, isGivenUp }) => !isGivenUp && Date.now() >= since + TIMEOUT)) {
        const waiting = load.callers.filter(({ call, isOwn }) => !isOwn && !call.isAborted);
        unshare(Object.assign(load, { isGivenUp: true }));
        leave(load, ({ round }) => round === 0);
        for (const { call, ids, round } of waiting) ask(call, ids, round + 1);
      }
    },
  };
}

// A call without a signal starts a lone load, where it can.
for (const kindOfCall of ['call', 'batch', 'call without a signal']) {
  const [reader] = kindOfCall.split(' ');
  const hasSignal = reader === kindOfCall;
  test(`in memory, every ${kindOfCall} gets what a simple model says, through aborts and given-up loads`, async () => {
    const run = async (script, pass) => {
      const expected = model();
      let values = 0;
      const real = service(memoryCaches(quiet), {}, () => ++values);
      const calls = [];
      for (const step of script) {
        const { kind, id } = step;
        // Steps are apart in time, so that no two deadlines fall together unless one step set both.
        await pass(1);
        expected.giveUp();
        if (kind === 'tick') {
          for (let i = 0; i < step.by; i++) await pass(1).then(expected.giveUp);
        } else if (kind === 'finish') {
          for (const load of take(expected.loads, step.pick)) expected.finish(load, step.fails);
          for (const load of take(real.loads, step.pick)) load[step.fails ? 'reject' : 'resolve']('failed');
        } else if (kind === 'abort') {
          for (const { controller, call } of hasSignal ? take(calls.slice(-4), step.pick) : []) {
            controller.abort('aborted');
            expected.abort(call);
          }
        } else if (kind === 'call' || kind === 'batch') {
          const ids = (step.ids ?? [id]).slice(0, reader === 'call' ? 1 : undefined);
          const made = { controller: new AbortController(), call: expected.call(ids) };
          const outcome = real[reader](ids, hasSignal ? made.controller.signal : undefined).then(
            (found) => [...found.values()],
            String,
          );
          void outcome.then((value) => (made.outcome = value));
          calls.push(made);
        } else {
          await real[kind](id, kind === 'put' ? ++values : undefined);
          expected.change(affected(step), kind === 'put' && expected.next());
        }
        await settle();
        assert.equal(
          real.loads.map(({ ids, signal }) => [ids, signal?.aborted ?? false]),
          expected.loads.map(({ ids, isAborted = false }) => [ids, isAborted]),
        );
        assert.equal(
          calls.map(({ outcome }) => outcome),
          calls.map(({ call }) => call.outcome),
        );
      }
    };
    await fc.assert(
      fc.asyncProperty(scripts(), (script) => withTimers((pass) => run(script, pass))),
      seeded(150),
    );
  });
}

/**
 * Rows with snapshot isolation. A row is a number that says when it was written. `floor` has the oldest row that a
 * call may be given: that of the latest change whose caller has gone on.
 */
function database() {
  const state = { rows: IDS.map(() => 0), floor: IDS.map(() => 0), committed: new Set([0]), writes: 0 };
  const commit = (written) => {
    // A later write may have been committed first. It would have had to wait for the row's lock, and so wins.
    for (const [id, row] of written) state.rows[id] = Math.max(state.rows[id], row);
    for (const row of written.values()) state.committed.add(row);
  };
  const done = (written) => written.forEach((row, id) => (state.floor[id] = Math.max(state.floor[id], row)));
  return Object.assign(state, { commit, done });
}

const connection = new AsyncLocalStorage();
const staleOptions = fc.constantFrom({}, { sync: false }, { staleWhileRevalidate: '10ms' }, { staleIfError: '10ms' });
const inTransaction = { within: fc.option(fc.nat(), { freq: 3 }) };
const transactionSteps = [
  step('begin', {}, 3),
  step('commit', { pick: fc.nat(), fails: fc.constantFrom(false, false, true) }, 2),
  step('return', { pick: fc.nat() }, 2),
];

test('whatever order a store answers in, a call sees nothing uncommitted, and nothing older than a finished change', async () => {
  const run = async (script, options, isSlow, hasSignal, pass) => {
    const [waiting, open, ending, pending, controllers, wrong] = [[], [], [], [], [], []];
    // An operation takes effect at one step, and its answer arrives at another.
    const delay = () => new Promise((resolve) => waiting.push(resolve));
    const slowly = (work) =>
      delay()
        .then(work)
        .then((result) => delay().then(() => result));
    const db = database();
    const read = (id) => {
      const { written, snapshot, isOver = true } = connection.getStore() ?? {};
      return isOver ? db.rows[id] : (written.get(id) ?? snapshot[id]);
    };
    const real = service(isSlow ? mapCaches(slowly, quiet) : memoryCaches(quiet), options, read);

    const advance = (pick, fails) => {
      const index = pick % (waiting.length + real.loads.length);
      if (index < waiting.length) return waiting.splice(index, 1)[0]();
      for (const load of real.loads.splice(index - waiting.length, 1)) load[fails ? 'reject' : 'resolve']();
    };
    const call = ({ kind, id, ids = [id] }, own) => {
      const [floor, written] = [[...(own ?? db).floor], new Map(own?.written)];
      const check = (found) => {
        for (const each of ids) {
          const row = found.get(each);
          const isKnown = db.committed.has(row) || own?.all.has(row);
          const missesOwn = written.has(each) && !own.isOver && !(own.all.has(row) && row >= written.get(each));
          if (!isKnown || row < floor[each] || missesOwn) wrong.push({ each, row });
        }
      };
      controllers.push(new AbortController());
      return real[kind](ids, hasSignal ? controllers.at(-1).signal : undefined).then(check, () => {});
    };
    const change = (step, own) => {
      const written = new Map(affected(step).map((id) => [id, ++db.writes]));
      if (own) written.forEach((row, id) => (own.written.set(id, row), own.all.add(row)));
      else db.commit(written);
      return real[step.kind](step.id, written.get(step.id)).then(() => own || db.done(written));
    };
    const begin = () => {
      const own = {
        snapshot: [...db.rows],
        floor: [...db.floor],
        written: new Map(),
        all: new Set(),
        isOver: false,
        end: gate(),
      };
      const work = () => connection.run(own, () => ((own.enter = AsyncResource.bind((step) => step())), own.end));
      open.push(own);
      return cacheTransaction(work).then(
        () => db.done(own.written),
        () => {},
      );
    };
    // The database commits at one step, and the advisor returns at another.
    const commit = (own, fails) => {
      own.isOver = true;
      if (!fails) own.all.forEach((row) => db.committed.add(row));
      if (!fails) db.commit(own.written);
      ending.push(own.end[fails ? 'reject' : 'resolve']);
    };

    for (const step of script) {
      const { kind, pick } = step;
      if (kind === 'tick') await pass(step.by);
      else if (kind === 'finish') for (let i = 0; i < (isSlow ? 3 : 1); i++) advance(pick >> i, step.fails);
      else if (kind === 'abort') take(controllers.slice(-4), pick)[0]?.abort();
      else if (kind === 'begin') pending.push(begin());
      else if (kind === 'commit') take(open, pick).forEach((own) => commit(own, step.fails));
      else if (kind === 'return') take(ending, pick)[0]?.();
      else {
        const own = step.within === null ? undefined : open[step.within % open.length];
        const act = () => (kind === 'call' || kind === 'batch' ? call : change)(step, own);
        pending.push(own ? own.enter(act) : act());
      }
      await settle();
    }
    const drain = async () => {
      for (await settle(); waiting.length + real.loads.length > 0; await settle()) advance(0, false);
    };
    for (const own of open) commit(own, false);
    for (const end of ending) end();
    await drain();
    pending.push(call({ kind: 'batch', ids: IDS }));
    await drain();
    await Promise.all(pending);
    assert.equal(wrong, []);
  };
  const property = fc.asyncProperty(
    scripts(inTransaction, ...transactionSteps),
    staleOptions,
    fc.boolean(),
    fc.boolean(),
    (...args) => withTimers((pass) => run(...args, pass)),
  );
  await fc.assert(property, seeded(1200));
});

test.run();
