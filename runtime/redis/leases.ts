import type { Fleet } from './fleet.js';
import type { Stamp } from './format.js';
import type { SharedTier, Ticket } from './shared-tier.js';

/** A lease that this process has taken, with the tokens that its tags had then. */
export interface Held {
  readonly ticket: Ticket;
  readonly stamps: readonly Stamp[];
}

/** The leases that this process holds in one cache. One timer renews them all, so a batch's renewals travel together. */
export class Leases {
  readonly #fleet: Fleet;
  readonly #shared: SharedTier;
  readonly #held = new Set<Held>();
  #renewal: NodeJS.Timeout | undefined;

  constructor(fleet: Fleet, shared: SharedTier) {
    this.#fleet = fleet;
    this.#shared = shared;
  }

  hold(held: Held): void {
    this.#held.add(held);
    this.#renewal ??= setInterval(() => this.#renew(), Math.min(this.#fleet.lease / 3, 60_000)).unref();
  }

  /** Stops renewing it. Gives whether it was still held. */
  end(held: Held): boolean {
    const wasHeld = this.#held.delete(held);
    if (this.#held.size > 0) return wasHeld;
    clearInterval(this.#renewal);
    this.#renewal = undefined;
    return wasHeld;
  }

  release(held: Held): void {
    if (this.end(held)) this.giveBack(held.ticket);
  }

  releaseAll(): void {
    for (const held of this.#held) this.release(held);
  }

  /** If that fails, the lease lapses. */
  giveBack(ticket: Ticket): void {
    void this.#fleet.track(this.#shared.release(ticket).catch(() => {}));
  }

  #renew(): void {
    const { lease } = this.#fleet;
    for (const held of this.#held) {
      const tags = held.stamps.map(([tag]) => tag);
      Promise.all([this.#shared.renew(held.ticket, lease), this.#shared.stamp(tags, lease)]).then(
        ([isHeld]) => isHeld || this.end(held),
        () => {},
      );
    }
  }
}
