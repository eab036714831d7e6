import { createHash } from 'node:crypto';
import type { Target } from '../cache/backend.js';
import { keyFromText, keyText, type Key } from '../cache/keys/keys.js';
import { hashIn } from '../cache/keys/size.js';

const LONGEST_PART = 200;

/** The names of one cache's keys: `<prefix>:<cache>#<key>` for an entry, `<prefix>:<cache>@<tag>` for a tag. */
export class Layout {
  /** The cache's name as it stands in keys. */
  readonly segment: string;
  /** Absent where only the digest of a long name is known. */
  readonly cache: string | undefined;
  readonly #base: string;

  private constructor(prefix: string, segment: string, cache: string | undefined) {
    this.segment = segment;
    this.cache = cache;
    this.#base = `${prefix}:${segment}`;
  }

  static ofCache(prefix: string, cache: string): Layout {
    return new Layout(prefix, escape(cache, /[^\w.-]/g), cache);
  }

  static ofSegment(prefix: string, segment: string): Layout {
    return new Layout(prefix, segment, segment.startsWith('=') ? undefined : unescape(segment));
  }

  entry(key: Key): string {
    if (typeof key === 'number') return `${this.#base}#~${key}`;
    const hash = hashIn(key);
    return `${this.#base}#${hash ? `=${hash}` : escape(key, UNSAFE)}`;
  }

  tag(tag: string): string {
    return `${this.#base}@${escape(tag, UNSAFE)}`;
  }

  /** Matches all the keys of this cache, and those of no other. */
  get pattern(): string {
    return `${literal(this.#base)}[#@]*`;
  }
}

/** Matches the tags of all the caches under a prefix, and some keys of others, which `segmentOfTag` leaves out. */
export function tagsPattern(prefix: string): string {
  return `${literal(prefix)}:*@*`;
}

export function segmentOfTag(prefix: string, name: string): string | undefined {
  return /^([\w.%=-]*)@/.exec(name.slice(prefix.length + 1))?.[1];
}

function literal(text: string): string {
  return text.replace(/[\\*?[\]]/g, '\\$&');
}

/** Among others: braces, which would choose a cluster's slot, and halves of surrogate pairs, which UTF-8 cannot hold. */
const UNSAFE = /[^\w.~,:"[\]+/-]/g;

function escape(text: string, unsafe: RegExp): string {
  if (text.length > LONGEST_PART) return `=${createHash('sha256').update(text, 'utf16le').digest('base64url')}`;
  return text.replace(unsafe, (unit) => {
    const code = unit.charCodeAt(0);
    return code < 256 ? `%${code.toString(16).padStart(2, '0')}` : `%u${code.toString(16).padStart(4, '0')}`;
  });
}

function unescape(text: string): string {
  return text.replace(/%u([\da-f]{4})|%([\da-f]{2})/g, (_, wide?: string, narrow?: string) =>
    String.fromCharCode(parseInt(wide ?? narrow!, 16)),
  );
}

/** Tells the other processes to drop their copies of some entries. */
export interface Invalidation {
  /** The manager's id, a dot, and a number that it never gives again. The first release sends the id alone. */
  readonly sender: string;
  /** `null` means every cache. The first release passes over such a message. */
  readonly cache: string | null;
  readonly target: Target;
  /** A load has replaced an old entry. What it was loaded from has not changed, so other loads are still good. */
  readonly isRefill: boolean;
}

/** Without the cache's name, it is a message of no version, on which every reader drops all its copies. */
export function writeInvalidation(
  sender: string,
  cache: string | null | undefined,
  target: Target,
  isRefill = false,
): string {
  if (cache === undefined) return '[]';
  // The first release knows a huge key only by its whole text, which is gone. So all the cache's copies are dropped.
  const hasText = target.kind === 'key' && !hashIn(target.key);
  const subject = hasText ? keyText(target.key) : target.kind === 'tags' ? target.tags : null;
  return JSON.stringify([1, sender, cache, subject, ...(isRefill ? ['refill'] : [])]);
}

/** Gives nothing for a message of another version, which may be about any entry. */
export function readInvalidation(text: string): Invalidation | undefined {
  try {
    const [version, sender, cache, subject, note] = JSON.parse(text) as [unknown, string, string, unknown, unknown];
    if (version !== 1) return undefined;
    const about = { sender: String(sender), cache, isRefill: note === 'refill' };
    if (typeof subject === 'string') return { ...about, target: { kind: 'key', key: keyFromText(subject) } };
    return { ...about, target: Array.isArray(subject) ? { kind: 'tags', tags: subject } : { kind: 'all' } };
  } catch {
    return undefined;
  }
}
