import { randomBytes } from 'node:crypto';
import type { Connection, Send, Server } from './connection.js';
import { Watchdog } from './watchdog.js';

const HEARTBEAT = 1_000;
/** How long after a heartbeat was sent the copies in memory may be used. This is the staleness bound. */
const TRUST = 2_000;
const RETRY = { first: 50, longest: 1_000 };
/** A handshake takes several round trips, and no call waits for it. */
const LEAST_CONNECT_LIMIT = 3_000;

export interface LinkEvents {
  message(text: string): void;
  up(): void;
  /** From now on, messages are missed. */
  down(): void;
  fault(error: Error): void;
}

/**
 * The way to Redis, with a circuit breaker: it is up, or else it refuses commands at once while it reconnects. So no
 * command is ever queued, and a fault costs a call one time limit at most.
 */
export class Link {
  /** Names this manager among those that share the caches. */
  readonly id = randomBytes(9).toString('base64url');
  readonly channel: string;
  /** Until this time, as `Date.now()` counts, copies in memory may be used. */
  trustedUntil = 0;
  /** Settles when the first attempt to connect ends or takes too long. Absent from then on. */
  starting: Promise<void> | undefined;
  isUp = false;
  isClosed = false;
  readonly #server: Server;
  readonly #timeout: number;
  readonly #events: LinkEvents;
  readonly #watchdog: Watchdog;
  #connection: Connection | undefined;
  #timer: NodeJS.Timeout | undefined;
  #retry = RETRY.first;
  #echoes = new Map<string, () => void>();
  /** Recent upper bounds on how far the server's clock is ahead of `performance.now()`. */
  #offsets: number[] = [];
  #offset = 0;
  #isReported = false;

  constructor(server: Server, channel: string, timeout: number, events: LinkEvents) {
    this.channel = channel;
    this.#server = server;
    this.#timeout = timeout;
    this.#events = events;
    const silence = (): Error => new Error(`no answer within ${timeout}ms`);
    this.#watchdog = new Watchdog(timeout, () => {
      if (this.isUp) return this.#fail(this.#connection, silence());
      this.#report(silence());
      this.#watchdog.abort(silence());
    });
    const started = (): void => {
      this.starting = undefined;
    };
    this.starting = this.#watchdog.watch(this.#connect()).then(started, started);
  }

  get isCluster(): boolean {
    return this.#connection?.isCluster ?? false;
  }

  /** A time on the server's clock as `Date.now()` counts. It errs on the early side. */
  localTime(serverTime: number): number {
    return Date.now() + Math.floor(serverTime - this.#offset - performance.now());
  }

  /** Rejects if Redis is away or fails; by then the fault has been reported. */
  send(key: string, command: string[]): Promise<unknown> {
    const connection = this.#connection;
    return this.isUp ? this.#guard(connection!, connection!.send(key, command)) : Promise.reject(new Unavailable());
  }

  masters(): Send[] {
    const connection = this.#connection;
    if (!this.isUp) throw new Unavailable();
    return connection!.masters().map((send) => (command) => this.#guard(connection!, send(command)));
  }

  close(): void {
    this.isClosed = true;
    this.#drop();
  }

  #guard(connection: Connection, reply: Promise<unknown>): Promise<unknown> {
    return this.#watchdog.watch(reply, (error) => {
      // That is about one key. Any other refusal (out of memory, read-only, loading) is about the server.
      if (error instanceof Error && error.message.startsWith('WRONGTYPE')) return error;
      this.#fail(connection, error);
      return new Unavailable();
    });
  }

  /** Not async, so that settings which the client refuses fail the start. */
  #connect(): Promise<void> {
    const connection: Connection = this.#server.connection((error) => this.#fail(connection, error));
    return this.#open(connection);
  }

  async #open(connection: Connection): Promise<void> {
    const limit = Math.max(LEAST_CONNECT_LIMIT, this.#timeout * 2);
    this.#connection = connection;
    this.#timer = setTimeout(() => this.#fail(connection, new Error(`no connection within ${limit}ms`)), limit).unref();
    try {
      await connection.open([this.channel, this.#ownChannel], (message, channel) =>
        channel === this.channel ? this.#events.message(message) : this.#echoes.get(message)?.(),
      );
      // A server that answers but cannot be written to is no better than none.
      await connection.send(this.#ownChannel, ['EVAL', PROBE, '1', this.#ownChannel]);
      await this.#beat(connection);
    } catch (error) {
      this.#fail(connection, error);
    }
    if (this.#connection !== connection) return connection.destroy();
    clearTimeout(this.#timer);
    this.isUp = true;
    this.#events.up();
    this.#scheduleBeat(connection);
  }

  get #ownChannel(): string {
    return `${this.channel}:${this.id}`;
  }

  /** A message that comes back shows that all which were published before it have arrived too. */
  async #beat(connection: Connection): Promise<void> {
    const sent = Date.now();
    const offsets = connection.masters().map(async (send, index) => {
      const echo = new Promise<void>((resolve) => this.#echoes.set(String(index), resolve));
      const asked = performance.now();
      const [time] = await Promise.all([send(['TIME']), send(['PUBLISH', this.#ownChannel, String(index)]), echo]);
      const [seconds, microseconds] = time as [string, string];
      return Number(seconds) * 1e3 + Number(microseconds) / 1e3 - asked;
    });
    const offset = Math.max(...(await Promise.all(offsets)));
    if (this.#connection !== connection) return;
    this.#offsets = [...this.#offsets.slice(-4), offset];
    this.#offset = Math.min(...this.#offsets);
    this.trustedUntil = sent + TRUST;
  }

  #scheduleBeat(connection: Connection): void {
    const next = (): void => {
      if (this.#connection !== connection) return;
      this.#retry = RETRY.first;
      this.#isReported = false;
      this.#scheduleBeat(connection);
    };
    this.#timer = setTimeout(() => this.#guard(connection, this.#beat(connection)).then(next, () => {}), HEARTBEAT);
    this.#timer.unref();
  }

  #fail(connection: Connection | undefined, error: unknown): void {
    if (!connection || this.#connection !== connection) return;
    this.#drop();
    this.#report(error);
    if (this.isClosed) return;
    // The jitter keeps a fleet from coming back all at once.
    this.#timer = setTimeout(() => void this.#connect(), this.#retry * (0.5 + Math.random() / 2)).unref();
    this.#retry = Math.min(this.#retry * 2, RETRY.longest);
  }

  #drop(): void {
    const connection = this.#connection;
    this.#connection = undefined;
    this.isUp = false;
    this.trustedUntil = 0;
    this.#offsets = [];
    this.#echoes = new Map();
    clearTimeout(this.#timer);
    this.#watchdog.abort(new Unavailable());
    connection?.destroy();
    this.#events.down();
  }

  /** Once for each outage. It is over when a new connection has lasted for a heartbeat. */
  #report(error: unknown): void {
    if (this.#isReported) return;
    this.#isReported = true;
    const { message, code } = (error ?? {}) as { message?: string; code?: string };
    const reason = this.#server.redact(message || code || String(error));
    this.#events.fault(
      new Error(
        `${this.#server.label} is unavailable: ${reason}. Calls go on uncached until it is back, and evictions are sent then.`,
      ),
    );
  }
}

const PROBE = "redis.call('SET', KEYS[1], '', 'PX', 1000) redis.call('DEL', KEYS[1])";

/** Redis is away. Nothing more needs to be reported. */
export class Unavailable extends Error {
  constructor() {
    super('Redis is unavailable');
  }
}
