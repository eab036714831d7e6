// What a plan uses for methods that have a gate.
import { heldBy } from '../held.js';
import type { Entries, Post } from '../proxy-state.js';
import { trailOf } from '../trail.js';
import { postOf } from './gates.js';
import type { BeanProxy } from './proxy.js';
import { fail } from './start.js';

/** Gives a gate the wrappers of one proxy. `holder` is the static method that gives the posts of the gate's class. */
export function enter(
  state: BeanProxy,
  Base: { prototype: object },
  holder: string,
  method: string,
  wrappers: Omit<Entries, 'owner'>,
): void {
  // A factory's object may have only the shape of the class that was declared.
  const posts = heldBy(Base.prototype, holder)?.();
  if (!posts) return;
  const entries = { ...wrappers, owner: state.owner };
  postOf(posts as Record<string, Post>, method).latest = entries;
  state.gates.set(`${holder} ${method}`, entries);
  state.methods.add(method);
}

/** Fails if the code that made an object has called an advised method before the object got its proxy. */
export function refuseEarlyCall(bean: object, holder: string, method: string): void {
  const posts = heldBy(Object.getPrototypeOf(bean), holder)?.() as Record<string, Post | undefined> | undefined;
  if (!posts?.[method]?.unproxied.has(bean)) return;
  fail(
    `skipped-advice: ${method} was called while the object was being made, where its advice cannot run yet. ` +
      'Call it from a @PostConstruct method',
  );
}

/** Tells a `super` call, which is the same call going on, from a call of the base's function by whoever captured it. */
export function overriding(state: BeanProxy): { run<T>(override: () => T): T; isUnderWay(): boolean } {
  const trail = trailOf(state.owner, 'overrides');
  const mark = {};
  return {
    run: (override) => (trail ? trail.run(mark, override) : override()),
    isUnderWay: () => !trail || trail.getStore() === mark,
  };
}
