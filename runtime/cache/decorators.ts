import { notCompiled } from '../not-compiled.js';
import type { Duration, Hint } from './duration.js';

// On a class there is no one method to take types from, so option functions see `any`.
type Unknown = (...args: any[]) => any;

/** The decorated method: the descriptor's value under `experimentalDecorators`, else the target itself. */
type MethodOf<Target, Descriptor> = Descriptor extends { value?: infer Method }
  ? AsMethod<NonNullable<Method>>
  : AsMethod<Target>;
type AsMethod<T> = T extends Unknown ? T : Unknown;

/** The instance: from the class, from a standard decorator's context, or else the prototype that is the target. */
type BeanOf<Target, Context> = Target extends abstract new (...args: any[]) => infer Bean
  ? Bean
  : Context extends { access: { get(bean: infer Bean): unknown } }
    ? Bean
    : Target;

/** The parameters of every overload, since the function is called for all of them. */
type Overloads<Method> = Method extends {
  (...args: infer A1): infer R1;
  (...args: infer A2): infer R2;
  (...args: infer A3): infer R3;
  (...args: infer A4): infer R4;
}
  ? [A1, R1] | [A2, R2] | [A3, R3] | [A4, R4]
  : [any[], any];
type ArgumentsOf<Method> = Merged<Extract<Overloads<Method>[0], unknown[]>>;

/** A function with fewer parameters does not fit a union of lists, so several lists become one, place by place. */
type Merged<Lists extends unknown[]> =
  true extends IsUnion<Lists> ? [Lists[0], Lists[1], Lists[2], Lists[3], ...Lists[number][]] : Lists;
type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never;
type ResultOf<Method> = Awaited<Overloads<Method>[1]>;

type OfArguments<Method, Bean, Result> = (this: Bean, ...args: ArgumentsOf<Method>) => Result;
type OfResult<Method, Bean, Result> = (this: Bean, result: ResultOf<Method>, ...args: ArgumentsOf<Method>) => Result;

/** What one entry of a batch stands for: the method as it would be for one key. */
type MemberOf<Method> =
  ArgumentsOf<Method> extends [(infer List)?, ...infer Rest]
    ? (key: ItemOf<NonNullable<List>>, ...rest: Rest) => ItemOf<NonNullable<ResultOf<Method>>>
    : Unknown;
type ItemOf<List> = 0 extends 1 & List
  ? any
  : List extends ReadonlyMap<unknown, infer Value>
    ? Value
    : List extends Iterable<infer Item>
      ? Item
      : any;

/**
 * What option functions see, given the names of the options that are written: with `each`, one member. A constant
 * that is declared with an options type has all the names, which says nothing.
 */
type Seen<Method, Given, Options> = keyof Options extends Given
  ? Method
  : 'each' extends Given
    ? MemberOf<Method>
    : Method;
/** Lets TypeScript infer which options are written, before it types their functions. */
type Written<Given extends PropertyKey> = { readonly [Name in Given]?: unknown };

/** Any value. The empty tuple makes TypeScript keep the types of an array literal's members apart. */
type Key = readonly [] | {} | null | undefined | void;

type Names = string | readonly string[];

interface Beans {
  /** The name of the `CacheManager` bean, where there are several. */
  readonly cacheManager?: string;
  /** The name of a `KeyGenerator` bean, which makes the key where there is no `key`. */
  readonly keyGenerator?: string;
}

interface Common<Method, Bean> extends Beans {
  /** Makes the key, which is otherwise the arguments. An array stands for several arguments. */
  readonly key?: OfArguments<Method, Bean, Key>;
  /** Where it gives false, the annotation does nothing for this call. */
  readonly condition?: OfArguments<Method, Bean, boolean>;
  /** Labels by which entries are evicted together. */
  readonly tags?: Names | OfArguments<Method, Bean, Names>;
}

interface Writing<Method, Bean> extends Common<Method, Bean> {
  /** Where it gives true, the result is not stored. */
  readonly unless?: OfResult<Method, Bean, boolean>;
  /** How long the entry is fresh, such as `'30s'`, or a function that says so. By default, the cache's own `ttl`. */
  readonly ttl?: Duration | OfResult<Method, Bean, Duration | undefined> | Hint<'add a unit, as in 100ms, 30s or 5m'>;
}

/** The options of `@Cacheable`. */
export interface CacheableOptions<Method = Unknown, Bean = any, Entry = Method> extends Writing<Entry, Bean> {
  /**
   * Makes a batch: the first parameter is a list of keys, each with an entry of its own. For a list of results, give a
   * function from a result to its key; for a `Map`, `true`. The other options' functions then see one member.
   */
  readonly each?: true | ((this: Bean, member: NonNullable<ResultOf<MemberOf<Method>>>) => Key);
  /** A load that takes longer is reported and given up. By default the cache's own, which is `'1m'`. */
  readonly loadTimeout?: Duration | Hint<'add a unit, as in 100ms, 30s or 5m'>;
  /** For this long after `ttl`, a call gets the old value at once while the method runs in the background. */
  readonly staleWhileRevalidate?: Duration | Hint<'add a unit, as in 100ms, 30s or 5m'>;
  /** For this long after `ttl`, a call gets the old value if the method fails. */
  readonly staleIfError?: Duration | Hint<'add a unit, as in 100ms, 30s or 5m'>;
  /** With `false`, concurrent calls for one entry each run the method. By default they share one load. */
  readonly sync?: boolean;
}

/** The options of `@CachePut`. */
export interface CachePutOptions<Method = Unknown, Bean = any> extends Writing<Method, Bean> {
  /** Makes the key once the result is known. Not asked where `unless` gives true. */
  readonly keyFromResult?: OfResult<Method, Bean, Key>;
}

/** The options of `@CacheEvict`. With `tags` and no `key`, it evicts by the tags alone. */
export interface CacheEvictOptions<Method = Unknown, Bean = any, Entry = Method> extends Common<Entry, Bean> {
  /** Makes the key once the result is known. */
  readonly keyFromResult?: OfResult<Method, Bean, Key>;
  /** The first parameter is a list of keys, and each is evicted. `key`, `tags` and `condition` then see one member. */
  readonly each?: true;
  /** Clears the whole cache. */
  readonly allEntries?: boolean;
  /** Evicts before the method runs, and so also when it fails. */
  readonly beforeInvocation?: boolean;
}

/** The defaults that `@CacheConfig` gives to each annotation of its class that has such an option. */
export type CacheConfigOptions<Bean = any> = Omit<CacheableOptions<Unknown, Bean>, 'each'>;

type CacheableOf<Method, Bean, Given extends PropertyKey> = Written<Given> &
  CacheableOptions<Method, Bean, Seen<Method, NoInfer<Given>, CacheableOptions>>;
type CacheEvictOf<Method, Bean, Given extends PropertyKey> = Written<Given> &
  CacheEvictOptions<Method, Bean, Seen<Method, NoInfer<Given>, CacheEvictOptions>>;

/** Fits a method or a class in both decorator modes, and lets the options infer their types from it. */
type Decorator<Target, Context, Descriptor> = (target: Target, context?: Context, descriptor?: Descriptor) => void;

/**
 * Returns the cached result where the method has run before with equal arguments, also for calls through `this`. On a
 * class it covers the public methods. Needs `@EnableCaching()`.
 */
export function Cacheable<T, C = unknown, D = undefined, Given extends keyof CacheableOptions = never>(
  names?: Names | CacheableOf<MethodOf<NoInfer<T>, NoInfer<D>>, BeanOf<NoInfer<T>, NoInfer<C>>, Given>,
  options?: CacheableOf<MethodOf<NoInfer<T>, NoInfer<D>>, BeanOf<NoInfer<T>, NoInfer<C>>, Given>,
): Decorator<T, C, D>;
export function Cacheable(): never {
  return notCompiled('@Cacheable');
}

/** Always runs the method, and stores its result. */
export function CachePut<T, C = unknown, D = undefined>(
  names?: Names | CachePutOptions<MethodOf<NoInfer<T>, NoInfer<D>>, BeanOf<NoInfer<T>, NoInfer<C>>>,
  options?: CachePutOptions<MethodOf<NoInfer<T>, NoInfer<D>>, BeanOf<NoInfer<T>, NoInfer<C>>>,
): Decorator<T, C, D>;
export function CachePut(): never {
  return notCompiled('@CachePut');
}

/** Removes an entry, the entries with some tags, or all entries, once the method has succeeded. */
export function CacheEvict<T, C = unknown, D = undefined, Given extends keyof CacheEvictOptions = never>(
  names?: Names | CacheEvictOf<MethodOf<NoInfer<T>, NoInfer<D>>, BeanOf<NoInfer<T>, NoInfer<C>>, Given>,
  options?: CacheEvictOf<MethodOf<NoInfer<T>, NoInfer<D>>, BeanOf<NoInfer<T>, NoInfer<C>>, Given>,
): Decorator<T, C, D>;
export function CacheEvict(): never {
  return notCompiled('@CacheEvict');
}

/** Gives the cache annotations of a class their default names and options. It caches nothing by itself. */
export function CacheConfig<T extends abstract new (...args: any[]) => unknown>(
  names: Names | CacheConfigOptions<InstanceType<NoInfer<T>>>,
  defaults?: CacheConfigOptions<InstanceType<NoInfer<T>>>,
): (target: T, context?: ClassDecoratorContext) => void;
export function CacheConfig(): never {
  return notCompiled('@CacheConfig');
}

/** Turns the cache annotations on. It stands on a configuration class. */
export function EnableCaching(): (target: abstract new (...args: any[]) => unknown, context?: unknown) => void {
  return notCompiled('@EnableCaching');
}
