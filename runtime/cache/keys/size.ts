/** A key of more characters is kept as its hash. A `Map` would hold it whole, and V8 hashes long text by its length alone. */
export const LONGEST_KEY = 8192;
/** How many characters of text, and twice the bytes, a key may hold at all. */
export const MAX_CHARACTERS = 100_000_000;

/** No encoding of a value starts like this. */
const HASHED = '~=';

interface Hashes {
  createHash(name: string): { update(text: string, as: string): { digest(as: string): string } };
}

/** A key's text, or its SHA-256 where it is long. A browser has no hash that answers at once, so there it stays whole. */
export function shortened(text: string): string {
  if (text.length <= LONGEST_KEY) return text;
  const { process } = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  const hashes = process?.getBuiltinModule?.('crypto') as Hashes | undefined;
  return hashes ? HASHED + hashes.createHash('sha256').update(text, 'utf16le').digest('base64url') : text;
}

/** The hash that a key stands for, if it is one: the SHA-256 of the whole text in UTF-16, as base64url. */
export function hashIn(key: string | number): string | undefined {
  return typeof key === 'string' && key.startsWith(HASHED) ? key.slice(HASHED.length) : undefined;
}
