import { after, all, attempt, gather, isPromise, rethrow, type Awaitable } from '../awaitable.js';
import type { Key } from '../keys/keys.js';
import type { CacheEntry } from '../manager.js';
import type { Operation } from '../methods/operation.js';
import { BatchShape } from './batch-shape.js';
import { Flight } from './flight.js';
import { Load } from './load.js';
import { shares, type Invoke, type Joinable, type Loader } from './loader.js';
import { countLookUp, handOut, lookUp, type Found, type Read } from './look-up.js';

/** The pause between two questions about members that another process is loading, in milliseconds. */
const POLL = { first: 5, longest: 100 };

/** One key of a call's list. Its `read` has no slots where no cache applies to it. */
interface Member {
  readonly read: Read;
  /** The first answer stands, where a late load and its replacement both give one. */
  outcome: Load['outcome'];
}

/** What the members of one call have in common. */
interface Call {
  readonly bean: object;
  /** The arguments after the list. */
  readonly rest: unknown[];
  readonly signals: readonly AbortSignal[];
  readonly invoke: Invoke;
  /** An entry came from a method that only sometimes returns a promise, and did. */
  promised: boolean;
}

/** Answers the calls of a method with `each`, member by member, with one run of the method for all that are missing. */
export class Batch {
  readonly #loader: Loader;
  readonly #readers: readonly Operation[];
  readonly #shape: BatchShape;

  constructor(loader: Loader, readers: readonly Operation[]) {
    if (readers.some(({ options }) => !options.each)) {
      throw new TypeError(`${loader.method.label} is a batch, so every @Cacheable on it needs each.`);
    }
    this.#loader = loader;
    this.#readers = readers;
    this.#shape = new BatchShape(loader.method.label, readers[0]!);
  }

  /** Makes the keys now, and gives the function that answers the call. */
  prepare({ bean, args, transaction }: Read, invoke: Invoke, isUncached: boolean): () => unknown {
    const readers = isUncached ? [] : this.#readers;
    const rest = args.slice(1);
    const members = new Map<Key, Member>();
    const asked = this.#readers[0]!.membersOf(args).map((own) => {
      const identity = this.#shape.identity(own[0]);
      if (!members.has(identity)) {
        const slots = readers.flatMap((reader) => (reader.applies(bean, own) ? reader.slots(bean, own) : []));
        members.set(identity, { read: { bean, args: own, slots, transaction }, outcome: undefined });
      }
      return members.get(identity)!;
    });
    const signals = this.#loader.signalsOf(args);
    const call = { bean, rest, signals, invoke, promised: false };
    const collect = (): unknown => {
      const result = this.#shape.join(
        asked.map(({ read, outcome }) => [read.args[0], handOut(read.slots, outcome!.value)]),
      );
      return call.promised ? Promise.resolve(result) : result;
    };
    return () => after(this.#answer(call, [...members.values()], 0), collect);
  }

  /** `round` counts the loads that these members have waited for in vain. */
  #answer(call: Call, members: readonly Member[], round: number): Awaitable<unknown> {
    const own: Member[] = [];
    const awaited = new Map<Flight, Map<Member, Joinable>>();
    for (const member of members) {
      const { read } = member;
      const load =
        read.slots.length > 0 && (this.#loader.joinable(read, false) ?? (round === 0 && this.#loader.neighbour(read)));
      if (!load) own.push(member);
      else awaited.set(load.flight, (awaited.get(load.flight) ?? new Map()).set(member, load));
    }
    const waits = [...awaited].map(([flight, loads]) => this.#wait(call, flight, loads, round));
    if (waits.length === 0) return this.#lookUp(call, own, round);
    return Promise.all([...waits, (async () => this.#lookUp(call, own, round))()]);
  }

  #wait(call: Call, flight: Flight, loads: ReadonlyMap<Member, Joinable>, round: number): Promise<unknown> {
    const retry = (): unknown => this.#answer(call, [...loads.keys()], round + 1);
    if (flight.loader !== this.#loader) {
      for (const { read } of loads.keys()) countLookUp(read.slots, { misses: read.slots.length });
      return flight.outwait(call.signals).then(retry);
    }
    if (round === 0) for (const load of loads.values()) load.countCall();
    const take = (error?: unknown): void => {
      // The flight may have failed for other members only.
      for (const [member, { outcome }] of loads) member.outcome ??= outcome ?? rethrow(error);
    };
    return flight.share({ signals: call.signals, isSuspect: false, round, take, recover: take, retry });
  }

  #lookUp(call: Call, members: readonly Member[], round: number): Awaitable<unknown> {
    const stale: Read[] = [];
    const serve = (member: Member, { hit, stale: isStale }: Found): void => {
      member.outcome ??= { value: this.#valueOf(call, hit!) };
      if (isStale) stale.push(member.read);
    };
    const refresh = (): void => {
      if (stale.length > 0) this.#loader.refresh(stale, (flight) => this.#claim({ ...call }, flight, flight.loads));
    };
    const unknown = members.flatMap((member) => {
      const found = lookUp(member.read);
      if (isPromise(found) || !found.hit) return { member, found };
      if (round === 0) countLookUp(member.read.slots, found);
      serve(member, found);
      return [];
    });
    if (unknown.length === 0) return refresh();

    const flight = new Flight(this.#loader, round, false);
    const loads = unknown.map(({ member }) => new Load(member.read, flight));
    if (round === 0) for (const load of loads) load.countCall();
    const load = (found: readonly Found[]): unknown => {
      loads.forEach((each, i) => {
        each.found(found[i]);
        if (!found[i]!.hit) return;
        serve(unknown[i]!.member, found[i]!);
        settle(each, found[i]!.hit!.value);
      });
      refresh();
      return this.#claim(
        call,
        flight,
        loads.filter(({ outcome }) => !outcome),
      );
    };
    return after(
      flight.start(call.signals, () => after(gather(unknown.map(({ found }) => found)), load)),
      () => unknown.forEach(({ member }, i) => (member.outcome ??= loads[i]!.outcome)),
    );
  }

  #claim(call: Call, flight: Flight, loads: readonly Load[]): Awaitable<unknown> {
    return loads.some((load) => load.needsLease)
      ? this.#takeTurns(call, flight, loads)
      : this.#run(call, flight, loads);
  }

  /** Loads the members that no other process is loading, then asks about the rest. It holds no lease while it waits. */
  async #takeTurns(call: Call, flight: Flight, loads: readonly Load[]): Promise<void> {
    const { method, timeout } = this.#loader;
    const until = Date.now() + timeout;
    for (let [left, pause] = [loads, POLL.first]; ; pause = Math.min(pause * 2, POLL.longest)) {
      const isPatient = Date.now() < until;
      const claim = (load: Load): ReturnType<Load['claim']> =>
        load.claim({
          sharedAs: isPatient && shares(load.read) ? method.label : undefined,
          patience: timeout,
          atOnce: true,
        });
      const outcomes = await flight.untimed(Promise.all(left.map(claim)));
      outcomes.forEach((entry, i) => typeof entry === 'object' && settle(left[i]!, entry.value));
      await this.#run(
        call,
        flight,
        left.filter((_, i) => outcomes[i] === undefined),
      );
      left = left.filter((_, i) => outcomes[i] === 'busy');
      if (left.length === 0) return;
      await flight.untimed(new Promise((resolve) => setTimeout(resolve, pause)));
    }
  }

  /** Runs the method for some members, and stores each that it gives. */
  #run(call: Call, flight: Flight, loads: readonly Load[]): Awaitable<unknown> {
    if (loads.length === 0) return undefined;
    const { method, pauses } = this.#loader;
    const cached = loads.find(({ read }) => read.slots.length > 0);
    let promised: boolean | undefined;
    const run = (): unknown => {
      const keys = loads.map(({ read }) => read.args[0]);
      const result = this.#loader.enter(flight, call.invoke, [[...keys], ...call.rest]);
      if (isPromise(result) && method.timing !== 'async') promised = true;
      return after(result, (given) => this.#shape.split(call.bean, given, keys));
    };
    const recover = (error: unknown): undefined => {
      if (flight.isLive) cached?.count('errors');
      const entries = loads.map(({ fallback }) => fallback ?? rethrow(error));
      cached!.read.slots[0]!.cache.report(`${method.label} failed, so stale entries were returned`, error);
      loads.forEach((load, i) => settle(load, this.#valueOf(call, entries[i]!)));
    };
    const keep = (load: Load, value: unknown): unknown => {
      if (load.read.slots.length > 0) pauses.succeeded(load.read.slots[0]!.key);
      const stored = value !== undefined ? load.store(value, promised) : flight.isBackground && load.dropStale();
      return after(stored, () => settle(load, value));
    };
    if (!flight.isAborted) cached?.count('loads');
    return after(
      attempt(run as () => Awaitable<unknown[] | undefined>, recover),
      (values) => values && all(loads.map((load, i) => keep(load, values[i]))),
    );
  }

  #valueOf(call: Call, entry: CacheEntry): unknown {
    if (entry.promised && this.#loader.method.timing !== 'sync') call.promised = true;
    return entry.value;
  }
}

/** Ends a member's load ahead of its flight, so that its lease is free and later calls look for themselves. */
function settle(load: Load, value: unknown): void {
  load.outcome = { value };
  load.end();
}
