import type { Key } from '../keys/keys.js';
import type { OnStack } from '../loads/stack.js';
import type { Call, Slot } from './operation.js';

/**
 * The load of a sync method, whose generated code runs the body itself. No call can wait for it, and only its own body
 * can overrule it, so it needs no flight.
 */
export interface InlineLoad extends OnStack, Slot, Call {
  /** Set where a look-up has found a value after all. The body is then not run, and the load not ended. */
  hit: { readonly value: unknown } | undefined;
  key: Key;
  hasReturned: boolean;
}

/** Makes it known to its cache, until `endLoad`. */
export function startLoad(load: InlineLoad): InlineLoad {
  load.spoiled = load.hasReturned = false;
  load.cache.counts.loads++;
  return (load.cache.innermost = load);
}

/** Stores what the body has returned, and gives it as the caller may have it. */
export function keepLoaded(load: InlineLoad, value: unknown): unknown {
  const { operation, cache } = load;
  load.hasReturned = true;
  if (!cache.isEnabled) return value;
  if (!operation.vetoes(load.bean, load.args, value) && !load.spoiled) void operation.fill(load, load, value);
  return cache.protect ? cache.protect(value) : value;
}

/** Comes after the body, however that went. */
export function endLoad({ cache, outer, hasReturned }: InlineLoad): void {
  cache.innermost = outer;
  if (!hasReturned && cache.isEnabled) cache.counts.errors++;
}
