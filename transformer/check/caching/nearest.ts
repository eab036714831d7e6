import { closest, distance } from 'fastest-levenshtein';

/** The name that was probably meant, if any is near enough. */
export function nearest(name: string, names: readonly string[]): string | undefined {
  const lower = names.map((other) => other.toLowerCase());
  if (lower.length === 0) return undefined;
  const best = closest(name.toLowerCase(), lower);
  const isNear = distance(name.toLowerCase(), best) <= Math.max(2, Math.max(name.length, best.length) / 2);
  return isNear ? names[lower.indexOf(best)] : undefined;
}
