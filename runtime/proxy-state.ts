import type { MethodInterceptor } from './advice.js';
import type { Owner } from './generated/start.js';

// Registered symbols, so that a library and an application may each have their own copy of Prewire.

/** On a proxy class's prototype: its `ProxyState`. */
export const PROXY = Symbol.for('prewire.proxy');

/** On a bound function that finds its method at each call, and so needs no wrapper of its own. */
export const LATE = Symbol.for('prewire.late');

/** What the proxy knows about one bean. */
export interface Binding {
  /** The bean as the context hands it out: itself, or the last wrapper that a processor returned. */
  exposed: object;
  readonly advisors: readonly MethodInterceptor<unknown>[];
}

/** A function that is called on an object. */
export type Method = (this: unknown, ...args: unknown[]) => unknown;

/** A wrapper that a gate calls: with what it wraps, the caller's arguments as a list, and then each of them. */
export type Entry = (this: unknown, body: Method, given: unknown[], ...args: unknown[]) => unknown;

/** The wrappers of a method that has a gate. Built libraries call these, so their form never changes. */
export interface Entries {
  readonly advice?: Entry;
  readonly cache?: Entry;
  /** Only makes the method's evictions. */
  readonly evict?: Entry;
  /** Of the context. */
  readonly owner: object;
}

/** What a class keeps for one of its gates. */
export interface Post {
  /** The objects on which the method was called while they had no proxy. */
  readonly unproxied: WeakSet<object>;
  /** The wrappers that were defined last, for a call that comes without its bean. */
  latest?: Entries;
}

/** What the wrappers of one bean definition share, in one context. */
export interface ProxyState {
  readonly owner: Owner;
  /** The names of the wrapped methods. */
  readonly methods: Set<string>;
  /** By the gate's key. */
  readonly gates: Map<string, Entries>;
  /** The one instance of a singleton, so that its wrappers need no look-up. */
  bean: object | undefined;
  /** Whether a processor has returned a wrapper for any instance. */
  wrapped: boolean;
  /** The binding of the bean that a receiver is, or stands for. A copy or a stranger has none. */
  of(receiver: unknown): Binding | undefined;
}

/** The state of the proxy that an object inherits from, if any. */
export function stateOf(object: unknown): ProxyState | undefined {
  return (object as { [PROXY]?: ProxyState } | undefined)?.[PROXY];
}
