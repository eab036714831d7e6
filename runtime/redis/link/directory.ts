import { Connection } from './connection.js';
import type { Endpoint, Range, Source } from './server.js';
import { connectLimit, Silence } from './watchdog.js';

/** How many of a cluster's masters are asked beside its root nodes, which may all be gone one day. */
const SPARES = 3;

/** One that can be asked. */
interface Informant {
  readonly endpoint: Endpoint;
  ask(limit: number): Promise<Range[]>;
  destroy(): void;
}

/** Asks Sentinel, or the nodes of a cluster, where the masters are. It keeps to one of them while that one serves. */
export class Directory {
  readonly #source: Source;
  readonly #timeout: number;
  readonly #heard: () => void;
  readonly #open = new Set<Informant>();
  #informant: Informant | undefined;
  #isClosed = false;

  constructor(source: Source, timeout: number, heard: () => void) {
    this.#source = source;
    this.#timeout = timeout;
    this.#heard = heard;
  }

  /** `inDoubt`: the last answer named a master that is away, so another may know better. One call at a time. */
  async ask(spares: readonly Endpoint[], inDoubt: boolean): Promise<Range[]> {
    const last = this.#informant;
    const own = await last?.ask(this.#timeout).catch(() => undefined);
    if (own && !inDoubt) return own;
    const all = new Map([...this.#source.seeds, ...spares.slice(0, SPARES)].map((one) => [one.address, one]));
    if (own) all.delete(last!.endpoint.address);
    try {
      if (this.#isClosed) throw new Error('closed');
      // The others are asked all at once, so one that hangs costs no time.
      const limit = own ? this.#timeout : connectLimit(this.#timeout);
      const answers = Array.from(all.values(), async (endpoint) => {
        const informant = this.#informantAt(endpoint);
        return { informant, ranges: await informant.ask(limit) };
      });
      const { informant, ranges } = await Promise.any(answers);
      this.#keep(informant);
      return ranges;
    } catch (error) {
      this.#keep(own && last);
      if (own) return own;
      throw (error as AggregateError).errors?.[0] ?? new Error('there is no node to ask');
    }
  }

  close(): void {
    this.#isClosed = true;
    this.#keep(undefined);
  }

  #keep(informant: Informant | undefined): void {
    this.#informant = informant;
    for (const other of this.#open) if (other !== informant && this.#open.delete(other)) other.destroy();
  }

  #informantAt(endpoint: Endpoint): Informant {
    let silence: Silence | undefined;
    const heard = (): void => (silence?.heard(), this.#heard());
    const connection = new Connection(endpoint, heard, () => {});
    const connected = connection.client.connect();
    const ask = (limit: number): Promise<Range[]> =>
      new Promise<Range[]>((resolve, reject) => {
        silence = new Silence(limit, reject);
        connected
          .then(() => connection.client.sendCommand(this.#source.question))
          .then((answer) => resolve(this.#source.read(answer, endpoint)))
          .catch(reject);
      }).finally(() => silence?.stop());
    const informant = { endpoint, ask, destroy: () => connection.destroy() };
    this.#open.add(informant);
    return informant;
  }
}
