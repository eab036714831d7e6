import type { Annotation, Class } from './decorators.js';
import { notCompiled } from './not-compiled.js';

/** A decorator made by `defineAdvice`. Its options may be left out if all of them are optional. */
export interface Advice<Options> {
  (
    ...options: [Options] extends [void]
      ? [options?: Record<string, never>]
      : {} extends Options
        ? [options?: Options]
        : [options: Options]
  ): Annotation;
}

/** Declares a decorator for methods and classes. An `@Advisor({ on: it })` gives it its behaviour. */
export function defineAdvice<Options = void>(): Advice<Options> {
  return () => notCompiled('An advice');
}

/** Which methods an advisor wraps: those with an advice, or those of a type, by name. `*` matches any text. */
export type Pointcut = (
  | { readonly on: Advice<never> | ((...options: never) => Annotation) }
  | { readonly type: Class; readonly methods?: string | readonly string[] }
) & {
  /** Says that each call of the advisor is a transaction: changes to caches are held until it has succeeded. */
  readonly transaction?: boolean;
};

/** Makes a `MethodInterceptor` a bean that wraps methods. Advisors nest by `@Order`, lowest outermost. */
export const Advisor: (pointcut: Pointcut) => Annotation = () => notCompiled('@Advisor');

/** One call of an advised method. */
export interface MethodCall<Options = unknown> {
  readonly bean: object;
  readonly method: string;
  /** With defaults applied. */
  readonly args: unknown[];
  /** What the advice was given; an empty object if nothing. */
  readonly options: Options;
  /** Runs the next advisor, or else the cache and the method. It may be called again, or with other arguments. */
  proceed(args?: readonly unknown[]): unknown;
}

/** What an advisor implements. What `invoke` returns is the result of the call. */
export interface MethodInterceptor<Options = unknown> {
  invoke(call: MethodCall<Options>): unknown;
}
