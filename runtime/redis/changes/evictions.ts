import type { Target } from '../../cache/backend.js';
import type { Fleet } from '../fleet.js';
import { Refused } from '../link/errors.js';
import { Backlog } from './backlog.js';

/** How soon an eviction that the server has refused is sent again. */
const RETRY = 1_000;
/** On a slow link, a whole backlog sent at once would be late as a whole, time after time. */
const AT_ONCE = 500;

/** Sends the evictions of one cache, and keeps those that fail until they can be sent. */
export class Evictions {
  readonly backlog = new Backlog();
  readonly #fleet: Fleet;
  readonly #send: (target: Target) => Promise<unknown>;
  readonly #failed: () => void;
  #replays = 0;
  #retry: NodeJS.Timeout | undefined;

  constructor(fleet: Fleet, send: (target: Target) => Promise<unknown>, failed: () => void) {
    this.#fleet = fleet;
    this.#send = send;
    this.#failed = failed;
  }

  /** Redis can be reached, but may hold entries that this process has evicted. */
  get areOwed(): boolean {
    return this.#replays > 0 || this.#retry !== undefined;
  }

  /** Never rejects. */
  send(target: Target): Promise<void> {
    const { link, track, deferred } = this.#fleet;
    const attempt = async (): Promise<void> => {
      const { generation } = link;
      try {
        await this.#send(target);
      } catch (error) {
        const isRefused = error instanceof Refused;
        // The replay for what has come back meanwhile is over, and did not have this one.
        if (!isRefused && generation !== link.generation) return attempt();
        this.#failed();
        // A server that denies SCAN will go on denying it, and the report has said what that means.
        if (isRefused && target.kind === 'all') return;
        this.backlog.add(target);
        if (isRefused && !link.isClosed) this.#retry ??= setTimeout(() => this.replay(), RETRY).unref();
        deferred();
      }
    };
    return track(link.starting?.then(attempt) ?? attempt());
  }

  /** Sends the evictions that Redis has missed. Those that fail again go back into the backlog. */
  replay(): void {
    clearTimeout(this.#retry);
    this.#retry = undefined;
    if (this.backlog.isEmpty) return;
    void this.#fleet.track(this.#sendAll(this.backlog.take()));
  }

  async #sendAll(targets: Target[]): Promise<void> {
    this.#replays++;
    while (targets.length > 0) await Promise.all(targets.splice(0, AT_ONCE).map((target) => this.send(target)));
    this.#replays--;
  }
}
