import { entry } from '../diagnostic.js';
import { cacheSafety, suggest } from './cache-safety.js';

/** PW4xx. */
export const caching = {
  'unknown-cache': entry({
    code: 401,
    severity: 'error',
    explanation:
      'An annotation names a cache that its `CacheManager` does not have: the manager lists `caches` and has no ' +
      '`defaults`. Correct the name, list the cache, or give the manager `defaults` so that it accepts any name.',
    message: ({ cache, manager }: { cache: string; manager: string; nearest?: string }) =>
      `the cache manager '${manager}' has no cache named '${cache}'`,
    help: ({ cache, nearest }) => [
      ...suggest(nearest),
      `${nearest === undefined ? '' : 'or '}add '${cache}' to the manager's caches, or give the manager defaults`,
    ],
  }),

  'cache-key-mismatch': entry({
    code: 402,
    severity: 'error',
    explanation:
      'A `@CacheEvict` or `@CachePut` uses a type of key that no `@Cacheable` of that cache uses, so it can never ' +
      'reach an entry that is read, and callers would go on seeing old values. Give it a `key` function that returns ' +
      "what the reader's key is: the argument itself for one parameter, an array of the arguments for several.",
    message: (facts: { method: string; evicts: boolean; cache: string; key: string; example?: string }) =>
      `${facts.method} ${facts.evicts ? 'evicts from' : 'puts into'} '${facts.cache}' by ${facts.key}, ` +
      'but no method reads that cache by such a key',
    help: ({ evicts, example }) => [
      example
        ? `name the entry as its reader does, as in { ${example} }`
        : `name the entry as its reader does, with a key${evicts ? '' : ' or keyFromResult'} function`,
      ...(evicts ? ['or clear the whole cache, with { allEntries: true }'] : []),
    ],
  }),

  'cache-value-mismatch': entry({
    code: 403,
    severity: 'error',
    explanation:
      'Two methods can use the same key in one cache, but disagree on the type of the value, so one would return what ' +
      'the other stored. The method is not part of a key. Use a cache for each type, or keep the keys apart, as in ' +
      "`key: (id) => ['orders', id]`. It is a warning where two `@Cacheable` methods return a type and its subtype.",
    message: (facts: {
      method: string;
      value: string;
      other: string;
      otherValue: string;
      cache: string;
      put: boolean;
    }) =>
      `${facts.method} stores ${facts.value} in '${facts.cache}' under keys where ${facts.other} ` +
      `expects ${facts.otherValue}`,
    help: ({ put, otherValue }) =>
      put
        ? [
            `return ${otherValue}: @CachePut stores the method's result`,
            'or use @CacheEvict, so that the next read loads it',
          ]
        : [
            'give each type a cache of its own',
            "or keep the keys apart, as in { key: (...args) => ['name', ...args] }",
          ],
  }),

  'shared-entries': entry({
    code: 404,
    severity: 'warning',
    explanation:
      'One `@Cacheable` covers several methods or beans, because it stands on a class, a base class or an interface, ' +
      'and they can use the same key. Neither the method nor the bean is part of a key, so each would return the ' +
      "others' results. Where that is meant, write `// prewire-ignore shared-entries` on the line before.",
    message: ({ cache, first, second }: { cache: string; first: string; second: string; beans: boolean }) =>
      `this annotation covers both ${first} and ${second}, which would return each other's entries in '${cache}'`,
    help: ({ beans }) => [
      beans
        ? 'give each bean its own cache, or put a field of the bean into the key: { key(...args) { return [this.name, ...args]; } }'
        : 'annotate each method, with a cache or a key of its own',
      'or, if they give the same results, write // prewire-ignore shared-entries on the line before',
    ],
  }),

  'unusable-key': entry({
    code: 405,
    severity: 'error',
    explanation:
      'Keys compare by value, and a part of this one has no value to compare: a function, a symbol, a promise, or an ' +
      'object whose state is hidden. Give the annotation a `key` function that picks what identifies the result. It ' +
      'is a warning where only an optional field or one member of a union is at fault: a call that passes one throws.',
    message: (facts: { method: string; path: string; what: string; certain: boolean; custom: boolean }) =>
      `the cache key of ${facts.method} cannot be compared by value: ${facts.path} ` +
      `${facts.certain ? 'is' : 'may be'} ${facts.what}`,
    help: ({ custom }) => [
      custom
        ? 'return strings, numbers, dates, or arrays and plain objects of these'
        : 'add a key function that returns only what identifies the result, such as an id',
    ],
  }),

  'async-store': entry({
    code: 406,
    severity: 'error',
    explanation:
      'A method that does not return a promise uses a cache on Redis. A sync method stays sync, so it cannot wait for ' +
      'the store. Make it `async`, or point it at a memory cache with the `cacheManager` option.',
    message: ({ method, manager }: { method: string; manager: string }) =>
      `${method} does not return a promise, so it cannot wait for the Redis caches of '${manager}'`,
    help: () => ['make the method async', 'or name a memoryCaches bean in its cacheManager option'],
  }),

  'cached-void': entry({
    code: 407,
    severity: 'warning',
    explanation:
      'A `@Cacheable` method returns nothing, so it is called for its effects, and a hit skips them. Where running ' +
      'once for each key is the aim, write `// prewire-ignore cached-void` on the line before.',
    message: ({ method }: { method: string }) =>
      `${method} returns nothing, and its effects will be skipped whenever the cache has its key`,
    help: () => [
      'take @Cacheable off this method, or use @CacheEvict if it changes what is cached',
      'or, to run it once for each key, write // prewire-ignore cached-void on the line before',
    ],
  }),

  'missing-cache-name': entry({
    code: 408,
    severity: 'error',
    explanation:
      'A cache annotation names no cache, or an empty name, and no `@CacheConfig` on the class supplies one. Only an ' +
      'eviction by `tags` alone needs none: it reaches every cache.',
    message: ({ kind, empty }: { kind: string; empty: boolean }) =>
      `@${kind} ${empty ? 'has an empty cache name' : 'names no cache'}`,
    help: ({ kind }) => [`name one, as in @${kind}('users'), or put @CacheConfig('users') on the class`],
  }),

  'invalid-duration': entry({
    code: 409,
    severity: 'error',
    explanation:
      "A duration is a string with a unit, such as `'500ms'`, `'30s'`, `'5m'`, `'1h'` or `'7d'`. A bare number is " +
      'refused because libraries disagree on whether it means seconds or milliseconds.',
    message: ({ option, written, bare }: { option: string; written: string; bare?: string }) =>
      `${option}: ${written} ${bare === undefined ? 'is not a duration' : 'has no unit'}`,
    help: ({ bare }) => [
      bare === undefined
        ? "write a number that is not negative and one of the units ms, s, m, h and d, as in '5m'"
        : `say which unit you mean: '${bare}ms', '${bare}s', '${bare}m', '${bare}h' or '${bare}d'`,
    ],
  }),

  'invalid-cache-option': entry({
    code: 410,
    severity: 'error',
    explanation:
      'A cache annotation has an option that it does not take, a value of the wrong type, or two options that ' +
      "contradict each other, so one of them would have no effect. Spring's expression strings, such as `'#id'`, " +
      'are functions here.',
    message: ({ problem }: { problem: string; help: string }) => problem,
    help: ({ help }) => [help],
  }),

  'unstorable-value': entry({
    code: 411,
    severity: 'error',
    explanation:
      'A method stores its result on Redis, and a part of it would not come back equal: a class instance, a function, ' +
      'a symbol or a promise. Return plain data, or give the cache a `codec` that turns the value into plain data and back.',
    message: (facts: { method: string; cache: string; path: string; what: string }) =>
      `the result of ${facts.method} would not survive Redis: ${facts.path} is ${facts.what}`,
    help: ({ cache }) => [
      'return plain data: objects, arrays, primitives, Date, Map, Set and bytes',
      `or give '${cache}' a codec in the manager's options`,
    ],
  }),

  'invalid-batch': entry({
    code: 412,
    severity: 'error',
    explanation:
      'An annotation has `each`, and its method cannot be taken apart member by member. The first parameter must be an ' +
      'array of keys. A `@Cacheable` must return an array, with `each` as the function that gives the key of a member, ' +
      'or a `Map` by key, with `each: true`.',
    message: ({ method, problem }: { method: string; problem: string; help: string }) =>
      `each does not fit ${method}: ${problem}`,
    help: ({ help }) => [help],
  }),

  ...cacheSafety,
};
