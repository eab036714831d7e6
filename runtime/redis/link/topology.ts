import { Directory } from './directory.js';
import { Unavailable, type Redirected } from './errors.js';
import { Master, type MasterSettings } from './master.js';
import type { Endpoint, Range, Server } from './server.js';
import { slotOf, SLOTS } from './slots.js';
import { Silence } from './watchdog.js';

/** How often the masters are looked up. A healthy cluster redirects, so it is seldom asked. */
const POLL = { usual: 1_000, healthyCluster: 10_000 };

export interface TopologyEvents {
  /** Some keys have another master now. */
  moved(): void;
  /** A master has no slots any more. It comes before `moved`. */
  replaced(master: Master): void;
  /** No master can be found. Once. */
  lost(label: string, error: unknown): void;
}

/** Which master has which keys. It follows failovers and moved slots, and keeps a connection to each master. */
export class Topology {
  /** Those that have slots, or are being given one. */
  masters: readonly Master[] = [];
  /** Every slot has a master. */
  isWhole = false;
  readonly #server: Server;
  readonly #settings: MasterSettings;
  readonly #events: TopologyEvents;
  readonly #directory: Directory | undefined;
  readonly #connected = new Map<string, Master>();
  #slots: (Master | undefined)[] = [];
  #lookUp: Promise<void> | undefined;
  #timer: NodeJS.Timeout | undefined;
  #patience: Silence | undefined;
  #isLost = false;
  #isClosed = false;

  constructor(server: Server, settings: MasterSettings, events: TopologyEvents) {
    this.#server = server;
    this.#settings = settings;
    this.#events = events;
    if (server.kind === 'single') [this.masters, this.isWhole] = [[this.#connect(server.master)], true];
    else this.#directory = new Directory(server.source, settings.timeout, () => this.#patience?.heard());
  }

  /** Settles when each master is up, has failed, or has been silent for as long as a call may wait. */
  async start(): Promise<void> {
    if (this.#directory) {
      await new Promise<void>((resolve) => {
        this.#patience = new Silence(this.#settings.timeout, (error) => (this.#lost(error), resolve()));
        this.#patience.timer.ref();
        void this.#refresh().then(resolve);
      });
      this.#patience?.stop();
    }
    await Promise.all(this.masters.map((master) => master.started()));
  }

  ownerOf(name: string): Master | undefined {
    return this.#settings.isCluster ? this.#slots[slotOf(name)] : this.masters[0];
  }

  /** A key that begins with `name`, and is on this master if one is soon found. */
  keyOn(master: Master, name: string): string | undefined {
    if (!this.#settings.isCluster) return name;
    // A prefix with a hash tag puts all its keys in one slot.
    const tries = /\{.+\}/.test(name) ? 1 : 1_000;
    for (let i = 0; i < tries; i++) if (this.ownerOf(`${name}:${i}`) === master) return `${name}:${i}`;
    return undefined;
  }

  /** The master that a redirection names. */
  follow({ isLasting, slot, host, port }: Redirected, from: Master): Master {
    if (this.#server.kind !== 'cluster' || this.#isClosed) throw new Unavailable();
    const master = this.#connect(this.#server.node(host, port, from.endpoint));
    if (!this.masters.includes(master)) this.masters = [...this.masters, master];
    if (isLasting && this.#slots[slot] !== master) {
      this.#slots[slot] = master;
      this.#events.moved();
      this.doubt();
    }
    return master;
  }

  /** Looks the masters up now, since one may have been replaced. */
  doubt(): void {
    void this.#refresh();
  }

  /** The same for a caller that waits, and so keeps the process alive. */
  async locate(): Promise<void> {
    const alive = setInterval(() => {}, POLL.usual);
    await this.#refresh();
    clearInterval(alive);
  }

  async reconnect(): Promise<void> {
    await this.locate();
    await Promise.all(this.masters.map((master) => master.reconnect()));
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    this.#directory?.close();
    for (const master of this.#connected.values()) master.close();
  }

  get #isHealthy(): boolean {
    return this.isWhole && this.masters.every((master) => master.isUp);
  }

  #connect(endpoint: Endpoint): Master {
    const master = this.#connected.get(endpoint.address) ?? new Master(endpoint, this.#settings);
    this.#connected.set(endpoint.address, master);
    return master;
  }

  #refresh(): Promise<void> {
    const directory = this.#directory;
    if (!directory || this.#isClosed) return Promise.resolve();
    const look = async (): Promise<void> => {
      clearTimeout(this.#timer);
      const { isCluster } = this.#settings;
      const spares = isCluster ? this.masters.filter((master) => master.isUp).map(({ endpoint }) => endpoint) : [];
      try {
        const ranges = await directory.ask(spares, !this.#isHealthy);
        if (!this.#isClosed) this.#arrange(ranges);
      } catch (error) {
        this.#lost(error);
      }
      this.#lookUp = undefined;
      if (this.#isClosed) return;
      const pause = isCluster && this.#isHealthy ? POLL.healthyCluster : POLL.usual;
      this.#timer = setTimeout(() => this.doubt(), pause).unref();
    };
    return (this.#lookUp ??= look());
  }

  #arrange(ranges: readonly Range[]): void {
    const before = this.#slots;
    const slots = Array<Master | undefined>(this.#settings.isCluster ? SLOTS : 1).fill(undefined);
    for (const { first, last, master } of ranges) slots.fill(this.#connect(master), first, last + 1);
    this.#slots = slots;
    this.masters = [...new Set(ranges.map(({ master }) => this.#connect(master)))];
    this.isWhole = !slots.includes(undefined);
    const gone = [...this.#connected].filter(([, master]) => !this.masters.includes(master));
    for (const [address, master] of gone) {
      this.#connected.delete(address);
      this.#events.replaced(master);
      master.close();
    }
    if (gone.length > 0 || slots.some((master, slot) => master !== before[slot])) this.#events.moved();
  }

  /** While the masters are known, calls do not need the directory. */
  #lost(error: unknown): void {
    if (this.masters.length > 0 || this.#isLost || this.#isClosed || this.#server.kind === 'single') return;
    this.#isLost = true;
    this.#events.lost(this.#server.source.label, error);
  }
}
