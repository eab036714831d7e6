import { entry } from '../diagnostic.js';

/** PW5xx: calls and methods that advice cannot reach. */
export const advice = {
  'uncached-call': entry<{ method: string; why: string; help: string }>({
    code: 501,
    severity: 'warning',
    explanation:
      'A call of a cached method goes around the cache: it runs during construction, or it is a `super` call of an ' +
      "overridden method, or it uses an unbound reference that a factory's object took in its constructor.",
    message: ({ method, why }) => `${method} is not cached here: ${why}`,
    help: ({ help }) => [help],
  }),
  'skipped-advice': entry<{ method: string; why: string; help: string }>({
    code: 502,
    severity: 'error',
    explanation:
      'As `uncached-call`, for a method with other advice. It is an error, since the advice may be an access check or a transaction. ' +
      'Where the object may be no bean, it is a warning.',
    message: ({ method, why }) => `the advice on ${method} would not run here: ${why}`,
    help: ({ help }) => [help],
  }),
  'unmatched-pointcut': entry<{ advisor: string; wanted: string }>({
    code: 503,
    severity: 'warning',
    explanation: "An advisor's pointcut matches no method of any bean.",
    message: ({ advisor, wanted }) => `the advisor '${advisor}' wraps nothing: no bean has ${wanted}`,
    help: () => ['check the pointcut, and that the classes it is meant for are beans', 'or remove the advisor'],
  }),
  'unadvisable-method': entry<{ method: string; form: string }>({
    code: 504,
    severity: 'error',
    explanation:
      'An inherited or class-level annotation reaches a member that cannot be wrapped: an accessor, or (for caching) ' +
      'a generator, whose result can be read only once.',
    message: ({ method, form }) => `an annotation applies to ${method}, which is ${form} and cannot be wrapped`,
    help: () => ['make it a plain method', 'or move the annotation to the methods that should have it'],
  }),
  'async-advice': entry<{ method: string; advisor: string; isSure: boolean }>({
    code: 505,
    severity: 'error',
    explanation:
      'An advisor whose `invoke` is async wraps a sync method, whose callers would get a promise in place of its result. ' +
      'Where the result has the type `any` or `unknown`, this is a warning.',
    message: ({ method, advisor, isSure }) =>
      `${method} ${isSure ? 'is' : 'may be'} sync, but the advisor '${advisor}' is async and would make it return a promise`,
    help: () => [
      'make the method async',
      'or write invoke without async, returning a promise only where proceed() gave one',
    ],
  }),
  'split-annotations': entry<{ decorator: string; method: string }>({
    code: 506,
    severity: 'warning',
    explanation:
      "Another library's decorator stands between two of Prewire's. A method's cache annotations and advice act as " +
      'one decorator, where the topmost is written, so the one between them runs inside all of them.',
    message: ({ decorator, method }) =>
      `@${decorator} stands between the annotations of ${method}, and runs inside all of them`,
    help: () => ['move it above them, to run on every call', 'or below them, to run only with the body'],
  }),
  'skipped-decorator': entry<{ decorator: string; method: string; why: string; help: string }>({
    code: 507,
    severity: 'warning',
    explanation:
      "A cache hit would skip another library's decorator, though nobody wrote the cache above it: an override " +
      'inherits `@Cacheable` and calls the decorated method through `super`, or the method is in a library that was ' +
      'built without that annotation. If the decorator is an access check, a hit serves callers whom it would refuse.',
    message: ({ decorator, method, why }) => `a cache hit of ${method} would skip @${decorator}: ${why}`,
    help: ({ help }) => [help],
  }),
  'uncovered-member': entry<{ annotation: string; bean: string; members: string; why: string; help: string }>({
    code: 508,
    severity: 'warning',
    explanation:
      'An advice on a class does not cover some member that callers can call: one inherited from a package, one ' +
      'with a name that is not a constant, a function that a getter gives or a method assigns, or the body of a generator.',
    message: ({ annotation, bean, members, why }) => `@${annotation} on ${bean} leaves out ${members}: ${why}`,
    help: ({ help }) => [help],
  }),
  'unadvised-object': entry<{ annotation: string; name: string; why: string; help: readonly string[] }>({
    code: 509,
    severity: 'warning',
    explanation:
      'A `@Bean` method or the constructor of a bean makes an object of an annotated class that does not become a ' +
      "bean, or lets other code see a library's object before it has its proxy. Only beans are cached and advised, " +
      'and of those not the objects that `createContext` is handed in `beans`.',
    message: ({ annotation, name, why }) => `@${annotation} of ${name} has no effect ${why}`,
    help: ({ help }) => help,
  }),
  'hidden-mixin': entry<{ annotation: string; name: string; bean: string; why: string; help: string }>({
    code: 510,
    severity: 'warning',
    explanation:
      'A bean may get annotated methods from a class that the compiler cannot see as its base: they are copied to it, ' +
      "or a mixin's declared result hides that class. Such methods are neither cached nor advised.",
    message: ({ annotation, name, bean, why }) => `@${annotation} of ${name} does not reach ${bean}: ${why}`,
    help: ({ help }) => [help],
  }),
};
