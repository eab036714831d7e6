import type { MethodCall } from '../advice.js';
import { LATE, PROXY, stateOf, type Binding, type ProxyState } from '../proxy-state.js';
import { fail, type Owner } from './start.js';

type Constructor = new (...args: unknown[]) => object;

const BINDING = Symbol.for('prewire.binding');

/** Generated code: declares the subclass that holds the wrappers. */
export type Define = (Base: Constructor, proxy: BeanProxy) => Constructor;

/** The proxy of one bean definition, in one context. */
export interface BeanProxy extends ProxyState {
  readonly define: Define;
  readonly singleton: boolean;
  /** By the prototype that they extend. */
  readonly classes: Map<object, Constructor>;
  /** Beans and their wrappers; `null` for a receiver known to be neither. */
  readonly bindings: WeakMap<object, Binding | null>;
  constructing: number;
  /** The advisors, where every instance has the same. */
  advisors?: Binding['advisors'];
}

/** Declares a proxy. Its class is defined when the first bean needs it, by when the cache manager exists. */
export function proxy(owner: Owner, singleton: boolean, define: Define): BeanProxy {
  const bindings = new WeakMap<object, Binding | null>();
  const state: BeanProxy = {
    owner,
    define,
    singleton,
    bindings,
    classes: new Map(),
    methods: new Set(),
    bean: undefined,
    wrapped: false,
    constructing: 0,
    of(receiver) {
      // A method that is called without its object can only mean the one bean that there is.
      receiver ??= state.bean;
      if (Object(receiver) !== receiver) return undefined;
      let binding = bindings.get(receiver as object);
      if (binding !== undefined) return binding ?? undefined;
      if (!state.bean) return bindings.get((receiver as { [BINDING]: object })[BINDING]) ?? undefined;
      binding = isViewOf(receiver as object, state.bean) ? bindings.get(state.bean)! : null;
      bindings.set(receiver as object, binding);
      return binding ?? undefined;
    },
  };
  return state;
}

/**
 * Tells a view (a `Proxy` of the bean, or an object that inherits from it) from a copy, which has the same prototype:
 * only a view sees a change to the bean. Each unknown receiver is asked once.
 */
function isViewOf(receiver: object, bean: object): boolean {
  if (!mark(bean)) {
    return Object.prototype.isPrototypeOf.call(bean, receiver) || (!Object.isExtensible(receiver) && PROXY in receiver);
  }
  const seen = BINDING in receiver;
  delete (bean as { [BINDING]?: object })[BINDING];
  return seen;
}

/** Gives a bean a property that leads to itself, unless it is frozen or sealed. */
function mark(bean: object): boolean {
  if (!Object.isExtensible(bean)) return false;
  Object.defineProperty(bean, BINDING, { value: bean, configurable: true });
  return true;
}

/** Makes a subclass pass for its base, and leaves its own prototype. */
export function disguise<T extends Constructor>(Subclass: T, Real: { name: string }): T {
  Object.defineProperty(Subclass, 'name', { value: Real.name });
  Subclass.prototype.constructor = Real;
  return Subclass;
}

function subclass(state: BeanProxy, Base: Constructor, Real: { name: string }): Constructor {
  const Subclass = disguise(state.define(Base, state), Real);
  for (const name of Object.getOwnPropertyNames(Subclass.prototype)) {
    if (!(name in Base.prototype)) delete Subclass.prototype[name];
    else if (name !== 'constructor') state.methods.add(name);
  }
  Object.defineProperty(Subclass.prototype, PROXY, { value: state });
  return Subclass;
}

/** Creates a component as an instance of its proxy class. */
export function construct(state: BeanProxy, Base: Constructor, ...args: unknown[]): object {
  let Subclass = state.classes.get(Base.prototype);
  if (!Subclass) state.classes.set(Base.prototype, (Subclass = subclass(state, Base, Base)));
  state.constructing++;
  try {
    return new Subclass(...args);
  } finally {
    state.constructing--;
  }
}

/** Gives an object that exists already its wrappers, by swapping its prototype. `own` may be its own properties. */
export function adopt(state: BeanProxy, bean: Record<string, unknown>, own: readonly string[]): void {
  let prototype = Object.getPrototypeOf(bean);
  const earlier = stateOf(bean);
  if (earlier) {
    if (earlier.of(bean) && earlier.owner === state.owner) return;
    if (earlier.of(bean) && !earlier.owner.closed) {
      fail('it needs wrappers, but belongs to another context. Make a new object for each context');
    }
    prototype = Object.getPrototypeOf(prototype);
  }
  if (!Object.isExtensible(bean)) fail('it needs wrappers, but is frozen or sealed. Return it unfrozen');

  const shadowing = own.filter((name) => Object.hasOwn(bean, name) && typeof bean[name] === 'function');
  const unwrapped = shadowing.filter((name) => !(LATE in (bean[name] as object)));
  const shared = unwrapped.length === 0;
  let Subclass = shared ? state.classes.get(prototype) : undefined;
  if (!Subclass) {
    const Real = prototype?.constructor ?? Object;
    const Base = Object.setPrototypeOf(function () {}, Real);
    // The bodies of own methods move to a layer under the wrappers, where `super` finds them.
    const bodies = unwrapped.map((name) => [name, { value: bean[name], writable: true }]);
    Base.prototype = shared && prototype ? prototype : Object.create(prototype, Object.fromEntries(bodies));
    Subclass = subclass(state, Base, Real);
    if (shared) state.classes.set(prototype, Subclass);
  }
  Object.setPrototypeOf(bean, Subclass.prototype);
  for (const name of unwrapped) {
    // An own function may be called without its object, as arrow functions often are.
    const wrapper = (...args: unknown[]) => Object.getPrototypeOf(bean)[name].apply(bean, args);
    Object.defineProperty(bean, name, { value: Object.defineProperty(wrapper, LATE, { value: true }) });
  }
}

/** Switches a bean's wrappers on. Until then they only run the method's body. */
export function bind(state: BeanProxy, bean: object, advisors: Binding['advisors'] = [], shared = true): void {
  if (stateOf(bean) !== state) return;
  state.bindings.set(bean, { exposed: bean, advisors });
  if (shared) state.advisors = advisors;
  if (state.singleton) state.bean = bean;
  // Where there are many instances, a view cannot be tried against each, so the bean carries its own mark.
  else mark(bean);
}

/** Records what a processor's hook made of a bean, so that self-calls go through it too. Returns `exposed`. */
export function wrap<T extends object>(bean: object, exposed: T): T {
  const state = stateOf(bean) as BeanProxy | undefined;
  const binding = state?.of(bean);
  if (state && binding && exposed !== bean && Object(exposed) === exposed) {
    binding.exposed = exposed;
    state.bindings.set(exposed, binding);
    state.wrapped = true;
  }
  return exposed;
}

/** The advisors for a call. Unlike the cache, they also cover a copy or a stranger: an access check is never skipped. */
export function advisorsOf(state: BeanProxy, receiver: unknown, label: string): Binding['advisors'] {
  const binding = state.of(receiver);
  if (binding) return binding.advisors;
  if (state.constructing) {
    fail(
      `${label} was called in the constructor, where its advice cannot run yet. Call it from a @PostConstruct method`,
    );
  }
  return (
    state.advisors ??
    fail(`${label} was called on something other than its bean, so its advisors are not known. Call it on the bean`)
  );
}

/** Runs a call through advisors. Each link is an advisor's place in `advisors`, with the options that it gets. */
export function advise(
  advisors: Binding['advisors'],
  chain: readonly (readonly [advisor: number, options: unknown])[],
  bean: object,
  method: string,
  args: unknown[],
  body: (...args: unknown[]) => unknown,
): unknown {
  const step = (index: number, given: unknown[]): unknown => {
    const link = chain[index];
    if (!link) return body(...given);
    const call: MethodCall<unknown> = {
      bean,
      method,
      args: given,
      options: link[1],
      proceed: (other = call.args) => step(index + 1, [...other]),
    };
    return advisors[link[0]]!.invoke(call);
  };
  return step(0, args);
}
