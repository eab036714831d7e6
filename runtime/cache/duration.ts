/** A length of time with its unit: `'250ms'`, `'30s'`, `'5m'`, `'1.5h'` or `'7d'`. */
export type Duration = `${number}${'ms' | 's' | 'm' | 'h' | 'd'}`;

/** Nothing has this type. It is there to be printed in the error that a bare number gets. */
export interface Hint<Text> {
  readonly hint: Text & never;
}

/** Converts a duration to milliseconds. `what` names the option in the error for anything else. */
export function toMilliseconds(duration: unknown, what: string): number {
  const [, amount, unit] = (typeof duration === 'string' && /^(\S+?)(ms|s|m|h|d)$/.exec(duration)) || [];
  const result = Number(amount) * ({ ms: 1, s: 1e3, m: 6e4, h: 36e5, d: 864e5 }[unit ?? ''] ?? NaN);
  if (result >= 0 && result <= Number.MAX_SAFE_INTEGER / 2) return Math.ceil(result);
  const written = typeof duration === 'string' ? `'${duration}'` : String(duration);
  throw new TypeError(`${what} is ${written}. Write a duration with its unit (ms, s, m, h or d), such as '30s'.`);
}

/** The same, for a length of time that cannot be none. */
export function toPositiveMilliseconds(duration: unknown, what: string): number {
  const milliseconds = toMilliseconds(duration, what);
  if (milliseconds === 0) throw new TypeError(`${what} must be more than 0ms.`);
  return milliseconds;
}
