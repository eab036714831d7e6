import type { Annotation, Class } from './decorators.js';
import { notCompiled } from './not-compiled.js';

/**
 * A bean that sees other beans as they are created. With a `T` other than `object`, the build fails if a `T` would be
 * created before this processor. A hook may return a wrapper, which other beans then get.
 */
export interface BeanPostProcessor<T = object> {
  /** Runs once the bean is wired and has its proxy, before `@PostConstruct`. */
  postProcessBeforeInitialization?(bean: T, name: string): T | void | Promise<T | void>;
  /** Runs after `@PostConstruct`. */
  postProcessAfterInitialization?(bean: T, name: string): T | void | Promise<T | void>;
}

/** Starts this processor before all that have `@Order` or no mark. Lower numbers first; default 0. */
export const PriorityOrdered: (order?: number) => Annotation = () => notCompiled('@PriorityOrdered');

/** Fails the build unless these processors start before this bean. */
export const RequiresProcessor: (...processors: Class[]) => Annotation = () => notCompiled('@RequiresProcessor');

/** Says that this bean may start before processors that take every bean. */
export const Infrastructure: () => Annotation = () => notCompiled('@Infrastructure');
