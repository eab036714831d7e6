import { segmentOfTag, tagsPattern } from '../layout.js';
import { Unavailable } from '../link/errors.js';
import type { Link } from '../link/link.js';
import { scan } from '../scan.js';
import { ENLIST, LIST, ROLL_CALL, SCANNED } from '../scripts.js';
import { evaluation } from '../shared-tier.js';

const LIFE = 86_400_000;
/** While the first release runs, a scan of more than this many pages is repeated only at this interval. */
const COSTLY = { pages: 20, interval: 60_000 };

/**
 * Which caches under the prefix have tags, as their names stand in keys. The truth is what a scan finds; the hash
 * `<prefix>:caches` saves repeating it. That hash is begun before the scan, and from then on each cache that writes a tag
 * adds itself. So if Redis loses it, the cost is a scan, never a missed cache.
 */
export class CacheList {
  readonly #link: Link;
  readonly #prefix: string;
  readonly #name: string;
  /** Those that could not add themselves. */
  readonly #unlisted = new Set<string>();
  #scanning: Promise<string[]> | undefined;

  constructor(link: Link, prefix: string) {
    this.#link = link;
    this.#prefix = prefix;
    this.#name = `${prefix}:caches`;
  }

  /** No call waits for it: in a cluster, the master that has the list may be the one that is away. */
  add(segment: string): void {
    this.#run(ENLIST, segment).catch(() => this.#unlisted.add(segment));
  }

  replay(): void {
    const segments = [...this.#unlisted];
    this.#unlisted.clear();
    for (const segment of segments) this.add(segment);
  }

  /**
   * Visits each cache once: those on the list at once, and any others when a scan has found them. The message is
   * published first, for caches that have no tags yet, but a transaction that is about to write some.
   */
  async forEach(message: string, visit: (segment: string) => unknown): Promise<void> {
    const rollCall = this.#callRoll(message);
    if (this.#link.isCluster) await rollCall;
    const [listed, hasFirstRelease] = await Promise.all([
      this.#run(LIST, this.#link.token(), LIFE).catch(unlessAway) as Promise<
        [id: string, scan: string, now: number, fields: string[]] | undefined
      >,
      rollCall,
    ]);
    const [id = '', lastScan = '', now = 0, fields = []] = listed ?? [];
    const known = new Set(fields.filter((field) => !field.startsWith(':')));
    const [scannedAt, pages] = lastScan.split(' ').map(Number);
    // Its processes do not add their caches.
    const mayLack = hasFirstRelease && (pages! <= COSTLY.pages || now - scannedAt! > COSTLY.interval);
    const visitOthers = async (): Promise<unknown> => {
      const found = await (this.#scanning ??= this.#scan(id).finally(() => (this.#scanning = undefined)));
      return Promise.all(found.filter((segment) => !known.has(segment)).map(visit));
    };
    await Promise.all([...Array.from(known, visit), (!lastScan || mayLack) && visitOthers()]);
  }

  async #scan(id: string): Promise<string[]> {
    const found = new Set<string>();
    const note = (names: string[]): void => {
      for (const segment of names.map((name) => segmentOfTag(this.#prefix, name)))
        if (segment !== undefined) found.add(segment);
    };
    await scan(this.#link, tagsPattern(this.#prefix), note)
      .then((pages) => this.#run(SCANNED, id, pages, ...found))
      .catch(unlessAway);
    return [...found];
  }

  /** Gives whether a process of the first release listens. */
  async #callRoll(message: string): Promise<boolean> {
    const { masters, channel, rollChannel } = this.#link;
    const call = ['EVAL', ROLL_CALL, '0', channel, rollChannel, message];
    const counts = await Promise.all(masters.list.map((master) => master.send(call).catch(() => 0)));
    return counts.some((count) => count !== 0);
  }

  #run(script: string, ...args: (string | number)[]): Promise<unknown> {
    return this.#link.send(this.#name, evaluation(script, this.#name, args));
  }
}

/** A full server, or one that denies SCAN, has been reported. What can be done without is still done. */
function unlessAway(error: unknown): undefined {
  if (error instanceof Unavailable) throw error;
  return undefined;
}
