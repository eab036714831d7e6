import { heldBy } from '../held.js';
import { LATE, PROXY, stateOf, type Binding, type Method, type ProxyState } from '../proxy-state.js';
import { resemble } from '../resemble.js';
import { Stamp } from '../stamp.js';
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
  /** The beans that have no stamp, and wrappers; `null` for a receiver known to be neither. */
  readonly bindings: WeakMap<object, Binding | null>;
  constructing: number;
  /** The advisors, where every instance has the same. */
  advisors?: Binding['advisors'];
  /** Those of `bean`, so that a call on it needs no look-up. */
  beanAdvisors: Binding['advisors'] | undefined;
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
    gates: new Map(),
    bean: undefined,
    beanAdvisors: undefined,
    wrapped: false,
    constructing: 0,
    of(receiver) {
      // A method that is called without its object can only mean the one bean that there is.
      receiver ??= state.bean;
      if (Object(receiver) !== receiver) return undefined;
      let binding = Stamp.read(receiver as object, state) ?? bindings.get(receiver as object);
      if (binding !== undefined) return binding ?? undefined;
      if (!state.bean) return Stamp.read(Object(Object.getOwnPropertyDescriptor(receiver, BINDING)?.value), state);
      binding = isViewOf(receiver as object, state.bean) ? bindings.get(state.bean)! : null;
      bindings.set(receiver as object, binding);
      return binding ?? undefined;
    },
  };
  return state;
}

/**
 * Tells a `Proxy` of the bean from a copy or an object that inherits from it, which may hold other state: only the
 * first shows a change to the bean as its own. Each unknown receiver is asked once.
 */
function isViewOf(receiver: object, bean: object): boolean {
  if (!mark(bean)) return !Object.isExtensible(receiver) && PROXY in receiver && hasSameState(receiver, bean);
  const seen = Object.hasOwn(receiver, BINDING);
  delete (bean as { [BINDING]?: object })[BINDING];
  return seen;
}

/** A frozen bean cannot be changed to see who notices. */
function hasSameState(receiver: object, bean: object): boolean {
  const valueOf = (object: object, key: PropertyKey) => Object.getOwnPropertyDescriptor(object, key)?.value;
  return Reflect.ownKeys(receiver).every((key) => Object.is(valueOf(receiver, key), valueOf(bean, key)));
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

/** A static method that the compiler added to the class, or to one of its bases. */
export function held(Base: Constructor, name: string): Method {
  return (
    (Base as unknown as Record<string, Method | undefined>)[name] ??
    heldBy(Base.prototype, name) ??
    fail('its object is not an instance of the class that has the annotations, whose options are therefore not known')
  );
}

function subclass(state: BeanProxy, Base: Constructor, Real: { name: string }): Constructor {
  const Subclass = disguise(state.define(Base, state), Real);
  for (const name of Object.getOwnPropertyNames(Subclass.prototype)) {
    if (!(name in Base.prototype)) delete Subclass.prototype[name];
    else if (name !== 'constructor') {
      state.methods.add(name);
      const [wrapper, original] = [Subclass.prototype[name], valueIn(Base.prototype, name)];
      if (typeof original === 'function') resemble(wrapper, original);
      // A bound function inherits what its target does, which is how `rebind` tells what was bound.
      Object.setPrototypeOf(wrapper, Object.create(Object.getPrototypeOf(wrapper), { [LATE]: { value: true } }));
    }
  }
  Object.defineProperty(Subclass.prototype, PROXY, { value: state });
  return Subclass;
}

/** Reads a property without running a getter, which expects an instance. */
function valueIn(prototype: object, name: string): unknown {
  while (!Object.hasOwn(prototype, name)) prototype = Object.getPrototypeOf(prototype);
  return Object.getOwnPropertyDescriptor(prototype, name)!.value;
}

/** Creates a component as an instance of its proxy class. */
export function construct(state: BeanProxy, Base: Constructor, ...args: unknown[]): object {
  let Subclass = state.classes.get(Base.prototype);
  // A class decorator may have put a function in the class's place that only makes its instances.
  if (!Subclass && Object.getPrototypeOf(Base.prototype) === Object.prototype && isBare(Base)) Subclass = Base;
  if (!Subclass) state.classes.set(Base.prototype, (Subclass = subclass(state, Base, Base.prototype.constructor)));
  state.constructing++;
  let bean: Record<string, unknown>;
  try {
    bean = new Subclass(...args) as Record<string, unknown>;
  } finally {
    state.constructing--;
  }
  // A constructor or a class decorator may return another object, or set the prototype.
  if (stateOf(bean) !== state) {
    const onlyOwn = [...state.methods].filter((name) => !(name in (Object.getPrototypeOf(bean) ?? {})));
    adopt(state, bean, onlyOwn, Base);
  }
  rebind(state, bean);
  return bean;
}

/** Unlike a class, a plain function has a prototype that can be replaced. */
function isBare(Base: Constructor): boolean {
  return Object.getOwnPropertyDescriptor(Base, 'prototype')!.writable! && Reflect.ownKeys(Base.prototype).length < 2;
}

/** A helper that binds an object's methods may have taken them from its class, where they have no wrappers. */
function rebind({ methods }: BeanProxy, bean: Record<string, unknown>): void {
  const prototype = Object.getPrototypeOf(bean);
  for (const name of methods) {
    const own = Object.getOwnPropertyDescriptor(bean, name)?.value;
    if (typeof own !== 'function' || LATE in own || !Object.hasOwn(prototype, name)) continue;
    const isPlain = own.name === `bound ${name}` || own === valueIn(Object.getPrototypeOf(prototype), name);
    if (isPlain && !Reflect.defineProperty(bean, name, { value: resemble(prototype[name].bind(bean), own) }))
      fail(`its own property ${name} hides the advised method, and cannot be replaced. Do not freeze the object`);
  }
}

/** Gives an object that exists already its wrappers, by swapping its prototype. `own` may be its own properties. */
export function adopt(
  state: BeanProxy,
  bean: Record<string, unknown>,
  own: readonly string[],
  Class?: Constructor,
): void {
  let prototype = Object.getPrototypeOf(bean);
  const earlier = stateOf(bean);
  if (earlier) {
    if (earlier.of(bean) && earlier.owner === state.owner) {
      const lacking = own.find((name) => name in bean && !earlier.methods.has(name));
      if (lacking) fail(`it needs a wrapper for ${lacking}, but is another bean already. Return a new object`);
      return;
    }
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
    const Base = Object.setPrototypeOf(function () {}, Class ?? Real);
    // The bodies of own methods move to a layer under the wrappers, where `super` finds them.
    const bodies = unwrapped.map((name) => [name, { value: bean[name], writable: true }]);
    Base.prototype = shared && prototype ? prototype : Object.create(prototype, Object.fromEntries(bodies));
    Subclass = subclass(state, Base, Real);
    if (shared) state.classes.set(prototype, Subclass);
  }
  Object.setPrototypeOf(bean, Subclass.prototype);
  // Where the method has a gate instead of a wrapper, the own function leads to it or takes its place.
  for (const name of unwrapped.filter((each) => Object.hasOwn(Subclass.prototype, each))) {
    // An own function may be called without its object, as arrow functions often are.
    const wrapper = (...args: unknown[]) => Object.getPrototypeOf(bean)[name].apply(bean, args);
    Object.defineProperty(resemble(wrapper, bean[name] as object), LATE, { value: true });
    Object.defineProperty(bean, name, { value: wrapper });
  }
}

/** Switches a bean's wrappers on. Until then they only run the method's body. */
export function bind(state: BeanProxy, bean: object, advisors: Binding['advisors'] = [], shared = true): void {
  const found = stateOf(bean);
  // One object may be two beans, and has the wrappers of the first.
  if (found !== state) return found ? undefined : fail('its object refuses the prototype that holds its wrappers');
  const binding = { exposed: bean, advisors };
  if (shared) state.advisors = advisors;
  if (state.singleton) [state.bean, state.beanAdvisors] = [bean, advisors];
  // Where there are many instances, a view cannot be tried against each, so the bean carries its own mark.
  if (!state.singleton && mark(bean)) Stamp.put(bean, state, binding);
  else state.bindings.set(bean, binding);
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
  if (receiver === state.bean && state.beanAdvisors) return state.beanAdvisors;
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

/** The arguments for a body that may count them: `values` for its parameters, and otherwise as the caller gave them. */
export function asGiven(values: unknown[], given: ArrayLike<unknown>, hasRest = false): unknown[] {
  for (let index = values.length; !hasRest && index < given.length; index++) values.push(given[index]);
  while (values.length > given.length && values.at(-1) === undefined) values.pop();
  return values;
}

/** Stands in for a thenable that an advisor has refused. Like a lazy one, it does nothing unless it is awaited. */
export function refusal(error: unknown): Promise<never> {
  const promise = Promise.reject(error);
  promise.catch(() => {});
  return promise;
}
