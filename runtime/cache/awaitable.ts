/** A result that an in-memory cache gives at once, and a remote one as a promise. `await` takes both. */
export type Awaitable<T> = T | Promise<T>;

export function isPromise(value: unknown): value is Promise<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';
}

/** Goes on with a value as soon as it is there, so that one piece of code serves sync and async callers. */
export function after<T, R>(value: Awaitable<T>, next: (value: T) => Awaitable<R>): Awaitable<R> {
  return isPromise(value) ? Promise.resolve(value).then(next) : next(value);
}

/** `try` and `catch` for work that may throw or reject. */
export function attempt<T>(work: () => Awaitable<T>, recover: (error: unknown) => Awaitable<T>): Awaitable<T> {
  let result: Awaitable<T>;
  try {
    result = work();
  } catch (error) {
    return recover(error);
  }
  return isPromise(result) ? Promise.resolve(result).catch(recover) : result;
}

/** Waits for those of the results that are promises, if any is. */
export function all(results: readonly unknown[]): Awaitable<unknown> {
  return results.some(isPromise) ? Promise.all(results) : undefined;
}

/** The same, with their values. */
export function gather<T>(results: readonly Awaitable<T>[]): Awaitable<readonly T[]> {
  return results.some(isPromise) ? Promise.all(results) : (results as readonly T[]);
}

export function rethrow(error: unknown): never {
  throw error;
}

/** `Promise.resolve` for generated code, which stands in the user's file, where `Promise` may mean something else. */
export function resolved(value: unknown): Promise<unknown> {
  return Promise.resolve(value);
}

/** `Promise.reject`, likewise. */
export function rejected(error: unknown): Promise<never> {
  return Promise.reject(error);
}
