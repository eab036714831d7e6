import { after, all, isPromise, rethrow, type Awaitable } from './awaitable.js';
import type { Target } from './backend.js';
import type { Key } from './keys.js';
import type { LiveCache } from './live-cache.js';
import { InlineLoad, Load, type Read } from './load.js';
import { countLookUp, lookUp, type Found } from './look-up.js';
import { Operation, type MethodFacts, type OperationDescription, type Slot } from './operation.js';
import { ReadThrough } from './read-through.js';

/** One step of a call, with its keys already made. */
type Eviction = () => unknown;
type Put = (result: unknown, promised: boolean | undefined) => unknown;

/** The cache annotations of one method of one bean definition, in one context. */
export class CachedMethod {
  readonly #facts: MethodFacts;
  readonly #operations: readonly Operation[];
  readonly #reader: ReadThrough;

  constructor(facts: MethodFacts, operations: readonly OperationDescription[]) {
    this.#facts = facts;
    this.#operations = operations.map((operation) => new Operation(facts, operation));
    this.#reader = new ReadThrough(facts);
  }

  /** Where a method has one `@Cacheable` with one cache, generated code looks for a hit in it directly. */
  get cache(): LiveCache {
    return this.#operations[0]!.caches[0]!;
  }

  /** The rest of such a call, after `cache.hit(key)` found nothing. */
  miss(bean: object, args: unknown[], key: Key, invoke: () => unknown): unknown {
    return this.#reader.call(this.#read(bean, args, key), invoke);
  }

  /**
   * The same for a sync method, which runs its own body: a closure over its parameters would cost every hit an
   * allocation. A user's store is first asked here, so there may be a hit after all.
   */
  begin(bean: object, args: unknown[], key: Key): Found | InlineLoad {
    const read = this.#read(bean, args, key);
    const found = lookUp(read.slots) as Found;
    countLookUp(read.slots, found);
    return found.hit ? found : new InlineLoad(read);
  }

  /** A whole call, for any annotations. Keys are made first, since the method may change its arguments. */
  call(bean: object, args: unknown[], invoke: () => unknown): unknown {
    const slots: Slot[] = [];
    const puts: Put[] = [];
    const early: Eviction[] = [];
    const late: Eviction[] = [];
    for (const operation of this.#operations) {
      if (!operation.applies(bean, args)) continue;
      const { kind, beforeInvocation } = operation.options;
      if (kind === 'Cacheable') slots.push(...operation.slots(bean, args));
      else if (kind === 'CachePut') puts.push(preparePut(operation, bean, args));
      else (beforeInvocation ? early : late).push(...prepareEvictions(operation, bean, args));
    }
    const answer = (): unknown => {
      if (puts.length > 0) return this.#runAndPut({ bean, args, slots }, puts, invoke);
      return slots.length > 0 ? this.#reader.call({ bean, args, slots }, invoke) : invoke();
    };
    const result = after(evict(early), answer);
    return late.length === 0 ? result : after(result, (value) => after(evict(late), () => value));
  }

  #read(bean: object, args: unknown[], key: Key): Read {
    const operation = this.#operations[0]!;
    return { bean, args, slots: [{ operation, cache: this.cache, key, tags: operation.tags(bean, args) }] };
  }

  /** A put makes the method run whatever the look-up finds, and each such call is its own. */
  #runAndPut(read: Read, puts: readonly Put[], invoke: () => unknown): unknown {
    let promised: boolean | undefined;
    const run = (): unknown => {
      const result = invoke();
      if (isPromise(result) && this.#facts.timing !== 'async') promised = true;
      return result;
    };
    const load = (found: Found): unknown => {
      countLookUp(read.slots, found);
      const load = new Load(read);
      load.found([]);
      return load.during(() =>
        after(load.claim(undefined), () => load.run(run, this.#facts.timing !== 'async', rethrow)),
      );
    };
    const result = read.slots.length > 0 ? after(lookUp(read.slots), load) : run();
    return after(result, (value) => after(all(puts.map((put) => put(value, promised))), () => value));
  }
}

function evict(evictions: readonly Eviction[]): Awaitable<unknown> {
  return all(evictions.map((eviction) => eviction()));
}

function preparePut(operation: Operation, bean: object, args: unknown[]): Put {
  const { keyFromResult, type } = operation.options;
  const tags = operation.tags(bean, args);
  const known = keyFromResult ? undefined : operation.slots(bean, args, tags);
  return (result, promised) => {
    if (operation.vetoes(bean, args, result)) return undefined;
    const slots = known ?? operation.slotsFor(keyFromResult!.call(bean, result, ...args), tags);
    const write = ({ cache, key }: Slot): unknown =>
      operation.guard(cache, 'write', () =>
        cache.overwrite(key, cache.entry(result, tags, operation.ttl, type?.writes, promised)),
      );
    return all(slots.map(write));
  };
}

function prepareEvictions(operation: Operation, bean: object, args: unknown[]): Eviction[] {
  const { allEntries, tags, key } = operation.options;
  const eviction = (cache: LiveCache, target: Target): Eviction => {
    return () => operation.guard(cache, 'evict', () => cache.remove(target));
  };
  const everywhere = (target: Target): Eviction => {
    return () => evict(operation.caches.map((cache) => eviction(cache, target)));
  };
  if (allEntries) return [everywhere({ kind: 'all' })];
  const byTag = tags === undefined ? [] : [everywhere({ kind: 'tags', tags: operation.tags(bean, args) })];
  const slots = tags === undefined || key ? operation.slots(bean, args, []) : [];
  return [...byTag, ...slots.map((slot) => eviction(slot.cache, { kind: 'key', key: slot.key }))];
}
