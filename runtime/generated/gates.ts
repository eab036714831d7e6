// A gate stands in a class for one of its methods, and leads each call to the wrappers of the bean that it is made on.
// So the method keeps its place among other libraries' decorators, and a reference to it is good whenever it was taken.
// Libraries ship calls of these, so their signatures never change.
import { heldBy } from '../held.js';
import { LATE, stateOf, type Entries, type Entry, type Method, type Post } from '../proxy-state.js';
import { resemble } from '../resemble.js';
import { trailOf } from '../trail.js';

/** A class's posts, by the name of the method. */
type Posts = Record<string, Post | undefined>;

/** Names a gate. `holder` is the static method that gives the class's posts. */
type Address = readonly [posts: () => Posts, holder: string, method: string];

type Decorator = (...args: unknown[]) => unknown;

/** The post of one method. */
export function postOf(posts: Posts, method: string): Post {
  return (posts[method] ??= { unproxied: new WeakSet() });
}

/** Returns a function that gives the wrappers for a receiver. An object made with plain `new` has none. */
function finderOf([posts, holder, method]: Address): (receiver: unknown) => Entries | undefined {
  const post = postOf(posts(), method);
  const key = `${holder} ${method}`;
  return (receiver) => {
    const entries = stateOf(receiver)?.gates?.get(key);
    if (entries) return entries;
    // An access check is not skipped for a method that was detached or borrowed.
    if (Object(receiver) !== receiver || !heldBy(Object.getPrototypeOf(receiver), holder)) return post.latest;
    post.unproxied.add(receiver as object);
    return undefined;
  };
}

function through(entry: Entry | undefined, body: Method): Method {
  return entry
    ? function (...args) {
        return entry.call(this, body, args, ...args);
      }
    : body;
}

/** A function that passes for `original`, and runs `route` for the receiver's wrappers, or else `plain`. */
function gateOver(
  original: Method,
  find: (receiver: unknown) => Entries | undefined,
  route: (entries: Entries) => Method,
  plain = original,
): Method {
  let [known, routed]: [Entries | undefined, Method] = [undefined, plain];
  const { gate } = {
    gate(this: unknown, ...args: unknown[]): unknown {
      const entries = find(this);
      if (entries !== known) [known, routed] = [entries, entries ? route(entries) : plain];
      return routed.apply(this, args);
    },
  };
  return resemble(gate, original);
}

function allOf(body: Method): (entries: Entries) => Method {
  return ({ advice, cache }) => through(advice, through(cache, body));
}

/** Puts gates on methods that have no decorators. It serves as a class decorator too. */
export function gateMethods(...addresses: Address[]): (Class: { prototype: Record<string, Method> }) => void {
  return ({ prototype }) => {
    for (const address of addresses) {
      const [, , method] = address;
      const body = prototype[method]!;
      Object.defineProperty(prototype, method, { value: gateOver(body, finderOf(address), allOf(body)) });
    }
  };
}

/** Puts a gate on the function that initialises a field. However it is called, the call is on its own object. */
export function gateField(owner: object, address: Address, isLiteral: boolean, body: Method): Method {
  if (typeof body !== 'function') return body;
  const find = finderOf(address);
  const gate = gateOver(
    body,
    () => find(owner),
    (entries) => allOf(body)(entries).bind(owner),
  );
  // As an argument, a function literal no longer takes the field's name.
  return Object.defineProperties(gate, {
    name: { value: body.name || (isLiteral ? address[2] : '') },
    [LATE]: { value: true },
  });
}

/**
 * The decorator that stands where a method's annotations were written, in either mode. It applies the decorators that
 * were written `below` them, and hands each one a gate, so that what it marks or captures is advised too. Where it
 * wraps that gate, a new one goes around the result. A cache that was not written on the method goes inside them all.
 */
export function gate(address: Address, cachesInside: boolean, ...below: Decorator[]): Decorator {
  return (subject, context, given) => {
    const isLegacy = typeof context !== 'object';
    let descriptor = (isLegacy ? given : { value: subject }) as PropertyDescriptor;
    const cover = layersOf(address, cachesInside);
    let current = cover(descriptor.value);
    descriptor = { ...descriptor, value: current };
    // A legacy decorator may read the method from the prototype, where it is otherwise put only at the end.
    if (isLegacy) Object.defineProperty(subject, context as PropertyKey, descriptor);

    for (const decorator of below.toReversed()) {
      descriptor = isLegacy
        ? (decorator(subject, context, descriptor) as PropertyDescriptor) || descriptor
        : { value: decorator(current, context) ?? current };
      if (typeof descriptor.value === 'function' && descriptor.value !== current)
        descriptor = { ...descriptor, value: (current = cover(descriptor.value)) };
    }
    return isLegacy ? descriptor : descriptor.value;
  };
}

/** Returns a function that puts a gate around the method's body, and then around each wrapper of the gate before. */
function layersOf(address: Address, cachesInside: boolean): (inner: Method) => Method {
  const find = finderOf(address);
  const post = postOf(address[0](), address[2]);
  let count = 0;

  return (inner) => {
    const layer = count++;
    return gateOver(inner, find, (entries) => {
      const { advice, cache, evict } = entries;
      const rest = layer === 0 && cachesInside ? through(cache, inner) : inner;
      const outer = (body: Method) => through(advice, cachesInside ? body : through(cache, body));
      const isOutermost = layer === count - 1;
      const needed = advice ?? (cachesInside ? undefined : evict);
      const trail = count > 1 && needed && trailOf(entries.owner, 'layers');
      if (!trail) return isOutermost ? outer(rest) : rest;

      // A gate that was wrapped is called by its wrapper, but also by whoever has captured it or that wrapper.
      const marked: Method = function (...args) {
        return trail.run(layer === 0 ? undefined : post, () => rest.apply(this, args));
      };
      if (isOutermost) return outer(marked);
      const captured = through(advice, cachesInside ? marked : through(evict, marked));
      return function (...args) {
        return (trail.getStore() === post ? marked : captured).apply(this, args);
      };
    });
  };
}
