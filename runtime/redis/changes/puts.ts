import { setTimeout as sleep } from 'node:timers/promises';
import type { Target } from '../../cache/backend.js';
import type { Key } from '../../cache/keys/keys.js';
import { Unavailable } from '../link/errors.js';
import type { Link } from '../link/link.js';
import type { SharedTier, Written } from '../shared-tier.js';

const MOST_TRIES = 4;

/** A put under way. */
interface Turn {
  /** A later put or eviction of its key by this process, which makes it needless. */
  next?: Promise<unknown>;
  /** Something else may have changed its key meanwhile. */
  isContested?: boolean;
}

/**
 * The puts of one cache. Each has a deadline on the server's clock, and its call does not end before that unless the
 * server has answered. So a put that was held up on its way cannot land on one that was made after it.
 */
export class Puts {
  readonly #link: Link;
  readonly #shared: SharedTier;
  readonly #turns = new Map<Key, Turn>();

  constructor(link: Link, shared: SharedTier) {
    this.#link = link;
    this.#shared = shared;
  }

  /**
   * `settle` ends the put. It is told whether it wrote, or a later change has been made instead; and it gets a rejection
   * where neither is known.
   */
  send(
    key: Key,
    prepare: () => Written | Promise<Written>,
    settle: (isWritten: Promise<boolean>) => Promise<void>,
  ): Promise<void> {
    const turn: Turn = {};
    const earlier = this.#turns.get(key);
    this.#turns.set(key, turn);
    const write = (): Promise<boolean> => {
      const written = prepare();
      // Without tags it is sent in this tick, so that a read which follows it finds it.
      return written instanceof Promise
        ? written.then((it) => this.#write(key, it, turn))
        : this.#write(key, written, turn);
    };
    const sent = this.#link.starting?.then(write) ?? write();
    const done = settle(sent.finally(() => this.#turns.get(key) === turn && this.#turns.delete(key)));
    if (earlier) earlier.next = done;
    return done;
  }

  /** Hears of another change. `own` is that of this process, as it is being made. */
  overtaken(target: Target, own?: Promise<unknown>): void {
    if (this.#turns.size === 0) return;
    if (target.kind !== 'key') return this.#turns.forEach((turn) => (turn.isContested = true));
    const turn = this.#turns.get(target.key);
    if (turn && own) turn.next = own;
    else if (turn) turn.isContested = true;
  }

  async #write(key: Key, written: Written, turn: Turn): Promise<boolean> {
    const begun = performance.now();
    let now = this.#link.clockOf(this.#shared.layout.entry(key))?.now;
    for (let tries = 0; !turn.next; tries++) {
      if (now === undefined || tries === MOST_TRIES || (tries > 0 && turn.isContested)) throw new Unavailable();
      // A put is also late behind a burst or a stall of this process. The next try allows for the like.
      const sentAt = performance.now();
      const allowance = this.#link.timeout + Math.floor(2 * (sentAt - begun));
      try {
        now = await this.#shared.put(key, written, now + allowance);
      } catch (error) {
        const left = sentAt + allowance + 1 - performance.now();
        if (error instanceof Unavailable && left > 0) await sleep(Math.min(left + 1, 2 ** 31 - 1));
        throw error;
      }
      if (now === undefined) return true;
    }
    await turn.next;
    return false;
  }
}
