import type { Run } from '../../generated/start.js';
import { after, all, isPromise, type Awaitable } from '../awaitable.js';
import type { Key } from '../keys/keys.js';
import type { LiveCache, Transaction } from '../live-cache.js';
import { Batch } from '../loads/batch.js';
import { loadsOf } from '../loads/load.js';
import { Loader, type Invoke } from '../loads/loader.js';
import { LoneLoad } from '../loads/lone-load.js';
import { countLookUp, handOut, lookUp, type Found, type Read } from '../loads/look-up.js';
import { ReadThrough } from '../loads/read-through.js';
import { currentOf, processTransactions } from '../transactions.js';
import { evict, prepareEviction, preparePut, put, type Change } from './changes.js';
import { startLoad, type InlineLoad } from './inline-load.js';
import { Operation, type Call, type MethodFacts, type OperationDescription, type Slot } from './operation.js';

/** The cache annotations of one method of one bean definition, in one context. */
export class CachedMethod {
  /** Where a method has one annotation with one cache, generated code makes the key, and looks for a hit, directly. */
  readonly cache: LiveCache;
  readonly #first: Operation;
  /** Where that look finds nothing, there is nothing: no store to ask, and no stale entry that would do. */
  readonly #isMissFinal: boolean;
  readonly #mayLoadAlone: boolean;
  /** The load that `beginPlain` uses again whenever no sync load of the cache is under way. */
  #outermost: InlineLoad | undefined;
  readonly #facts: MethodFacts;
  readonly #operations: readonly Operation[];
  readonly #loader: Loader;
  readonly #reader: ReadThrough;
  readonly #batch: Batch | undefined;
  readonly #transactions = processTransactions<LiveCache>();

  constructor(given: MethodFacts, operations: readonly OperationDescription[], run?: Run) {
    // Generated code leaves out what a method lacks. With one shape for all methods, each read of a field is cheaper.
    const { label, name, timing, signals, unary, reentrant, nests } = given;
    const facts = { label, name, timing, signals, unary, reentrant, nests };
    this.#facts = facts;
    this.#operations = operations.map((operation) => new Operation(facts, operation));
    const readers = this.#operations.filter(({ options }) => options.kind === 'Cacheable');
    const loader = (this.#loader = new Loader(facts, readers, run));
    this.#reader = new ReadThrough(loader);
    this.#batch = loader.isBatch ? new Batch(loader, readers) : undefined;
    const first = (this.#first = this.#operations[0]!);
    // An eviction by tag may name no cache. It is then a whole `call`, which has no use for one.
    const [cache] = first.options.names.length > 0 ? first.caches : [];
    const allowsStale = first.staleWhileRevalidate + first.staleIfError > 0;
    this.cache = cache!;
    this.#isMissFinal = cache?.memory !== undefined && cache.isEnabled && !allowsStale;
    this.#mayLoadAlone = this.#isMissFinal && !cache!.protect;
  }

  /** The rest of such a call, after `cache.hit(key)` found nothing. */
  miss(bean: object, args: unknown[], key: Key, invoke: Invoke): unknown {
    const { cache, transaction } = this;
    if (!cache.isEnabled) return invoke(...args);
    const slot = this.#slot(bean, args, key);
    const loader = this.#loader;
    const isUsual = this.#mayLoadAlone && !transaction && !loader.isDeep && loader.signalsOf(args).length === 0;
    if (isUsual && !loadsOf(cache, key)) return new LoneLoad(loader, slot, bean, args).run(invoke);
    const read = { bean, args, slots: [slot], transaction };
    return loader.abortable(args, this.#reader.call(read, invoke));
  }

  /**
   * The same for a sync method, which runs its own body: a closure over its parameters would cost every hit an
   * allocation. A user's store is first asked here, so there may be a hit after all.
   */
  begin(bean: object, args: unknown[], key: Key): InlineLoad {
    const { cache } = this;
    const load = this.#inline(bean, args, key);
    if (!cache.isEnabled) return load;
    const { transaction } = load;
    if (this.#isMissFinal && !transaction) cache.counts.misses++;
    else if ((load.hit = hitOf({ bean, args, slots: [load], transaction }))) return load;
    return startLoad(load);
  }

  /** `begin`, where no option looks at the bean or the arguments. In the usual case it allocates nothing. */
  beginPlain(key: Key): InlineLoad {
    const { cache } = this;
    if (!this.#isMissFinal || cache.innermost !== undefined || this.transaction) return this.begin({}, [], key);
    const load = (this.#outermost ??= this.#inline({}, [], key));
    load.key = key;
    cache.counts.misses++;
    return startLoad(load);
  }

  /** The caller's transaction, to be read before the method runs. */
  get transaction(): Transaction | undefined {
    return currentOf(this.#transactions);
  }

  /** The end of a call whose one annotation evicts one key from one cache. Generated code has run the method. */
  evictAfter(key: Key, transaction: Transaction | undefined, result: unknown): unknown {
    if (isPromise(result)) return after(result, (value) => this.evictAfter(key, transaction, value));
    return thenGive(evict(this.#first, transaction, this.cache, { kind: 'key', key }), result);
  }

  /** The same for a put, whose tags do not depend on the arguments. */
  putAfter(bean: object, args: unknown[], key: Key, transaction: Transaction | undefined, result: unknown): unknown {
    const call = { bean, args, transaction };
    if (!isPromise(result)) return this.#put(call, key, result, undefined);
    return after(result, (value) => this.#put(call, key, value, this.#facts.timing !== 'async' || undefined));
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

  #slot(bean: object, args: unknown[], key: Key): Slot {
    return { operation: this.#first, cache: this.cache, key, tags: this.#first.tags(bean, args) };
  }

  #inline(bean: object, args: unknown[], key: Key): InlineLoad {
    const { cache, transaction } = this;
    const operation = this.#first;
    const tags = cache.isEnabled ? operation.tags(bean, args) : [];
    const outer = cache.innermost;
    return {
      operation,
      cache,
      key,
      tags,
      bean,
      args,
      transaction,
      outer,
      spoiled: false,
      hasReturned: false,
      hit: undefined,
    };
  }

  #put(call: Call, key: Key, value: unknown, promised: boolean | undefined): unknown {
    if (this.#first.vetoes(call.bean, call.args, value)) return value;
    return thenGive(put(this.#slot(call.bean, call.args, key), call, value, promised), value);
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

/** The look-up of a sync method, counted. */
function hitOf(read: Read): { readonly value: unknown } | undefined {
  const found = lookUp(read) as Found;
  countLookUp(read.slots, found);
  return found.hit && { value: handOut(read.slots, found.hit.value) };
}

function thenGive(change: unknown, result: unknown): unknown {
  return isPromise(change) ? change.then(() => result) : result;
}

function make(changes: readonly Change[], result?: unknown, promised?: boolean): Awaitable<unknown> {
  return changes.length === 0 ? undefined : all(changes.map((change) => change(result, promised)));
}
