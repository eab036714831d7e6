import type { Backend, BackendEvents, Target } from '../../cache/backend.js';
import type { RedisBackend } from '../backend.js';
import type { Fleet } from '../fleet.js';
import { Layout, writeInvalidation } from '../layout.js';
import { SharedTier } from '../shared-tier.js';
import { Evictions } from './evictions.js';

/** Stands for the caches under the prefix that this process has not opened, in an eviction by tag that names none. */
export class UnopenedCaches implements Backend {
  readonly remote = true;
  readonly evictions: Evictions;

  constructor(fleet: Fleet, opened: ReadonlyMap<string, RedisBackend>, events: BackendEvents) {
    const { link, list, prefix } = fleet;
    const send = async (target: Target): Promise<void> => {
      const told = new Set<string>();
      for (const { tagEvictions, segment } of opened.values()) if (tagEvictions.has(target)) told.add(segment);
      await list.forEach(
        writeInvalidation(link.token(), null, target),
        (segment) => told.has(segment) || new SharedTier(link, Layout.ofSegment(prefix, segment)).remove(target),
      );
      // A process does not hear its own messages, and may have opened a cache since the eviction was asked for.
      for (const backend of opened.values()) if (!told.has(backend.segment)) backend.invalidate(target);
    };
    this.evictions = new Evictions(fleet, send, () => events.failed());
  }

  atHand(): undefined {}

  get(): undefined {}

  set(): void {}

  remove(target: Target): Promise<void> {
    return this.evictions.send(target);
  }
}
