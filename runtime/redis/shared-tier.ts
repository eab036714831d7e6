import type { Target } from '../cache/backend.js';
import type { Key } from '../cache/keys.js';
import type { Stamp } from './format.js';
import { Layout, writeInvalidation } from './layout.js';
import type { Link } from './link.js';
import { CLAIM, COMMIT, EVICT, PUT, RELEASE, RENEW, STAMP } from './scripts.js';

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
  readonly ['entry', text: string, digest: string] | readonly ['lease', field: string] | readonly ['busy'];

/** One cache's keys on Redis, and the commands on them. Each rejects if Redis is away. */
export class SharedTier {
  readonly #link: Link;
  readonly #name: string;
  readonly #layout: Layout;
  #tokens = 0;

  constructor(link: Link, prefix: string, name: string) {
    this.#link = link;
    this.#name = name;
    this.#layout = new Layout(prefix, name);
  }

  /** Text that no other process, and no other call, is given. */
  token(): string {
    return `${this.#link.id}.${(this.#tokens++).toString(36)}`;
  }

  read(key: Key): Promise<string | null> {
    const name = this.#layout.entry(key);
    return this.#link.send(name, ['HGET', name, 'entry']) as Promise<string | null>;
  }

  claim({ key, field, token }: Ticket, length: number, refused: string): Promise<Claimed> {
    return this.#run(CLAIM, this.#layout.entry(key), field, token, length, this.#link.id, refused) as Promise<Claimed>;
  }

  async renew({ key, field, token }: Ticket, length: number): Promise<boolean> {
    return (await this.#run(RENEW, this.#layout.entry(key), field, token, length)) === 1;
  }

  release({ key, field, token }: Ticket): Promise<unknown> {
    return this.#run(RELEASE, this.#layout.entry(key), field, token);
  }

  async commit({ key, field, token }: Ticket, { text, fresh, life }: Written): Promise<'lost' | 'added' | 'replaced'> {
    const news = this.#news({ kind: 'key', key });
    const outcome = await this.#run(COMMIT, this.#layout.entry(key), field, token, fresh, life, text, ...news);
    return outcome === 1 ? 'added' : outcome === 2 ? 'replaced' : 'lost';
  }

  put(key: Key, { text, fresh, life }: Written): Promise<unknown> {
    return this.#run(PUT, this.#layout.entry(key), fresh, life, text, ...this.#news({ kind: 'key', key }));
  }

  /** The tags' present tokens, which are kept for `life` at least. */
  stamp(tags: readonly string[], life: number): Promise<Stamp[]> {
    const stamp = async (tag: string): Promise<Stamp> => [
      tag,
      (await this.#run(STAMP, this.#layout.tag(tag), this.token(), life)) as string,
    ];
    return Promise.all(tags.map(stamp));
  }

  /** Evicting a tag deletes its token. If Redis drops one for room, that errs on the safe side too. */
  async stillHold(stamps: readonly Stamp[]): Promise<boolean> {
    const names = stamps.map(([tag]) => this.#layout.tag(tag));
    const tokens = await Promise.all(names.map((name) => this.#link.send(name, ['GET', name])));
    return stamps.every(([, token], i) => token === tokens[i]);
  }

  remove(target: Target): Promise<unknown> {
    if (target.kind === 'all') return this.#clear();
    if (target.kind === 'key') return this.#run(EVICT, this.#layout.entry(target.key), ...this.#news(target));
    const evict = (tag: string): Promise<unknown> =>
      this.#run(EVICT, this.#layout.tag(tag), ...this.#news({ kind: 'tags', tags: [tag] }));
    return Promise.all(target.tags.map(evict));
  }

  /** SCAN returns every key that is there from its start to its end, and blocks the server for one page at a time. */
  async #clear(): Promise<void> {
    const link = this.#link;
    const scans = link.masters().map(async (send) => {
      let cursor = '0';
      do {
        const page = (await send(['SCAN', cursor, 'MATCH', this.#layout.pattern, 'COUNT', '1000'])) as [
          string,
          string[],
        ];
        const names = page[1];
        if (link.isCluster) await Promise.all(names.map((name) => link.send(name, ['UNLINK', name])));
        else if (names.length > 0) await send(['UNLINK', ...names]);
        cursor = page[0];
      } while (cursor !== '0');
    });
    await Promise.all(scans);
    await link.masters()[0]!(['PUBLISH', ...this.#news({ kind: 'all' })]);
  }

  #news(target: Target): [channel: string, message: string] {
    return [this.#link.channel, writeInvalidation({ sender: this.#link.id, cache: this.#name, target })];
  }

  #run(script: string, name: string, ...args: (string | number)[]): Promise<unknown> {
    return this.#link.send(name, ['EVAL', script, '1', name, ...args.map(String)]);
  }
}
