import type { Client, Endpoint } from './server.js';

interface Internals {
  _getQueue?(): { decoder?: { write(chunk: Buffer): unknown } };
}

/** One socket. It is never repaired: once anything fails it is destroyed, and a new one is made. */
export class Connection {
  readonly client: Client;
  readonly #ending = new AbortController();

  /** `heard` is called on each sign of life, so that a long answer is not taken for silence. */
  constructor(endpoint: Endpoint, heard: () => void, failed: (error: unknown) => void) {
    this.client = endpoint.client(this.#ending.signal).on('error', failed).on('connect', heard).on('ready', heard);
    // An idle socket does not keep the process alive; a command under way does, through its time limit.
    this.client.unref();
    // The client has no event for arriving bytes. Should it lose its decoder, only whole answers count as life.
    const decoder = (this.client as Internals)._getQueue?.().decoder;
    if (!decoder) return;
    const write = decoder.write.bind(decoder);
    decoder.write = (chunk) => (heard(), write(chunk));
  }

  destroy(): void {
    try {
      this.client.destroy();
    } catch {
      // Some versions of the client throw once it has closed by itself.
    }
    this.#ending.abort();
  }
}
