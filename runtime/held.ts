import type { Method } from './proxy-state.js';

/**
 * A static method that the compiler added to a class of a prototype chain. The nearest constructor may lack it, where
 * a class decorator has put a function of its own in the class's place.
 */
export function heldBy(prototype: object | null, name: string): Method | undefined {
  for (; prototype; prototype = Object.getPrototypeOf(prototype)) {
    const found = (prototype.constructor as unknown as Record<string, Method> | undefined)?.[name];
    if (found) return found;
  }
  return undefined;
}
