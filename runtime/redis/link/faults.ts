import { recent } from '../recent.js';
import { remedy } from './errors.js';

/** A trouble that lasts is reported again only after this long without it. */
const CALM = 60_000;
/** Masters that fail this close together are one outage. */
const TOGETHER = 3_000;

/** Words the faults of one link, each once. */
export class Faults {
  readonly #redact: (message: string) => string;
  readonly #report: (error: Error) => void;
  readonly #troubles = recent<string, true>(100, CALM);
  #last: { readonly label: string; readonly at: number } | undefined;

  constructor(redact: (message: string) => string, report: (error: Error) => void) {
    this.#redact = redact;
    this.#report = report;
  }

  /** `isPart`: it is a master of a cluster. `othersAway`: an outage of another has been reported, and goes on. */
  outage(label: string, error: unknown, isPart = false, othersAway = false): void {
    const { message, code } = (error ?? {}) as { message?: string; code?: string };
    const reason = this.#reason(message || code || String(error));
    const at = performance.now();
    const isSame = this.#last && this.#last.label !== label && at - this.#last.at < TOGETHER;
    if (isPart && othersAway && (isSame || /cluster ?(is )?down/i.test(reason))) return;
    if (/^(MOVED|ASK) /.test(reason) && !this.#isNews('MOVED')) return;
    this.#last = { label, at };
    const calls = isPart
      ? 'Calls for its keys go on uncached until it is back or replaced'
      : 'Calls go on uncached until it is back';
    this.#report(
      new Error(`${label} is unavailable: ${reason}.${remedy(reason)} ${calls}, and evictions are sent then.`),
    );
  }

  refused(label: string, message: string): void {
    const reason = this.#reason(message);
    if (/\bOOM\b/.test(reason)) {
      const help = 'Raise its maxmemory, or set its maxmemory-policy to volatile-lru.';
      return this.#trouble('full', `${label} is full, so nothing new is cached. Reads and evictions go on. ${help}`);
    }
    const effect = /\bscan\b/i.test(reason)
      ? 'Without SCAN a cache cannot be cleared, so it keeps its old entries, and a tag may be missed in caches that this process has not opened.'
      : 'Only what needs it fails.';
    this.#trouble(reason, `${label} refused a command: ${reason}. ${effect}${remedy(reason)}`);
  }

  slow(label: string, timeout: number): void {
    const help = 'Raise the timeout of redisCaches, or lower its maxValueSize.';
    this.#trouble('slow', `${label} took longer than ${timeout}ms, so some calls went on uncached. ${help}`);
  }

  #trouble(kind: string, message: string): void {
    if (this.#isNews(kind)) this.#report(new Error(message));
  }

  #isNews(kind: string): boolean {
    const isNews = !this.#troubles.get(kind);
    this.#troubles.set(kind, true);
    return isNews;
  }

  #reason(message: string): string {
    return this.#redact(message).replace(/\.? script: \w+, on @user_script.*|\.$/s, '');
  }
}
