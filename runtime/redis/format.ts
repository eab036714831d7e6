import { parse, stringify } from 'devalue';
import type { Accepts } from '../cache/backend.js';
import type { CacheEntry } from '../cache/manager.js';
import type { Codec } from './options.js';

/** A tag, with the token that its key held when the entry's load began. */
export type Stamp = readonly [tag: string, token: string];

export interface Stored {
  readonly value: unknown;
  /** On the server's clock. */
  readonly staleAt: number;
  readonly stamps: readonly Stamp[];
}

const NO_STAMPS: readonly Stamp[] = [];
const HEADER = /^1 (-?\d+) (\S+) (\S+) (\[[^\n]*)\n/;

// Left alone, a Buffer would come back as a Uint8Array.
const REDUCERS = { Buffer: (value: unknown) => Buffer.isBuffer(value) && [value.toString('base64')] };
const REVIVERS = { Buffer: ([text]: [string]) => Buffer.from(text, 'base64') };

/**
 * The text of one cache's entries: `1 <stale at> <type> <encoding> <stamps>`, a line break, and the value as `devalue`
 * writes it. The scripts add the first two fields, since the time is the server's.
 */
export class Format {
  readonly #codec: Codec | undefined;
  readonly #encoding: string;

  constructor(codec: Codec | undefined) {
    this.#codec = codec;
    this.#encoding = codec ? `codec:${encodeURIComponent(codec.version ?? '')}` : 'plain';
  }

  /** Throws if the value cannot be stored. */
  writeValue(value: unknown): string {
    const text = stringify(this.#codec && value != null ? [this.#codec.encode(value)] : value, REDUCERS);
    // UTF-8 has no form for half of a surrogate pair, but JSON has.
    return text.replace(/\p{Surrogate}/gu, (half) => `\\u${half.charCodeAt(0).toString(16)}`);
  }

  write(entry: CacheEntry, stamps: readonly Stamp[], value: string): string {
    return `${entry.type ?? '-'} ${this.#encoding} ${JSON.stringify(stamps)}\n${value}`;
  }

  /** Gives nothing for a sound entry that is not for this reader, and throws for a damaged one. */
  read(text: string, accepts: Accepts | undefined): Stored | undefined {
    const header = HEADER.exec(text);
    if (!header) {
      if (/^(?!1 )\d+ /.test(text)) return undefined;
      throw new Error('it has no header');
    }
    const type = header[2] === '-' ? undefined : header[2];
    if (header[3] !== this.#encoding || !(accepts?.(type) ?? true)) return undefined;
    const stamps = header[4] === '[]' ? NO_STAMPS : (JSON.parse(header[4]!) as Stamp[]);
    if (!stamps.every((stamp) => typeof stamp[0] === 'string')) throw new Error('its tags are damaged');
    const data = readValue(text.slice(header[0].length));
    const value: unknown = this.#codec && data != null ? this.#codec.decode((data as unknown[])[0]) : data;
    return { value, staleAt: Number(header[1]), stamps };
  }
}

function readValue(text: string): unknown {
  try {
    return parse(text, REVIVERS);
  } catch {
    // The parser's own message quotes the value, which may be a secret.
    throw new Error('its value is damaged');
  }
}
