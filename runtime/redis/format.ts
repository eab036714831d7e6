import { defaultStringifyOperations, parse, stringify } from 'devalue';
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

/** The classes that devalue knows by their tag, which a subclass inherits. */
const BUILT_IN = /^\[object (\w*Array|ArrayBuffer|DataView|Map|Set|Date|RegExp|URL|URLSearchParams)\]$/;

const REDUCERS = {
  // Left alone, a Buffer would come back as a Uint8Array. As every value passes here, subclasses are refused here too.
  Buffer(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return false;
    if (Buffer.isBuffer(value)) return [value.toString('base64')];
    const base = BUILT_IN.exec(Object.prototype.toString.call(value))?.[1];
    // By name, since a test runner's sandbox has classes of its own.
    const { name } = (Object.getPrototypeOf(value) as object | null)?.constructor ?? { name: base };
    if (base === undefined || name === base) return false;
    throw new Error(`An instance of ${name || 'a subclass'} would come back as a plain ${base}`);
  },
};
const REVIVERS = { Buffer: ([text]: [string]) => Buffer.from(text, 'base64') };

/** The rest of a view's buffer is no part of the value, and may be Node's pool, with anything in it. */
const ONLY_THE_VIEW: NonNullable<Parameters<typeof stringify>[2]> = {
  operations: {
    viewInfo(view) {
      const info = defaultStringifyOperations.viewInfo(view);
      const { byteOffset, byteLength } = info;
      if (byteLength === info.bufferByteLength) return info;
      const buffer = new Uint8Array(info.buffer as ArrayBuffer, byteOffset, byteLength).slice().buffer;
      return { ...info, buffer, byteOffset: 0, bufferByteLength: byteLength };
    },
  },
};

/** A value cannot be written to Redis. It will be the same for the next one from that method. */
export class Unstorable extends Error {}

/**
 * The text of one cache's entries: `1 <stale at> <type> <encoding> <stamps>`, a line break, and the value as `devalue`
 * writes it. The scripts add the first two fields, since the time is the server's.
 */
export class Format {
  readonly #codec: Codec | undefined;
  readonly #encoding: string;
  readonly #largest: number;

  constructor(codec: Codec | undefined, largest: number) {
    this.#codec = codec;
    this.#largest = largest;
    this.#encoding = codec ? `codec:${encodeURIComponent(codec.version ?? '')}` : 'plain';
  }

  /** Throws `Unstorable`. */
  writeValue(value: unknown): string {
    let text: string;
    try {
      text = stringify(this.#codec && value != null ? [this.#codec.encode(value)] : value, REDUCERS, ONLY_THE_VIEW);
    } catch (cause) {
      throw new Unstorable(cause instanceof Error ? cause.message : String(cause), { cause });
    }
    // UTF-8 has no form for half of a surrogate pair, but JSON has.
    text = text.replace(/\p{Surrogate}/gu, (half) => `\\u${half.charCodeAt(0).toString(16)}`);
    if (Buffer.byteLength(text) <= this.#largest) return text;
    throw new Unstorable(`The value takes more than ${this.#largest} bytes, the maxValueSize of redisCaches`);
  }

  write(entry: CacheEntry, stamps: readonly Stamp[], value: string): string {
    return `${this.kindOf(entry)} ${JSON.stringify(stamps)}\n${value}`;
  }

  /** Entries of different kinds can stand side by side under one key. */
  kindOf(entry: CacheEntry): string {
    return `${entry.type ?? '-'} ${this.#encoding}`;
  }

  suits(kind: string, accepts: Accepts | undefined): boolean {
    const [type, encoding] = kind.split(' ');
    return this.#suits(type!, encoding, accepts);
  }

  /** Gives nothing for a sound entry that is not for this reader, and throws for a damaged one. */
  read(text: string, accepts: Accepts | undefined): Stored | undefined {
    const header = HEADER.exec(text);
    if (!header) {
      if (/^(?!1 )\d+ /.test(text)) return undefined;
      throw new Error('it has no header');
    }
    if (!this.#suits(header[2]!, header[3], accepts)) return undefined;
    const stamps = header[4] === '[]' ? NO_STAMPS : (JSON.parse(header[4]!) as Stamp[]);
    if (!stamps.every((stamp) => typeof stamp[0] === 'string')) throw new Error('its tags are damaged');
    const data = readValue(text.slice(header[0].length));
    const value: unknown = this.#codec && data != null ? this.#codec.decode((data as unknown[])[0]) : data;
    return { value, staleAt: Number(header[1]), stamps };
  }

  #suits(type: string, encoding: string | undefined, accepts: Accepts | undefined): boolean {
    return encoding === this.#encoding && (accepts?.(type === '-' ? undefined : type) ?? true);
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
