// What the compiler rewrites this-calls to. Libraries ship calls of these, so their signatures never change.
import { LATE, stateOf, type Method } from '../proxy-state.js';

export { PROXY } from '../proxy-state.js';

type Methods = Record<string, Method>;

/**
 * For `this.m()`: the bean as the context exposes it, else the receiver itself. A call site may read `state` for it:
 * there the engine sees one class, and here all of them, which makes the read cost as much as a cache hit.
 */
export function self<T>(receiver: T, name: string, state = stateOf(receiver)): T {
  if (!state?.wrapped || !state.methods.has(name)) return receiver;
  const exposed = state.of(receiver)?.exposed as Methods | undefined;
  // A wrapper made for one interface may lack the class's other methods.
  return exposed && (name in exposed || exposed[name]) ? (exposed as T) : receiver;
}

/** For `this.m.bind`, `.call` and `.apply`: finds the wrapper at each call, since a factory's object gets it late. */
export function late(owner: Methods, name: string): Method {
  const early = owner[name]!;
  if (typeof early !== 'function' || Object.hasOwn(early, LATE)) return early;
  function method(this: unknown, ...args: unknown[]): unknown {
    if (!stateOf(this)?.methods.has(name)) return early.apply(this, args);
    if (!Object.hasOwn(this as object, name)) return self(this as Methods, name)[name]!(...args);
    // After `this.m = this.m.bind(this)`, the own property is this very function. A method without an override has a gate.
    const prototype = Object.getPrototypeOf(this) as Methods;
    return (Object.hasOwn(prototype, name) ? prototype[name]! : early).apply(this, args);
  }
  Object.defineProperties(method, { name: { value: early.name }, length: { value: early.length } });
  if (early.constructor !== Function) Object.setPrototypeOf(method, Object.getPrototypeOf(early));
  method.bind = (...args: [unknown]) =>
    Object.defineProperty(Function.prototype.bind.apply(method, args), LATE, { value: true });
  return method;
}

/** For `super.m()`: goes through the proxy where the bean's class has no override, so that the body is the same. */
export function inherited(receiver: Methods, name: string, method: Method): Method {
  const wrapsIt =
    stateOf(receiver)?.methods.has(name) && Object.getPrototypeOf(Object.getPrototypeOf(receiver))[name] === method;
  return (wrapsIt ? late(receiver, name) : method)?.bind(receiver);
}

/** On a configuration, and on the `this` of its static methods: its class, with `@Bean` methods that give the beans. */
export const STATICS = Symbol.for('prewire.statics');

/** For `TheConfiguration.other()` on a static `@Bean` method. */
export function statics<T>(receiver: { [STATICS]?: T } | undefined, configuration: T): T {
  return receiver?.[STATICS] ?? configuration;
}
