import { Inject, Optional } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { fail } from '../generated/start.js';

/** On a prototype: the key of its nearest class that a plan knows. */
const NEAREST = Symbol.for('prewire.nest');

/** What the module injects into an object of one of Nest's classes. A test's automatic mock is none. */
export class Wiring {
  constructor(readonly wire: (object: object) => void) {}
}

/** The token of the `Wiring` for a class. */
export function tokenOf(key: string): symbol {
  return Symbol.for(`prewire.nest ${key}`);
}

/**
 * A class decorator that has Nest hand each new object to the plan, by injecting a property. Nest does that right
 * after the constructor, in every scope, and before anything else gets the object.
 *
 * Without the module, an object that only caches gets a warning, so that existing unit tests go on working. One that
 * would lose advice, a field or a lifecycle method is refused.
 */
export function madeByNest(key: string, name: string, onlyCaches: boolean): (Class: { prototype: object }) => void {
  const wired = new WeakSet<object>();
  let hasWarned = false;

  function wire(object: object, given: unknown): void {
    if (!(given instanceof Wiring)) return;
    wired.add(object);
    given.wire(object);
  }

  function check(object: object): void {
    if (wired.has(object) || hasWarned) return;
    const loss = onlyCaches ? 'it does not cache' : 'its annotations would have no effect';
    const message = `Nest made ${name} without Prewire's module, so ${loss}. Add PrewireModule.forRoot(...) to the imports of this application or testing module`;
    if (!onlyCaches) fail(message);
    hasWarned = true;
    console.warn(message);
  }

  return ({ prototype }) => {
    const inject = (property: string, token: symbol | typeof ModuleRef, take: typeof wire): void => {
      Object.defineProperty(prototype, property, {
        set(this: { [NEAREST]: string }, value: unknown) {
          if (this[NEAREST] === key) take(this, value);
        },
      });
      Inject(token)(prototype, property);
      Optional()(prototype, property);
    };
    Object.defineProperty(prototype, NEAREST, { value: key });
    inject(`prewire:${key}:wire`, tokenOf(key), wire);
    // Nest sets no property for a provider that is missing, but this one it always has.
    inject(`prewire:${key}:check`, ModuleRef, check);
  };
}
