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
      'As `uncached-call`, for a method with other advice. It is an error, since the advice may be an access check or a transaction.',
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
  'async-advice': entry<{ method: string; advisor: string }>({
    code: 505,
    severity: 'error',
    explanation:
      'An advisor whose `invoke` is async wraps a sync method, whose callers would get a promise in place of its result.',
    message: ({ method, advisor }) =>
      `${method} is sync, but the advisor '${advisor}' is async and would make it return a promise`,
    help: () => [
      'make the method async',
      'or write invoke without async, returning a promise only where proceed() gave one',
    ],
  }),
};
