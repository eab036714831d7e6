import type { Converted } from './source.js';

const units: readonly (readonly [unit: string, milliseconds: number, words: RegExp])[] = [
  ['ms', 1, /^(?:ms|millis(?:econds?)?)$/],
  ['s', 1e3, /^s(?:ec(?:ond)?s?)?$/],
  ['m', 6e4, /^m(?:in(?:ute)?s?)?$/],
  ['h', 36e5, /^h(?:(?:ou)?rs?)?$/],
  ['d', 864e5, /^d(?:ays?)?$/],
];

/** A `Duration`, also from `5 minutes`, Go's `1h30m` and ISO 8601's `PT30S`. Several parts give milliseconds. */
export function toDuration(text: string): Converted | undefined {
  if (/^-?\d+(?:\.\d+)?(?:e\d+)?(?:ms|s|m|h|d)$/.test(text)) return { value: text };
  if (/^[\d.]+$/.test(text)) return { cause: 'has no unit; add ms, s, m, h or d' };
  const iso = /^P(\d+D)?(?:T((?:[\d.]+[HMS])+))?$/i.exec(text);
  if (!iso && /\d\s*M(?![a-z])/i.exec(text)?.[0].endsWith('M')) {
    return { cause: 'has a capital M, which may be minutes or months; write m, or a number of days' };
  }
  const rest = (iso ? iso.slice(1).join('') : text).toLowerCase();
  const parts = [...rest.matchAll(/(\d+(?:\.\d+)?|\.\d+) ?([a-z]+) ?/gy)];
  if (!rest || parts.map(([all]) => all).join('') !== rest) return undefined;
  let total = 0;
  for (const [, amount, word] of parts) {
    const [unit, milliseconds] = units.find(([, , words]) => words.test(word!)) ?? [];
    if (!milliseconds) return undefined;
    if (parts.length === 1) return { value: `${amount}${unit}` };
    total += Number(amount) * milliseconds;
  }
  return { value: `${Math.round(total)}ms` };
}

export function toUrl(text: string): Converted | undefined {
  // The parser would take the `localhost` of `localhost:5432`, or the `C` of `C:/data`, for a scheme.
  if (!/^(?:[a-z][a-z\d+.-]+:\/|(?:mailto|urn|tel|data|jdbc|sqlite):)/i.test(text)) return undefined;
  // After a `#` the rest of a password, and the real host, would be read as a fragment.
  if (URL.canParse(text) && !/^[^/]*\/\/[^/@#]*#[^/]*@/.test(text)) return { value: new URL(text) };
  return { cause: 'is not a valid URL; check its host and port, and percent-encode any # / ? in a password' };
}
