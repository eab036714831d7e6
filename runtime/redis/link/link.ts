import type { LRUCache } from 'lru-cache';
import { randomBytes } from 'node:crypto';
import { recent } from '../recent.js';
import { PROBE } from '../scripts.js';
import type { Clock } from './clock.js';
import { Redirected, Unavailable } from './errors.js';
import { Faults } from './faults.js';
import type { Master } from './master.js';
import type { Server } from './server.js';
import { Topology } from './topology.js';

const MOST_REDIRECTS = 5;
/** How many changes are made again when their master is replaced, from how long before it last answered. */
const REPEATED = { count: 10_000, age: 30_000 };

export interface LinkEvents {
  message(text: string): void;
  /** Commands can be sent that could not be before. */
  ready(): void;
  /** Messages have been missed until now, or will be from now on. */
  gap(): void;
  fault(error: Error): void;
}

/** A change that a master has acknowledged, but that its replica may never have got. */
interface Change {
  readonly master: Master | undefined;
  readonly at: number;
  readonly again: () => string[];
}

/** The way to Redis: it takes each command to the master that has its key. */
export class Link {
  /** Names this manager among those that share the caches. */
  readonly id = randomBytes(9).toString('base64url');
  readonly channel: string;
  /** The first release does not listen to it, so the count of its listeners shows whether any of its processes runs. */
  readonly rollChannel: string;
  readonly timeout: number;
  readonly isCluster: boolean;
  /** Until this time, as `Date.now()` counts, copies in memory may be used. */
  trustedUntil = 0;
  /** Settles when the first attempt to connect ends or takes too long. Absent from then on. */
  starting: Promise<void> | undefined;
  /** Changes with each `ready`. */
  generation = 0;
  isClosed = false;
  readonly #events: LinkEvents;
  readonly #topology: Topology;
  readonly #changes: LRUCache<string, Change> | undefined;
  readonly #owed = new Map<string, Change>();
  #tokens = 0;

  constructor(server: Server, channel: string, timeout: number, events: LinkEvents) {
    this.channel = channel;
    this.rollChannel = `${channel}:roll`;
    this.timeout = timeout;
    this.isCluster = server.kind === 'cluster';
    this.#events = events;
    this.#changes = server.kind === 'single' ? undefined : recent(REPEATED.count, 0);
    const faults = new Faults(server.redact, events.fault);
    const label = (master: Master): string => `Redis at ${master.endpoint.address}`;
    const own = `${channel}:${this.id}`;
    const gap = (): void => (this.#trust(), events.gap());
    this.#topology = new Topology(
      server,
      {
        timeout,
        isCluster: this.isCluster,
        channels: [channel, own, this.rollChannel],
        token: () => this.token(),
        probe: (master) => {
          const key = this.#topology.keyOn(master, own);
          return key === undefined ? ['TIME'] : ['EVAL', PROBE, '1', key];
        },
        message: events.message,
        beat: () => this.#trust(),
        up: () => (gap(), this.#ready()),
        gap,
        caughtUp: (master) => (this.#ready(), faults.slow(label(master), timeout)),
        refused: (master, reason) => faults.refused(label(master), reason),
        fault: (master, error, isNew) => {
          const othersAway = this.#topology.masters.some((other) => other !== master && !other.isUp);
          if (isNew) faults.outage(label(master), error, this.isCluster, othersAway);
          this.#topology.doubt();
        },
      },
      {
        moved: () => this.#ready(),
        replaced: (master) => this.#owe(master),
        lost: (source, error) => faults.outage(source, error),
      },
    );
    this.starting = this.#topology.start().then(() => (this.starting = undefined));
  }

  /** Text that no other process, and no other call, is given. */
  token(): string {
    return `${this.id}.${(this.#tokens++).toString(36)}`;
  }

  /** The masters that have slots, and whether every slot has one. */
  get masters(): { readonly list: readonly Master[]; readonly isWhole: boolean } {
    return { list: this.#topology.masters, isWhole: this.#topology.isWhole };
  }

  /** The clock of the master that has a key, if that one takes commands. */
  clockOf(name: string): Clock | undefined {
    const master = this.#topology.ownerOf(name);
    return master?.takesCommands ? master.clock : undefined;
  }

  /** A time on the clock of the master that has a key, as `Date.now()` counts. */
  localTime(name: string, time: number): number {
    return this.#topology.ownerOf(name)?.clock.local(time) ?? 0;
  }

  /**
   * Rejects with `Unavailable` or `Refused`; by then the fault has been reported. A command that is redirected is
   * overtaken by later ones, so one that must keep its place is refused instead.
   */
  send(name: string, command: string[], bytes?: number, keepsPlace = false): Promise<unknown> {
    const master = this.#topology.ownerOf(name);
    if (!master) return Promise.reject(new Unavailable());
    const reply = master.send(command, bytes);
    if (!this.isCluster) return reply;
    const follow = async (from: Master, error: unknown, count: number): Promise<unknown> => {
      if (!(error instanceof Redirected)) throw error;
      const to = this.#topology.follow(error, from);
      if (keepsPlace || count === MOST_REDIRECTS) throw error;
      if (!to.isUp) await to.started();
      if (!error.isLasting) to.send(['ASKING']).catch(() => {});
      return to.send(command, bytes).catch((next: unknown) => follow(to, next, count + 1));
    };
    return reply.catch((error: unknown) => follow(master, error, 0));
  }

  /** Notes a change that has been made, with a command that makes sure of it after a failover. */
  changed(name: string, again: () => string[]): void {
    this.#changes?.set(name, { master: this.#topology.ownerOf(name), at: Date.now(), again });
  }

  /** Whether all the messages that the masters which are up have published before now have arrived. */
  async sync(): Promise<boolean> {
    const up = this.#topology.masters.filter((master) => master.isUp);
    const results = await Promise.allSettled(up.map((master) => master.sync()));
    return up.length > 0 && results.every(({ status }) => status === 'fulfilled');
  }

  /** A cluster may have a master that no command has led to yet. */
  async findAllMasters(): Promise<void> {
    const known = this.#topology.masters;
    await this.#topology.locate();
    await Promise.all(this.#topology.masters.map((master) => known.includes(master) || master.started()));
  }

  /** Tries now to reach the masters that are away. */
  reconnect(): Promise<unknown> {
    return this.#topology.reconnect();
  }

  close(): void {
    this.isClosed = true;
    this.#topology.close();
  }

  /** The copies from a master that is away have been dropped, so only the others count. */
  #trust(): void {
    const times = this.#topology.masters.flatMap((master) => (master.isUp ? master.trustedUntil : []));
    this.trustedUntil = times.length === 0 ? 0 : Math.min(...times);
  }

  #owe(master: Master): void {
    this.#changes?.forEach((change, name) => {
      if (change.master === master && change.at > master.trustedUntil - REPEATED.age) this.#owed.set(name, change);
    });
  }

  /** What is owed goes first, so no read overtakes it. */
  #ready(): void {
    this.generation++;
    this.#trust();
    for (const [name, change] of this.#owed) {
      if (!this.clockOf(name)) continue;
      this.#owed.delete(name);
      this.send(name, change.again()).catch((error) => error instanceof Unavailable && this.#owed.set(name, change));
    }
    this.#events.ready();
  }
}
