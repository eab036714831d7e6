import type { Run } from '../../generated/start.js';
import { after, all, isPromise, type Awaitable } from '../awaitable.js';
import type { Key } from '../keys/keys.js';
import type { LiveCache, Transaction } from '../live-cache.js';
import { Batch } from '../loads/batch.js';
import { InlineLoad } from '../loads/load.js';
import { Loader, type Invoke } from '../loads/loader.js';
import { countLookUp, handOut, lookUp, type Found, type Read } from '../loads/look-up.js';
import { ReadThrough } from '../loads/read-through.js';
import { currentOf, processTransactions } from '../transactions.js';
import { evict, prepareEviction, preparePut, type Change } from './changes.js';
import { Operation, type MethodFacts, type OperationDescription, type Slot } from './operation.js';

/** The cache annotations of one method of one bean definition, in one context. */
export class CachedMethod {
  readonly #facts: MethodFacts;
  readonly #operations: readonly Operation[];
  readonly #loader: Loader;
  readonly #reader: ReadThrough;
  readonly #batch: Batch | undefined;
  readonly #transactions = processTransactions<LiveCache>();

  constructor(facts: MethodFacts, operations: readonly OperationDescription[], run?: Run) {
    this.#facts = facts;
    this.#operations = operations.map((operation) => new Operation(facts, operation));
    const readers = this.#operations.filter(({ options }) => options.kind === 'Cacheable');
    const loader = (this.#loader = new Loader(facts, readers, run));
    this.#reader = new ReadThrough(loader);
    this.#batch = loader.isBatch ? new Batch(loader, readers) : undefined;
  }

  /** Where a method has one annotation with one cache, generated code makes the key, and looks for a hit, directly. */
  get cache(): LiveCache {
    return this.#operations[0]!.caches[0]!;
  }

  /** The rest of such a call, after `cache.hit(key)` found nothing. */
  miss(bean: object, args: unknown[], key: Key, invoke: Invoke): unknown {
    const read = this.#read(bean, args, key);
    return read.slots.length === 0 ? invoke(...args) : this.#loader.abortable(args, this.#reader.call(read, invoke));
  }

  /**
   * The same for a sync method, which runs its own body: a closure over its parameters would cost every hit an
   * allocation. A user's store is first asked here, so there may be a hit after all.
   */
  begin(bean: object, args: unknown[], key: Key): { readonly hit: { readonly value: unknown } } | InlineLoad {
    const read = this.#read(bean, args, key);
    const found = lookUp(read) as Found;
    countLookUp(read.slots, found);
    return found.hit ? { hit: { value: handOut(read.slots, found.hit.value) } } : new InlineLoad(read);
  }

  /** The caller's transaction, to be read before the method runs. */
  get transaction(): Transaction | undefined {
    return currentOf(this.#transactions);
  }

  /** The end of a call whose one annotation evicts one key from one cache. Generated code has run the method. */
  evictAfter(key: Key, transaction: Transaction | undefined, result: unknown): unknown {
    if (isPromise(result)) return after(result, (value) => this.evictAfter(key, transaction, value));
    const evicted = evict(this.#operations[0]!, transaction, this.cache, { kind: 'key', key });
    return isPromise(evicted) ? evicted.then(() => result) : result;
  }

  /** A whole call, for any annotations. Keys are made first, since the method may change its arguments. */
  call(bean: object, args: unknown[], invoke: Invoke, isCopy = false): unknown {
    const slots: Slot[] = [];
    const read = { bean, args, slots, transaction: this.transaction };
    const puts: Change[] = [];
    const early: Change[] = [];
    const late: Change[] = [];
    for (const operation of this.#operations) {
      const { kind, beforeInvocation, each } = operation.options;
      if (kind === 'CacheEvict') prepareEviction(operation, read, beforeInvocation ? early : late);
      else if (each || (isCopy && kind === 'Cacheable') || !operation.applies(bean, args)) continue;
      else if (kind === 'Cacheable') slots.push(...operation.slots(bean, args));
      else puts.push(preparePut(operation, read, isCopy));
    }
    const batch = this.#batch?.prepare(read, invoke, isCopy);
    const answered = after(make(early), batch ?? (() => this.#answer(read, puts, invoke)));
    const result = late.length === 0 ? answered : after(answered, (value) => after(make(late, value), () => value));
    // Outermost, since a method that goes on without its caller must still evict.
    return batch || (slots.length > 0 && puts.length === 0) ? this.#loader.abortable(args, result) : result;
  }

  /** A call on a copy of the bean, which may hold other state: it reads and stores nothing, and evicts what it changes. */
  callOnCopy(copy: object, args: unknown[], invoke: Invoke): unknown {
    return this.call(copy, args, invoke, true);
  }

  #read(bean: object, args: unknown[], key: Key): Read {
    const operation = this.#operations[0]!;
    const { cache } = this;
    const slots = cache.isEnabled ? [{ operation, cache, key, tags: operation.tags(bean, args) }] : [];
    return { bean, args, slots, transaction: this.transaction };
  }

  /** A put makes the method run whatever the look-up finds, and each such call is its own. */
  #answer(read: Read, puts: readonly Change[], invoke: Invoke): unknown {
    if (puts.length === 0) return read.slots.length > 0 ? this.#reader.call(read, invoke) : invoke(...read.args);
    let promised: boolean | undefined;
    const run = (): unknown => {
      const result = invoke(...read.args);
      if (isPromise(result) && this.#facts.timing !== 'async') promised = true;
      return result;
    };
    const result = read.slots.length > 0 ? this.#reader.force(read, run) : run();
    return after(result, (value) => after(make(puts, value, promised), () => value));
  }
}

function make(changes: readonly Change[], result?: unknown, promised?: boolean): Awaitable<unknown> {
  return changes.length === 0 ? undefined : all(changes.map((change) => change(result, promised)));
}
