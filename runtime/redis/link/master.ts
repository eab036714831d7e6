import { ErrorReply } from '@redis/client';
import { rethrow } from '../../cache/awaitable.js';
import { Clock } from './clock.js';
import { Connection } from './connection.js';
import { Redirected, Refused, Unavailable } from './errors.js';
import type { Endpoint } from './server.js';
import { connectLimit, Silence, Watchdog } from './watchdog.js';

const HEARTBEAT = 1_000;
/** How long after a heartbeat was sent the copies in memory may be used. This is the staleness bound. */
const TRUST = 2_000;
const RETRY = { first: 50, longest: 1_000 };

/** These refusals are about the server. Any other is about one command. */
const OUTAGE =
  /^(?:ERR .* -)?(?:READONLY|LOADING|MASTERDOWN|CLUSTERDOWN|BUSY|MISCONF|NOREPLICAS|NOAUTH)\b|cluster is down/;
const REDIRECT = /^(MOVED|ASK) (\d+) (.*):(\d+)$/;

/** What the masters of one link share. */
export interface MasterSettings {
  readonly timeout: number;
  readonly isCluster: boolean;
  /** The first has the invalidations, and the second this manager's own echoes. */
  readonly channels: readonly [string, string, ...string[]];
  /** Text that is never given twice. */
  token(): string;
  /** A command that fails unless the server can be used. */
  probe(master: Master): string[];
  message(text: string): void;
  /** `trustedUntil` has changed. */
  beat(): void;
  up(): void;
  /** Messages are missed from now on, or have been until now. */
  gap(): void;
  /** It takes commands again, after it was slow. */
  caughtUp(master: Master): void;
  /** `isNew` is set once for each outage. It is over when a new connection has lasted for a heartbeat. */
  fault(master: Master, error: unknown, isNew: boolean): void;
  refused(master: Master, reason: string): void;
}

interface Sockets {
  readonly commands: Connection;
  readonly subscriber: Connection;
  isSubscribed: boolean;
}

/** A connection that is being made. */
interface Attempt {
  readonly limit: Silence;
  /** Runs while calls wait for it. */
  patience?: Silence;
  started?: Promise<void>;
  readonly ended: Promise<void>;
  readonly end: () => void;
}

/**
 * The way to one master, with a circuit breaker: it is up, or else it refuses commands at once while it reconnects.
 * So no command is ever queued, and a fault costs a call one time limit at most.
 */
export class Master {
  readonly endpoint: Endpoint;
  readonly clock = new Clock();
  /** Until this time, as `Date.now()` counts, all its messages are known to arrive in time. */
  trustedUntil = 0;
  isUp = false;
  readonly #settings: MasterSettings;
  readonly #answers: Watchdog;
  readonly #echoes: Watchdog;
  readonly #awaited = new Map<string, () => void>();
  #sockets: Sockets | undefined;
  #attempt: Attempt | undefined;
  #timer: NodeJS.Timeout | undefined;
  #retry = RETRY.first;
  #isReported = false;
  #isClosed = false;
  #recover: (error: unknown) => unknown = () => new Unavailable();

  /** Throws for settings that the client refuses. */
  constructor(endpoint: Endpoint, settings: MasterSettings) {
    this.endpoint = endpoint;
    this.#settings = settings;
    const silent = (error: Error): void => this.#fail(this.#sockets, error);
    this.#answers = new Watchdog(settings.timeout, { silent, caughtUp: () => settings.caughtUp(this) });
    this.#echoes = new Watchdog(settings.timeout, { silent });
    this.#connect();
  }

  get takesCommands(): boolean {
    return this.isUp && !this.#answers.isSlow;
  }

  /** Settles when the attempt under way ends, or has been silent for as long as a call may wait. */
  started(): Promise<void> {
    const attempt = this.#attempt;
    if (!attempt) return Promise.resolve();
    return (attempt.started ??= new Promise((resolve) => {
      void attempt.ended.then(resolve);
      attempt.patience = new Silence(this.#settings.timeout, (error) => (this.#report(error), resolve()));
      attempt.patience.timer.ref();
    }));
  }

  /** Waits for the attempt under way, or for one made now, however long it may take. */
  async reconnect(): Promise<void> {
    if (this.#answers.isSlow) await this.#answers.drained();
    if (!this.#sockets && !this.#isClosed) this.#connect();
    this.#attempt?.limit.timer.ref();
    await this.#attempt?.ended;
  }

  /** Rejects with `Unavailable` or `Refused`; by then the fault has been reported. */
  send(command: string[], bytes?: number): Promise<unknown> {
    if (!this.takesCommands) return Promise.reject(new Unavailable());
    return this.#answers.watch(this.#sockets!.commands.client.sendCommand(command), this.#recover, bytes);
  }

  /** A message that comes back shows that all which were published before it have arrived too. */
  async sync(): Promise<void> {
    if (!this.#sockets?.isSubscribed) throw new Unavailable();
    const { echo, publish, forget } = this.#echo();
    try {
      await this.send(publish);
      await this.#echoes.watch(echo, this.#recover);
    } finally {
      forget();
    }
  }

  close(): void {
    this.#isClosed = true;
    this.#drop();
  }

  #echo(): { echo: Promise<void>; publish: string[]; forget: () => unknown } {
    const token = this.#settings.token();
    return {
      echo: new Promise((resolve) => this.#awaited.set(token, resolve)),
      publish: ['PUBLISH', this.#settings.channels[1], token],
      forget: () => this.#awaited.delete(token),
    };
  }

  #connect(): void {
    const open = (watchdog: Watchdog): Connection => {
      const heard = (): void => {
        watchdog.heard();
        this.#attempt?.limit.heard();
        this.#attempt?.patience?.heard();
      };
      return new Connection(this.endpoint, heard, (error) => this.#fail(sockets, error));
    };
    const sockets: Sockets = { commands: open(this.#answers), subscriber: open(this.#echoes), isSubscribed: false };
    this.#sockets = sockets;
    const limit = connectLimit(this.#settings.timeout);
    let end!: () => void;
    const ended = new Promise<void>((resolve) => (end = resolve));
    clearTimeout(this.#timer);
    this.#attempt = { limit: new Silence(limit, (error) => this.#fail(sockets, error)), ended, end };
    this.#recover = (error) => this.#judge(sockets, error);
    this.#shakeHands(sockets).then(
      () => {
        if (this.#sockets !== sockets) return;
        this.isUp = true;
        this.#endAttempt();
        this.#settings.up();
        this.#scheduleBeat(sockets);
      },
      (error: unknown) => this.#fail(sockets, error),
    );
  }

  async #shakeHands(sockets: Sockets): Promise<void> {
    const { probe, isCluster } = this.#settings;
    const { client } = sockets.commands;
    const subscribed = sockets.subscriber.client.connect().then(() => this.#subscribe(sockets));
    await Promise.all([client.connect(), subscribed]);
    const { echo, publish, forget } = this.#echo();
    const send = (command: string[]): Promise<unknown> => client.sendCommand(command);
    // A slot that has moved says nothing against the server.
    const probed = send(probe(this)).catch(
      (error: Error) => (isCluster && REDIRECT.test(error.message)) || rethrow(error),
    );
    await Promise.all([probed, this.#beat(send, sockets.isSubscribed && Promise.all([send(publish), echo]))]);
    forget();
  }

  /** Redis 8 takes no subscription while it is full. Reads and evictions can do without one, but copies cannot. */
  async #subscribe(sockets: Sockets): Promise<void> {
    const { channels, message } = this.#settings;
    const listener = (text: string, channel: string): void =>
      channel === channels[0] ? message(text) : this.#awaited.get(text)?.();
    try {
      await sockets.subscriber.client.subscribe([...channels], listener);
    } catch (error) {
      if (error instanceof ErrorReply && error.message.startsWith('OOM'))
        return this.#settings.refused(this, error.message);
      throw error;
    }
    sockets.isSubscribed = true;
    if (this.isUp) this.#settings.gap();
  }

  async #beat(send: (command: string[]) => Promise<unknown>, echo: Promise<unknown> | false): Promise<void> {
    const [sent, asked] = [Date.now(), performance.now()];
    await Promise.all([send(['TIME']).then((time) => this.clock.add(time as [string, string], asked)), echo]);
    this.trustedUntil = echo ? sent + TRUST : 0;
  }

  #scheduleBeat(sockets: Sockets): void {
    const beat = async (): Promise<void> => {
      try {
        if (!sockets.isSubscribed) await this.#echoes.watch(this.#subscribe(sockets), this.#recover);
        await this.#beat((command) => this.send(command), sockets.isSubscribed && this.sync());
        if (this.#sockets !== sockets) return;
        this.#retry = RETRY.first;
        this.#isReported = false;
        this.#settings.beat();
      } catch (error) {
        if (error instanceof Refused) this.#fail(sockets, error);
      }
      if (this.#sockets === sockets) this.#scheduleBeat(sockets);
    };
    this.#timer = setTimeout(beat, HEARTBEAT).unref();
  }

  #judge(sockets: Sockets, error: unknown): Error {
    if (error instanceof ErrorReply && !OUTAGE.test(error.message)) {
      // That is about the value of one key, and its reader says which.
      if (error.message.startsWith('WRONGTYPE')) return error;
      const redirect = REDIRECT.exec(error.message);
      if (redirect && this.#settings.isCluster) return new Redirected(redirect);
      if (!redirect) return (this.#settings.refused(this, error.message), new Refused(error.message));
    }
    this.#fail(sockets, error);
    return new Unavailable();
  }

  #fail(sockets: Sockets | undefined, error: unknown): void {
    if (!sockets || this.#sockets !== sockets) return;
    this.#drop();
    // The jitter keeps a fleet from coming back all at once.
    this.#timer = setTimeout(() => this.#connect(), this.#retry * (0.5 + Math.random() / 2)).unref();
    this.#retry = Math.min(this.#retry * 2, RETRY.longest);
    this.#report(error);
  }

  #drop(): void {
    const sockets = this.#sockets;
    const wasUp = this.isUp;
    this.#sockets = undefined;
    this.isUp = false;
    this.#awaited.clear();
    clearTimeout(this.#timer);
    this.#endAttempt();
    this.#answers.abort();
    this.#echoes.abort();
    sockets?.commands.destroy();
    sockets?.subscriber.destroy();
    if (wasUp) this.#settings.gap();
  }

  #endAttempt(): void {
    this.#attempt?.limit.stop();
    this.#attempt?.patience?.stop();
    this.#attempt?.end();
    this.#attempt = undefined;
  }

  #report(error: unknown): void {
    const isNew = !this.#isReported;
    this.#isReported = true;
    this.#settings.fault(this, error, isNew);
  }
}
