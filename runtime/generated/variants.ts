import { heldBy } from '../held.js';
import { fail } from './start.js';

/** The static method that the compiler adds to an annotated class. It returns the class's key. */
const MARKER = 'prewire:class';

/** The key of the nearest annotated class of an object that a factory or a caller made. */
export function classOf(object: unknown): string | undefined {
  const prototype = Object(object) === object ? Object.getPrototypeOf(object) : null;
  return heldBy(prototype, MARKER)?.() as string | undefined;
}

/** `classOf`, or `null` for an object that is a bean already and must not be wired or closed a second time. */
export function claim(wired: WeakSet<object>, object: object): string | undefined | null {
  if (Object(object) !== object || wired.has(object)) return null;
  wired.add(object);
  return classOf(object);
}

/** The start's answer to an annotated class that the plan did not foresee. */
export function unforeseen(key: string): never {
  return fail(
    `it is a ${key}, whose annotations the build could not apply here. Declare that class as the result, ` +
      'or let it extend or implement the declared type',
  );
}

/** The answer to `autowire` for an object that the plan has no recipe for. */
export function notConfigurable(key: string | undefined): never {
  return fail(
    `autowire() was given ${key ? `a ${key}` : 'an object'}, but this context has no such @Configurable class`,
  );
}

/** Closes a factory's object by whichever disposal method it has. */
export function dispose(object: Partial<AsyncDisposable & Disposable> | undefined): unknown {
  return (object?.[Symbol.asyncDispose] ?? object?.[Symbol.dispose])?.call(object);
}
