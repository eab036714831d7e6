import { notCompiled } from './not-compiled.js';

/** A decorator that the compiler reads and erases. It works in both decorator modes. */
export type Annotation = (target: unknown, context?: unknown, descriptor?: unknown) => void;

/** A class, abstract or not, whose instances are `T`. */
export type Class<T = unknown> = (abstract new (...args: never) => T) | { readonly prototype: T };

/** How long a bean lives. */
export type ScopeName = 'singleton' | 'prototype' | 'request' | 'session';

/** What `@Bean` takes in place of a name. */
export interface BeanOptions {
  /** Default: the method's name. */
  readonly name?: string;
  /** A method of the bean, called once it is wired. */
  readonly initMethod?: string;
  /** A method of the bean, called at shutdown. */
  readonly destroyMethod?: string;
}

/** Makes a class a bean, injected through its constructor. Default name: the class name, first letter lowered. */
export const Component: (name?: string) => Annotation = () => notCompiled('@Component');

/** A `@Component` that holds business logic. */
export const Service: (name?: string) => Annotation = () => notCompiled('@Service');

/** A `@Component` that reaches stored data. */
export const Repository: (name?: string) => Annotation = () => notCompiled('@Repository');

/** A bean that declares other beans, with `@Bean` methods, `@ComponentScan` and `@Import`. */
export const Configuration: (name?: string) => Annotation = () => notCompiled('@Configuration');

/** Makes a method's result a bean. The method may be static or async, and its parameters are injected. */
export const Bean: (nameOrOptions?: string | BeanOptions) => Annotation = () => notCompiled('@Bean');

/** Adds the beans in folders or globs, relative to this file. Default: its folder. Test files are left out. */
export const ComponentScan: (...paths: string[]) => Annotation = () => notCompiled('@ComponentScan');

/** Adds classes as beans, with all that they declare in turn. */
export const Import: (...classes: Class[]) => Annotation = () => notCompiled('@Import');

/** Injects a field, after the constructor and before `@PostConstruct`. */
export const Autowired: () => Annotation = () => notCompiled('@Autowired');

/** Prefers this bean where several match. */
export const Primary: () => Annotation = () => notCompiled('@Primary');

/** On a bean, adds a name that `Named` can ask for. On a field or a legacy parameter, asks for that name. */
export const Qualifier: (name: string) => Annotation = () => notCompiled('@Qualifier');

/** Asks for the `T` whose name or qualifier is `Name`. To the type checker it is just `T`. */
// oxlint-disable-next-line no-unused-vars -- the compiler reads Name from the source
export type Named<T, Name extends string> = T;

/** Injects a bean that is fetched on the first `get()`. For a bean that starts asynchronously, use `Lazy<Promise<T>>`. */
export interface Lazy<T> {
  get(): T;
}

/** Creates this bean on first use instead of at start. */
export const Lazy: () => Annotation = () => notCompiled('@Lazy');

/** Injects a way to fetch a bean afresh on each `get()`: a new prototype, or the current request's bean. */
export interface Provider<T> {
  get(): T;
}

/**
 * Injects a way to make a prototype bean, with its proxy and processors. The arguments of `create` fill its `Arg`
 * parameters, in order. For a bean that starts asynchronously, use `Factory<Promise<T>, Args>`.
 */
export interface Factory<T, Args extends readonly unknown[] = []> {
  create(...args: Args): T;
}

/** Marks a prototype's parameter that `Factory.create` fills, and no bean. To the type checker it is just `T`. */
export type Arg<T> = T;

/** Tells a prototype which bean it is being injected into. Both are constants, which a minifier leaves alone. */
export interface InjectionPoint {
  /** The holder's name. */
  readonly bean: string;
  /** The name of the holder's class. */
  readonly className: string;
}

/** Starts this bean after others, and so closes it before them. */
export const DependsOn: (...classesOrNames: (Class | string)[]) => Annotation = () => notCompiled('@DependsOn');

/** Sorts lists, advisors and processors: lower numbers first, beans without one last. */
export const Order: (order: number) => Annotation = () => notCompiled('@Order');

/** Sets how long a bean lives. Default: `'singleton'`. */
export const Scope: (scope: ScopeName) => Annotation = () => notCompiled('@Scope');

/** Calls this method, sync or async, once the bean is wired and has its proxy. */
export const PostConstruct: () => Annotation = () => notCompiled('@PostConstruct');

/** Calls this method, sync or async, at shutdown, in the reverse of the order of creation. */
export const PreDestroy: () => Annotation = () => notCompiled('@PreDestroy');

/** A bean whose `getObject()` supplies another bean, of type `T`. The factory itself is named `&name`. */
export interface FactoryBean<T> {
  getObject(): T | Promise<T>;
}

/** Injects a setting into a field or a legacy parameter. `'db.port:5432'` gives a default. */
export const Value: (key: string) => Annotation = () => notCompiled('@Value');

/** Asks for the setting `Key`, converted to `T`. `'db.port:5432'` gives a default. To the type checker it is just `T`. */
// oxlint-disable-next-line no-unused-vars -- the compiler reads Key from the source
export type Value<T, Key extends string> = T;

/** Keeps this bean only in one of these profiles. `'!test'` means any profile but `test`. */
export const Profile: (...names: string[]) => Annotation = () => notCompiled('@Profile');

/**
 * Keeps this bean only where a setting has one of these values; with none, where it is true. `'files.kind:disk'` gives a
 * default. The bean's own settings are needed only then. On a configuration, it covers all that it brings in.
 */
export const ConditionalOnSetting: (key: string, ...values: (string | number | boolean)[]) => Annotation = () =>
  notCompiled('@ConditionalOnSetting');

/** Keeps this bean only where no other bean has its type. */
export const ConditionalOnMissingBean: () => Annotation = () => notCompiled('@ConditionalOnMissingBean');

/** Takes the place of the beans named here; by default, of those with the type that this one extends or implements. */
export const Replaces: (...classesOrNames: (Class | string)[]) => Annotation = () => notCompiled('@Replaces');

/** Lets `context.autowire(object)` wire instances that are made elsewhere. */
export const Configurable: () => Annotation = () => notCompiled('@Configurable');
