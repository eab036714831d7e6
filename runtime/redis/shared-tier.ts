import type { Target } from '../cache/backend.js';
import type { Key } from '../cache/keys/keys.js';
import type { Stamp } from './format.js';
import { writeInvalidation, type Layout } from './layout.js';
import { Unavailable } from './link/errors.js';
import type { Link } from './link/link.js';
import { scan } from './scan.js';
import { CLAIM, COMMIT, EVICT, EVICT_UNLESS, OTHERS, PUT, RELEASE, RENEW, STAMP } from './scripts.js';

/** A tag is kept this much longer than asked, so that the entries of one batch, which differ by a little, share one stamp. */
const MARGIN = 1_000;

/** A lease as Redis knows it. */
export interface Ticket {
  readonly key: Key;
  readonly field: string;
  readonly token: string;
}

/** An entry's text, with how many milliseconds it is fresh and how many it is kept. */
export interface Written {
  readonly text: string;
  readonly fresh: number;
  readonly life: number;
}

export type Claimed =
  | readonly ['entries', digest: string, texts: readonly string[]]
  | readonly ['lease', field: string, kinds: readonly string[]]
  | readonly ['busy', holder: string];

/** One cache's keys on Redis, and the commands on them. Each rejects if Redis is away, or refuses. */
export class SharedTier {
  readonly layout: Layout;
  readonly #link: Link;
  readonly #stamped: () => void;
  /** The tags that this tick has asked for, with the life that it asked; 0 for a mere read. Nothing is sent yet. */
  readonly #asked = new Map<string, { readonly life: number; readonly token: Promise<unknown> }>();

  /** `stamped` is called after the commands of each tick that may have made a tag's key. */
  constructor(link: Link, layout: Layout, stamped = (): void => {}) {
    this.layout = layout;
    this.#link = link;
    this.#stamped = stamped;
  }

  /** The first entry. It is the only one, unless deploys with different types share the key. */
  read(name: string): Promise<string | null> {
    return this.#link.send(name, ['HGET', name, 'entry']) as Promise<string | null>;
  }

  readOthers(name: string): Promise<string[]> {
    return this.#run(OTHERS, name) as Promise<string[]>;
  }

  claim({ key, field, token }: Ticket, length: number, refused: string): Promise<Claimed> {
    return this.#run(CLAIM, this.layout.entry(key), field, token, length, this.#link.id, refused) as Promise<Claimed>;
  }

  async renew({ key, field, token }: Ticket, length: number): Promise<boolean> {
    return (await this.#run(RENEW, this.layout.entry(key), field, token, length)) === 1;
  }

  release({ key, field, token }: Ticket): Promise<unknown> {
    return this.#run(RELEASE, this.layout.entry(key), field, token);
  }

  /** `kinds` are that of the entry, and the others that it replaces. */
  async commit(
    { key, field, token }: Ticket,
    { text, fresh, life }: Written,
    kinds: readonly string[],
  ): Promise<'lost' | 'added' | 'replaced'> {
    const name = this.layout.entry(key);
    const args = [field, token, fresh, life, text, ...this.#news({ kind: 'key', key }, true), ...kinds];
    const outcome = await this.#link.send(name, evaluation(COMMIT, name, args), text.length);
    return outcome === 1 ? 'added' : outcome === 2 ? 'replaced' : 'lost';
  }

  /** Gives the server's time if that is past the deadline, in which case nothing has changed. */
  async put(key: Key, { text, fresh, life }: Written, deadline: number): Promise<number | undefined> {
    const name = this.layout.entry(key);
    const target = { kind: 'key', key } as const;
    const command = evaluation(PUT, name, [fresh, life, text, ...this.#news(target), deadline]);
    const [isWritten, time] = (await this.#link.send(name, command, text.length, true)) as [number, number];
    if (!isWritten) return time;
    this.#link.changed(name, () => evaluation(EVICT_UNLESS, name, [...this.#news(target), time]));
    return undefined;
  }

  /** The tags' present tokens, which are kept for `life` at least. */
  stamp(tags: readonly string[], life: number): Promise<Stamp[]> {
    return Promise.all(tags.map(async (tag): Promise<Stamp> => [tag, (await this.#tokenOf(tag, life)) as string]));
  }

  /** Evicting a tag deletes its token. If Redis drops one for room, that errs on the safe side too. */
  async stillHold(stamps: readonly Stamp[]): Promise<boolean> {
    const tokens = await Promise.all(stamps.map(([tag]) => this.#tokenOf(tag, 0)));
    return stamps.every(([, token], i) => token === tokens[i]);
  }

  remove(target: Target): Promise<unknown> {
    if (target.kind === 'key') return this.#evict(this.layout.entry(target.key), target);
    this.#endTick();
    if (target.kind === 'all') return this.#clear();
    return Promise.all(target.tags.map((tag) => this.#evict(this.layout.tag(tag), { kind: 'tags', tags: [tag] })));
  }

  #tokenOf(tag: string, life: number): Promise<unknown> {
    const known = this.#asked.get(tag);
    if (known && known.life >= life) return known.token;
    if (this.#asked.size === 0) process.nextTick(() => this.#endTick());
    const name = this.layout.tag(tag);
    const token =
      life === 0 ? this.#link.send(name, ['GET', name]) : this.#run(STAMP, name, this.#link.token(), life + MARGIN);
    this.#asked.set(tag, { life: life && life + MARGIN, token });
    return token;
  }

  #endTick(): void {
    if ([...this.#asked.values()].some(({ life }) => life > 0)) this.#stamped();
    this.#asked.clear();
  }

  async #evict(name: string, target: Target): Promise<void> {
    const command = (): string[] => evaluation(EVICT, name, this.#news(target));
    await this.#link.send(name, command());
    this.#link.changed(name, command);
  }

  /** The first message stops transactions, which could else store behind the scan. The second drops the copies. */
  async #clear(): Promise<void> {
    const link = this.#link;
    const announce = (): Promise<unknown> =>
      link.masters.list.find((master) => master.takesCommands)?.send(['PUBLISH', ...this.#news({ kind: 'all' })]) ??
      Promise.reject(new Unavailable());
    await announce();
    const unlink = (names: string[]): Promise<unknown> =>
      link.isCluster
        ? Promise.all(names.map((name) => link.send(name, ['UNLINK', name])))
        : link.send(names[0]!, ['UNLINK', ...names]);
    await scan(link, this.layout.pattern, unlink).finally(announce);
  }

  #news(target: Target, isRefill?: boolean): [channel: string, message: string] {
    return [this.#link.channel, writeInvalidation(this.#link.token(), this.layout.cache, target, isRefill)];
  }

  #run(script: string, name: string, ...args: (string | number)[]): Promise<unknown> {
    return this.#link.send(name, evaluation(script, name, args));
  }
}

/** The command that runs a script on one key. */
export function evaluation(script: string, name: string, args: readonly (string | number)[]): string[] {
  return ['EVAL', script, '1', name, ...args.map(String)];
}
