import { createHash } from 'node:crypto';
import type { Target } from '../cache/backend.js';
import { keyFromText, keyText, type Key } from '../cache/keys.js';

const LONGEST_PART = 200;

/** The names of one cache's keys: `<prefix>:<cache>#<key>` for an entry, `<prefix>:<cache>@<tag>` for a tag. */
export class Layout {
  readonly #base: string;

  constructor(prefix: string, cache: string) {
    this.#base = `${prefix}:${escape(cache, /[^\w.-]/g)}`;
  }

  entry(key: Key): string {
    return typeof key === 'number' ? `${this.#base}#~${key}` : `${this.#base}#${escape(key, UNSAFE)}`;
  }

  tag(tag: string): string {
    return `${this.#base}@${escape(tag, UNSAFE)}`;
  }

  /** Matches all the keys of this cache, and those of no other. */
  get pattern(): string {
    return `${this.#base.replace(/[\\*?[\]]/g, '\\$&')}[#@]*`;
  }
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

/** Tells the other processes to drop their copies of some entries. */
export interface Invalidation {
  readonly sender: string;
  readonly cache: string;
  readonly target: Target;
}

export function writeInvalidation({ sender, cache, target }: Invalidation): string {
  const subject = target.kind === 'key' ? keyText(target.key) : target.kind === 'tags' ? target.tags : null;
  return JSON.stringify([1, sender, cache, subject]);
}

/** Gives nothing for a message of another version, which may be about any entry. */
export function readInvalidation(text: string): Invalidation | undefined {
  try {
    const [version, sender, cache, subject] = JSON.parse(text) as [unknown, string, string, unknown];
    if (version !== 1) return undefined;
    if (typeof subject === 'string') return { sender, cache, target: { kind: 'key', key: keyFromText(subject) } };
    return { sender, cache, target: Array.isArray(subject) ? { kind: 'tags', tags: subject } : { kind: 'all' } };
  } catch {
    return undefined;
  }
}
