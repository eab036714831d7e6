import { all } from '../awaitable.js';
import type { Target } from '../backend.js';
import type { LiveCache, Transaction } from '../live-cache.js';
import type { Call, Operation, Slot } from './operation.js';

/** A put or an eviction, with the keys that need no result already made. */
export type Change = (result: unknown, promised: boolean | undefined) => unknown;

export function preparePut(operation: Operation, call: Call, onlyEvicts: boolean): Change {
  const { bean, args } = call;
  const tags = operation.tags(bean, args);
  const known = operation.options.keyFromResult ? undefined : operation.slots(bean, args, tags);
  return (result, promised) => {
    if (operation.vetoes(bean, args, result)) return undefined;
    const slots = known ?? operation.slotsFromResult(bean, args, result, tags);
    return all(slots.map((slot) => put(slot, call, result, promised, onlyEvicts)));
  };
}

/** Where the new value cannot be stored, or is that of a copy of the bean, the old one is out of date all the same. */
export function put(slot: Slot, call: Call, result: unknown, promised?: boolean, onlyEvicts = false): unknown {
  const { operation, cache, key } = slot;
  const entry = onlyEvicts || !cache.isEnabled ? undefined : operation.entry(slot, call, result, promised);
  if (!entry) return evict(operation, call.transaction, cache, { kind: 'key', key });
  return operation.overwrite(slot, entry, call.transaction);
}

/** Adds the evictions of one annotation to `changes`. */
export function prepareEviction(operation: Operation, call: Call, changes: Change[]): void {
  const { allEntries, tags, key, keyFromResult, each } = operation.options;
  const { bean, args, transaction } = call;
  const byKey = (slots: readonly Slot[]): unknown =>
    slots.length === 1
      ? evict(operation, transaction, slots[0]!.cache, { kind: 'key', key: slots[0]!.key })
      : all(slots.map((slot) => byKey([slot])));
  const members = (each ? operation.membersOf(args) : [args]).filter((own) => operation.applies(bean, own));
  if (members.length === 0) return;
  if (allEntries) return void changes.push(() => evictEverywhere(operation, transaction, { kind: 'all' }));
  if (tags !== undefined) {
    const named = [...new Set(members.flatMap((own) => operation.tags(bean, own)))];
    changes.push(() => evictEverywhere(operation, transaction, { kind: 'tags', tags: named }));
  }
  if (keyFromResult) changes.push((result) => byKey(operation.slotsFromResult(bean, args, result, [])));
  else if (tags === undefined || key || each) {
    const slots = each ? members.flatMap((own) => operation.slots(bean, own, [])) : operation.slots(bean, args, []);
    changes.push(() => byKey(slots));
  }
}

function evictEverywhere(operation: Operation, transaction: Transaction | undefined, target: Target): unknown {
  const { caches } = operation;
  if (transaction && operation.options.names.length === 0) {
    // A cache that is opened before the transaction ends may be filled with the old state.
    const opened = (): LiveCache[] => operation.caches.filter((cache) => !caches.includes(cache));
    transaction.afterwards(() => all(opened().map((cache) => evict(operation, undefined, cache, target))));
  }
  return all(caches.map((cache) => evict(operation, transaction, cache, target)));
}

export function evict(
  operation: Operation,
  transaction: Transaction | undefined,
  cache: LiveCache,
  target: Target,
): unknown {
  if (cache.memory && !transaction) return cache.remove(target);
  return operation.guard(cache, 'evict', () => cache.remove(target, transaction));
}
