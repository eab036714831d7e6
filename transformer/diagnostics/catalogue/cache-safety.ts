import { entry } from '../diagnostic.js';

export const suggest = (nearest: string | undefined) => (nearest === undefined ? [] : [`did you mean '${nearest}'?`]);

/** PW413 and on: programs that would run, and serve a wrong value. */
export const cacheSafety = {
  'unkeyed-request': entry({
    code: 413,
    severity: 'warning',
    explanation:
      'A `@Cacheable` method can read a request or session bean, itself or through other code, and its key does not. ' +
      "The first caller's result would be served to all others. Read the bean in a `key` function, and in those of the " +
      "cache's puts and evictions, or pass the value as a parameter. A bean that does not shape results, such as a " +
      'logger or a connection, says so with `@Infrastructure()`. An ignore comment works on any line of the chain.',
    message: ({ method, bean, scope }: { method: string; bean: string; scope: string; key?: string }) =>
      `${method} reads the ${scope} bean '${bean}' and its key does not, so one ${scope} would get another's result`,
    help: ({ bean, key }) => [
      key ?? `read what the result needs of '${bean}' in the caller, and pass it as a parameter`,
      `or, if '${bean}' does not shape results, as a logger or a connection does not, mark it @Infrastructure()`,
    ],
  }),

  'unkeyed-state': entry({
    code: 414,
    severity: 'warning',
    explanation:
      'A `@Cacheable` method reads a field of its object, the bean has many objects, and they all share the cache. Read ' +
      'the field in a `key` function. Injected singletons and settings are not state, nor is a `readonly` or private ' +
      'field that every object starts with alike and nothing changes.',
    message: ({ method, paths, kind }: { method: string; paths: readonly string[]; kind: string; key?: string }) =>
      `${method} reads ${paths.join(' and ')} and its key does not, so one object of this ${kind} would get ` +
      "another's result",
    help: ({ key }) => [
      key ?? 'pass what the result depends on as parameters',
      'or, if a field is the same in all objects, make it readonly and give it a constant value',
    ],
  }),

  'skipped-check': entry({
    code: 415,
    severity: 'warning',
    explanation:
      'A `@Cacheable` method calls one whose advisor decides by the caller: it reads a request or session bean, or ' +
      'refuses calls on state that other code sets. A hit does not make that call, so it skips the check. Advice on the ' +
      'cached method itself runs before the cache, on hits too.',
    message: (facts: {
      method: string;
      inner: string;
      advisor: string;
      reads: string;
      advice?: string;
      key?: string;
    }) =>
      `a hit of ${facts.method} would skip the advisor '${facts.advisor}' of ${facts.inner}, which reads ${facts.reads}`,
    help: ({ method, inner, advisor, advice, key }) => [
      advice
        ? `put the @${advice} of ${inner} on ${method} too, where it runs before the cache`
        : `let the pointcut of '${advisor}' take ${method} too, where it runs before the cache`,
      ...(key ? [`or ${key}`] : []),
      'or, if it decides nothing, write // prewire-ignore skipped-check on the line of the advisor that reads it',
    ],
  }),

  'shared-key': entry({
    code: 416,
    severity: 'warning',
    explanation:
      'Two `@Cacheable` methods can use the same key in one cache. The method is not part of a key, so each would return ' +
      "the other's results. Where that is meant, write `// prewire-ignore shared-key` before one of them. A method with " +
      '`each` shares its entries with the one for a single key by design, and is not reported.',
    message: ({ method, other, cache }: { method: string; other: string; cache: string; key?: string }) =>
      `${method} and ${other} use the same keys in '${cache}', so each would return the other's entries`,
    help: ({ key }) => [
      `give it a cache of its own, or keep the keys apart${key ? `: { ${key} }` : ' with a constant in its key'}`,
      'or, if they give the same results, write // prewire-ignore shared-key on the line before',
    ],
  }),

  'unfilled-cache': entry({
    code: 417,
    severity: 'warning',
    explanation:
      'A `@CacheEvict` names a cache in memory that no annotation fills and no code opens, or a `@CachePut` names one that ' +
      'nothing reads and that is nearly the name of another. The cache that was meant keeps its old values. Caches on ' +
      'Redis are not judged, since another service may use them.',
    message: (facts: { method: string; evicts: boolean; cache: string; nearest?: string; manager?: string }) =>
      `${facts.method} ${facts.evicts ? 'evicts from' : 'puts into'} '${facts.cache}', which nothing ${facts.evicts ? 'fills' : 'reads'}`,
    help: ({ cache, nearest, manager }) =>
      manager
        ? [`the '${cache}' that is in use belongs to another manager: write { cacheManager: '${manager}' }`]
        : [
            ...suggest(nearest),
            `${nearest === undefined ? '' : 'or '}name the cache of a @Cacheable, or remove the annotation`,
          ],
  }),

  'unused-tag': entry({
    code: 418,
    severity: 'warning',
    explanation:
      'A `@CacheEvict` on caches in memory names a tag that no annotation gives to their entries, so it evicts nothing. ' +
      'Tags are compared as far as they are constant: whole, or by the two ends of a template.',
    message: ({ method, tag, caches }: { method: string; tag: string; caches: readonly string[]; nearest?: string }) =>
      `${method} evicts by ${tag === 'any tag' ? 'tags' : `the tag ${tag}`}, which no entry ` +
      `${caches.length > 0 ? `of '${caches.join("' or '")}' ` : ''}has`,
    help: ({ nearest }) => [
      ...(nearest === undefined ? [] : [`did you mean ${nearest}?`]),
      `${nearest === undefined ? '' : 'or '}give the tag to the entries, in the tags option of their @Cacheable`,
    ],
  }),

  'unequal-keys': entry({
    code: 419,
    severity: 'warning',
    explanation:
      "The key of a `@CacheEvict` or `@CachePut` fits the reader's as a type, but keys compare by value, with every field " +
      'and every argument. One of the two has a field or an optional parameter that the other lacks, so entries would be ' +
      'missed. Give both the same `key`, or evict by a tag.',
    message: (facts: {
      method: string;
      evicts: boolean;
      reader: string;
      part: string;
      wider: boolean;
      example?: string;
    }) =>
      `${facts.method} would miss entries of ${facts.reader}: its key ${facts.wider ? 'has' : 'lacks'} ${facts.part}, ` +
      `which the reader's ${facts.wider ? 'lacks' : 'has'}`,
    help: ({ example, wider, evicts }) => [
      example
        ? `name the entry as its reader does: { ${example} }`
        : 'give both a key function that returns the same parts',
      ...(evicts && !wider
        ? ['or give the entries a tag, and evict by that: { tags: (id) => `user:${id}` } on both']
        : []),
    ],
  }),

  'single-use-result': entry({
    code: 420,
    severity: 'warning',
    explanation:
      'A method caches a result that cannot be served twice. The first caller uses up a stream, an iterator or the body ' +
      'of a `Response`, and later ones get it empty. An observable does its work again for each subscriber, unless it is ' +
      'shared, so the cache saves nothing. Cache the data instead.',
    message: ({ method, path, what }: { method: string; path: string; what: string }) =>
      `the result of ${method} cannot be served twice: ${path} is ${what}, ` +
      (what === 'an observable' ? 'which does its work again for each subscriber' : 'which its first caller uses up'),
    help: ({ what }) =>
      what === 'an observable'
        ? ['return a promise of its value, as with firstValueFrom(...)', 'or share it, with pipe(shareReplay(1))']
        : [
            `cache a method that reads it to the end and returns ${what === 'an iterator' ? 'an array' : 'the data'}, and call that from this one`,
          ],
  }),

  'lost-thenable': entry({
    code: 421,
    severity: 'warning',
    explanation:
      'A method with a cache annotation returns a thenable that has methods of its own, such as a query builder or a ' +
      '`ResultAsync`. The cache awaits it and gives its caller a plain promise, so a call of such a method would throw.',
    message: ({ method, type, member }: { method: string; type: string; member: string; value: string }) =>
      `${method} returns ${type}, but its callers get a plain promise, without ${member}()`,
    help: ({ value }) => [
      `make it async, so that it returns Promise<${value}>`,
      'where callers need the thenable, make that in a method without the annotation, from the promise of this one',
    ],
  }),

  'undeclared-transaction': entry({
    code: 422,
    severity: 'warning',
    explanation:
      'An advice, an advisor or another library\'s decorator has "transaction" in its name and can reach a put or an ' +
      'eviction, and the caches do not know of it. A rolled-back value would stay cached, and a reader could refill an ' +
      'evicted entry with the old row before the commit. Say `transaction: true` on the advisor, or `false` if it is none.',
    message: ({ name, writer, evicts }: { name: string; writer: string; evicts: boolean; isAdvisor: boolean }) =>
      `${name} is not declared as a transaction, so the ${evicts ? 'eviction' : 'put'} of ${writer} would not wait for its commit`,
    help: ({ name, isAdvisor }) =>
      isAdvisor
        ? ['add transaction: true to the options of @Advisor', 'or transaction: false, if it opens none']
        : [
            `above ${name}, put an advice whose advisor has { transaction: true } and only calls proceed()`,
            "or make every call of the method inside cacheTransaction(...), from 'prewire/transaction', and write " +
              '// prewire-ignore undeclared-transaction on the line before',
          ],
  }),
};
