import type { Advice } from './advice.js';
import { notCompiled } from './not-compiled.js';

type AnyMethod = (...args: never) => unknown;

/** A decorator made by `defineMarker`. Its options may be left out if all of them are optional. */
export interface Marker<Options, Method extends AnyMethod> {
  (...options: Parameters<Advice<Options>>): ReturnType<Advice<Options>>;
  /** Carries the types to `Marked`. It has no value. */
  readonly '~types'?: { readonly options: Options; readonly method: Method };
}

/**
 * Declares a decorator that only marks methods, for a site of type `Marked<typeof it>[]` to collect. The build refuses it
 * on a method that does not fit `Method`.
 */
export function defineMarker<
  Options = void,
  // oxlint-disable-next-line no-explicit-any -- every method must fit, and take any arguments
  Method extends AnyMethod = (...args: any[]) => unknown,
>(): Marker<Options, Method> {
  return () => notCompiled('A marker');
}

interface AnyMarker {
  readonly '~types'?: { readonly options: unknown; readonly method: AnyMethod };
}

type TypesOf<M extends AnyMarker> = NonNullable<M['~types']>;

/** One marked method of one bean. A site of type `Marked<typeof Cron>[]` gets them all, and depends on their beans. */
export interface Marked<M extends AnyMarker> {
  readonly bean: object;
  readonly beanName: string;
  /** The method's name. */
  readonly method: string;
  /** What the marker was given; an empty object if nothing. */
  readonly options: TypesOf<M>['options'];
  /** Calls the method through the bean's proxy, so that its caching and advice apply. It needs no `this`. */
  readonly invoke: (...args: Parameters<TypesOf<M>['method']>) => ReturnType<TypesOf<M>['method']>;
}
