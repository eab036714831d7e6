import { after, all } from '../cache/awaitable.js';
import type { Target } from '../cache/backend.js';
import { ChangeLog } from '../cache/change-log.js';
import type { Key } from '../cache/keys/keys.js';
import type { LiveCache, Transactions } from '../cache/live-cache.js';
import type { CacheEntry } from '../cache/manager.js';
import { commit, type Write } from './commit.js';

/** The most loads that a transaction holds for one cache. Any more are not stored, so a long one stays bounded. */
const MOST_LOADS = 10_000;

/** The transaction in which something was held. */
export interface Author {
  /** Itself or one around it, while any of them is open. */
  nearestOpen(): unknown;
  /** Whether neither it nor one around it has failed. */
  isSound(): boolean;
}

interface HeldWrite extends Write {
  readonly author: Author;
  /** Any change of the transaction's own with this number or a later one overrules it. */
  readonly overruledFrom: number;
}

/** What is held for one cache. */
interface Page {
  readonly changed: ChangeLog;
  readonly evictions: Set<{ readonly author: Author; readonly target: Target }>;
  readonly puts: Set<HeldWrite>;
  /** The latest put of each key, or else its load. */
  readonly latest: Map<Key, HeldWrite>;
}

/** What an outermost transaction holds, together with those inside it. */
export class Journal {
  changes = 0;
  readonly #transactions: Transactions;
  readonly #began: number;
  readonly #pages = new Map<LiveCache, Page>();
  readonly #afterwards = new Set<{ readonly author: Author; readonly work: () => unknown }>();
  #levels = 0;

  constructor(transactions: Transactions) {
    this.#transactions = transactions;
    this.#began = ++transactions.clock;
  }

  enter(): void {
    this.#levels++;
    this.#transactions.open++;
  }

  /** An inner transaction that was not awaited may be the last to leave, and takes its own changes with it. */
  leave(isOutermost: boolean): unknown {
    const applied = isOutermost ? this.#apply() : undefined;
    // A timer that was set in the transaction keeps it alive.
    if (--this.#levels === 0) this.#pages.clear();
    return after(applied, () => void this.#transactions.open--);
  }

  hasChanged(cache: LiveCache, key: Key, tags: readonly string[]): boolean {
    return this.#pages.get(cache)?.changed.changedSince(1, key, tags) ?? false;
  }

  held(cache: LiveCache, key: Key): CacheEntry | undefined {
    const page = this.#pages.get(cache);
    const write = page?.latest.get(key);
    return write && this.#stands(cache, page!, write) ? write.entry : undefined;
  }

  evict(author: Author, cache: LiveCache, target: Target): void {
    const page = this.#page(cache);
    page.changed.record(target, ++this.changes);
    page.evictions.add({ author, target });
  }

  put(author: Author, cache: LiveCache, key: Key, entry: CacheEntry): void {
    const page = this.#page(cache);
    page.changed.record({ kind: 'key', key }, ++this.changes);
    const write = { author, key, entry, isPut: true, overruledFrom: this.changes + 1 };
    const earlier = page.latest.get(key);
    if (earlier?.author === author) page.puts.delete(earlier);
    page.puts.add(write);
    page.latest.set(key, write);
  }

  fill(author: Author, cache: LiveCache, key: Key, entry: CacheEntry): void {
    const { latest } = this.#page(cache);
    if (this.hasChanged(cache, key, entry.tags) || latest.size >= MOST_LOADS) return;
    latest.set(key, { author, key, entry, isPut: false, overruledFrom: 1 });
  }

  afterwards(author: Author, work: () => unknown): void {
    this.#afterwards.add({ author, work });
  }

  /** Two transactions may end here in another order than in the database, so a put yields to others' changes too. */
  #stands(cache: LiveCache, page: Page, { author, key, entry, overruledFrom }: HeldWrite): boolean {
    return (
      author.isSound() &&
      !page.changed.changedSince(overruledFrom, key, entry.tags) &&
      !cache.changedSince(this.#began, key, entry.tags)
    );
  }

  #apply(): unknown {
    const results = takeEnded(this.#afterwards).map(({ work }) => work());
    for (const [cache, page] of this.#pages) {
      const targets = takeEnded(page.evictions).map(({ target }) => target);
      const loads = new Set([...page.latest.values()].filter(({ isPut }) => !isPut));
      const writes: Write[] = [];
      for (const write of [...takeEnded(page.puts), ...takeEnded(loads)]) {
        if (page.latest.get(write.key) === write) page.latest.delete(write.key);
        if (this.#stands(cache, page, write)) writes.push(write);
        else if (write.isPut) targets.push({ kind: 'key', key: write.key });
      }
      results.push(commit(this.#transactions, cache, targets, writes));
    }
    return all(results);
  }

  #page(cache: LiveCache): Page {
    let page = this.#pages.get(cache);
    if (!page) {
      page = { changed: new ChangeLog(), evictions: new Set(), puts: new Set(), latest: new Map() };
      this.#pages.set(cache, page);
    }
    return page;
  }
}

/** Takes out what no open transaction holds any longer. */
function takeEnded<Held extends { readonly author: Author }>(held: Set<Held>): Held[] {
  return [...held].filter((each) => !each.author.nearestOpen() && held.delete(each));
}
