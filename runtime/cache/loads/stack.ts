import type { Target } from '../backend.js';
import type { Key } from '../keys/keys.js';

/** What a change needs of the load of a sync method. Those under way are all on the stack, each inside its `outer`. */
export interface OnStack {
  spoiled: boolean;
  readonly key: Key;
  readonly tags: readonly string[];
  readonly outer: OnStack | undefined;
}

/** Keeps the results of the loads that a change names out of the cache. */
export function spoilStack(innermost: OnStack, target: Target): void {
  for (let load: OnStack | undefined = innermost; load; load = load.outer) load.spoiled ||= covers(target, load);
}

function covers(target: Target, { key, tags }: OnStack): boolean {
  if (target.kind === 'key') return Object.is(target.key, key);
  return target.kind === 'all' || target.tags.some((tag) => tags.includes(tag));
}
