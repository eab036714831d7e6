import { fail, failure, type Owner } from './start.js';

/** A bean that is made on demand, instead of at a fixed step of the plan. */
export interface Cell<T = unknown> {
  get(): T;
}

/** A cell whose bean is made asynchronously. `get` works only once the bean exists. */
export interface AsyncCell<T = unknown> extends Cell<T> {
  load(): Promise<T>;
}

/** Makes a bean. It calls `expose` before the init methods, from which on the bean may look itself up. */
export type Create<T, Result = T> = (owner: Owner, expose: (bean: T) => void) => Result;

/** A cell that keeps its bean. Its `get` gives the bean from its init on. */
export interface OnceCell<T> extends Cell<T> {
  /** For a bean that would hold it, and so must get it as its processors leave it. */
  finished(): T;
}

/** A bean that is made once for its owner. After a failure, the next call tries again. */
export function once<T>(owner: Owner, name: string, create: Create<T>): OnceCell<T> {
  let made: [T] | undefined;
  let making = false;
  const make = (): [T] => {
    if (making) reentered(name);
    making = true;
    try {
      return (made = [attempt(owner, name, create, (bean) => (made = [bean]))]);
    } catch (error) {
      made = undefined;
      throw error;
    } finally {
      making = false;
    }
  };
  const get = () => (made ?? make())[0];
  return { get, finished: () => (making ? reentered(name) : get()) };
}

/** `once`, for a bean that is made asynchronously. Concurrent callers share one creation. */
export function onceAsync<T>(owner: Owner, name: string, create: Create<T, Promise<T>>): AsyncCell<T> & OnceCell<T> {
  let made: [T] | undefined;
  let loading: Promise<T> | undefined;
  let making = false;
  const make = (): Promise<T> => {
    if (making) reentered(name);
    making = true;
    const settled = attemptAsync(owner, name, create, (bean) => (made = [bean])).then(
      (bean) => {
        making = false;
        return (made = [bean])[0];
      },
      (error) => {
        making = false;
        made = loading = undefined;
        throw error;
      },
    );
    // A shutdown waits for a creation under way, whose closer would otherwise come too late.
    if (!owner.closed) owner.closers.push([name, () => settled.catch(() => {})]);
    return settled;
  };
  const get = () => (made ?? notReady(name))[0];
  return { get, finished: () => (making ? reentered(name) : get()), load: () => (loading ??= make()) };
}

/** A prototype: a new bean each time. */
export function fresh<T>(owner: Owner, name: string, create: Create<T>): Cell<T> {
  return { get: () => attempt(owner, name, create, () => {}) };
}

/** `fresh`, for a bean that is made asynchronously. */
export function freshAsync<T>(owner: Owner, name: string, create: Create<T, Promise<T>>): AsyncCell<T> {
  return { get: () => notReady(name), load: () => attemptAsync(owner, name, create, () => {}) };
}

/** A `Lazy<T>` of something that would differ from call to call. A rejected promise is not kept. */
export function remember<T>(fetch: () => T): Cell<T> {
  let kept: [T] | undefined;
  const keep = (): [T] => {
    const value = fetch();
    if (value instanceof Promise) value.catch(() => (kept = undefined));
    return (kept = [value]);
  };
  return { get: () => (kept ?? keep())[0] };
}

function attempt<T>(owner: Owner, name: string, create: Create<T>, expose: (bean: T) => void): T {
  if (owner.closed) tooLate(name);
  try {
    return create(owner, expose);
  } catch (cause) {
    throw failure(name, 'start', cause);
  }
}

async function attemptAsync<T>(
  owner: Owner,
  name: string,
  create: Create<T, Promise<T>>,
  expose: (bean: T) => void,
): Promise<T> {
  if (owner.closed) tooLate(name);
  try {
    return await create(owner, expose);
  } catch (cause) {
    throw failure(name, 'start', cause);
  }
}

function tooLate(name: string): never {
  return fail(`Bean '${name}' cannot be created: its context is closed`);
}

function notReady(name: string): never {
  return fail(
    `async-bean: '${name}' starts asynchronously and does not exist yet, so a sync call cannot supply it. ` +
      'Inject it directly, or as Lazy<Promise<T>> or Provider<Promise<T>>',
  );
}

/** The result of a step that only may be async, where a sync call is creating the bean. */
export function now<T>(result: T, step: string): T {
  if (typeof (result as PromiseLike<unknown> | undefined)?.then !== 'function') return result;
  Promise.resolve(result).catch(() => {});
  return fail(
    `async-bean: its ${step} returned a promise, which a sync call cannot wait for. Ask for it as Lazy<Promise<T>> or Provider<Promise<T>>`,
  );
}

function reentered(name: string): never {
  return fail(
    `Bean '${name}' was asked for while it was being created. Ask for it later, outside of the start of any bean that it needs`,
  );
}
