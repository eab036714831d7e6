import { entry } from '../diagnostic.js';

/** PW2xx: beans that cannot be wired. */
export const wiring = {
  'missing-bean': entry<{ asker: string; wanted: string; help: readonly string[] }>({
    code: 201,
    severity: 'error',
    explanation:
      "No bean matches a site. Matching is by declaration: a bean's class, its bases, the interfaces that they " +
      "implement, or its factory's return type. The notes list near misses: a class that is not scanned, is in " +
      'another profile, has other type arguments, or has the right methods but no `implements`.',
    message: ({ asker, wanted }) => `${asker} needs ${wanted}, but no bean provides it`,
    help: ({ help }) => help,
  }),
  'ambiguous-bean': entry<{ asker: string; wanted: string; count: number; byName: boolean; example: string }>({
    code: 202,
    severity: 'error',
    explanation:
      'Several beans match a site, also an optional one, and neither a qualifier nor a single `@Primary()` picks ' +
      'one; or two beans have one name where a name is asked for.',
    message: ({ asker, wanted, count }) => `${asker} needs ${wanted}, but ${count} beans provide it`,
    help: ({ byName, example }) =>
      byName
        ? ["give each bean a name of its own, as in @Component('name') or @Bean('name')"]
        : ['mark exactly one of them @Primary()', `or ask for one by name: ${example}`],
  }),
  'dependency-cycle': entry<{ names: readonly string[]; help: readonly string[] }>({
    code: 203,
    severity: 'error',
    explanation:
      'Beans need one another before any of them can finish starting. A `get()` in a constructor, a factory or an ' +
      'init method counts. A bean may still inject itself by field, `Lazy` or `Provider`.',
    message: ({ names }) => {
      if (names.length === 1) return `'${names[0]}' needs itself in order to be created`;
      const shown = names.length > 8 ? [...names.slice(0, 4), `(${names.length - 6} more)`, ...names.slice(-2)] : names;
      return `beans need one another in a cycle: ${[...shown, names[0]].join(' -> ')}`;
    },
    help: ({ help }) => help,
  }),
  'scope-mismatch': entry<{ holder: string; holderScope: string; held: string; heldScope: string; help: string }>({
    code: 204,
    severity: 'error',
    explanation:
      'A bean holds one that should not live as long: a singleton holds a request or session bean, or a session ' +
      'bean holds a request bean, directly, through prototypes, or through a `Lazy`, which keeps its first result. ' +
      'Where the held bean is a prototype, this is a warning: the holder keeps one instance for good.',
    message: ({ holder, holderScope, held, heldScope }) =>
      heldScope === 'prototype'
        ? `the ${holderScope} '${holder}' gets one instance of the prototype '${held}', and keeps it`
        : `the ${holderScope === 'singleton' ? holderScope : `${holderScope} bean`} '${holder}' would outlive the ${heldScope} bean '${held}' that it holds`,
    help: ({ help }) => [help],
  }),
  'async-bean': entry<{ bean: string; cause: string; help: string }>({
    code: 205,
    severity: 'error',
    explanation:
      'A sync site (`Lazy<T>`, `Provider<T>`, `Factory<T>`, `get`, `autowire` or `this.other()`) may have to create a bean whose ' +
      'factory, init method, processor hook or dependency is async.',
    message: ({ bean, cause }) => `a sync call may have to create '${bean}', but ${cause}`,
    help: ({ help }) => [help],
  }),
  'unclosed-prototype': entry<{ bean: string; hook: string }>({
    code: 206,
    severity: 'warning',
    explanation:
      'A prototype or a `@Configurable` object has a shutdown hook. The context does not keep such objects, so it never calls the hook.',
    message: ({ bean, hook }) => `the context never calls ${hook} of '${bean}': a prototype is its holder's to close`,
    help: () => [
      'call it from the holder and remove the annotation',
      "or give the bean a scope that ends, such as 'request'",
    ],
  }),
  'nothing-replaced': entry<{ bean: string; wanted: string }>({
    code: 207,
    severity: 'error',
    explanation: 'A `@Replaces()` bean finds no bean to replace, so a test would go on using the real one, or none.',
    message: ({ bean, wanted }) => `'${bean}' is to replace ${wanted}, but there is no such bean`,
    help: () => [
      'let it extend or implement the type of the bean to replace, or name that bean: @Replaces(TheClass)',
      'or remove @Replaces()',
    ],
  }),
  'invalid-bean': entry<{ bean: string; problem: string; help: string }>({
    code: 208,
    severity: 'error',
    explanation:
      'A bean cannot play the part that it is given: an abstract class is imported, a processor is lazy, scoped or ' +
      'lacks `implements BeanPostProcessor`, an advisor has no `invoke`, a `@Bean` method returns nothing, ' +
      'or a bean that is no prototype takes an `Arg` or an `InjectionPoint`.',
    message: ({ bean, problem }) => `'${bean}' ${problem}`,
    help: ({ help }) => [help],
  }),
  'lookalike-bean': entry<{ site: string; wanted: string; bean: string }>({
    code: 209,
    severity: 'warning',
    explanation:
      'No bean has the type of a site, and it gets one whose unnamed type has the same shape but comes from another ' +
      'declaration: the `typeof` of another constant, the `z.infer` of a schema made by the same helper, or another alias of `string`.',
    message: ({ site, wanted, bean }) => `${site} needs ${wanted}, and gets '${bean}', whose type only looks the same`,
    help: ({ wanted, bean }) => [
      `add a @Bean method that is declared to return ${wanted}`,
      `or, if '${bean}' is meant, declare that as its return type`,
    ],
  }),
  'overridden-default': entry<{ site: string; type: string; bean: string; isOwnSite: boolean }>({
    code: 210,
    severity: 'warning',
    explanation:
      'An optional site, or one with a default, gets a bean only because both are a `string`, a `number`, a `Date` or a ' +
      'collection of such values. It is not reported where the site has the name of the bean, or both use one alias.',
    message: ({ site, type, bean }) => `${site} is optional, but gets the bean '${bean}' because both are ${type}`,
    help: ({ type, bean, isOwnSite }) => [
      `give '${bean}' a type of its own, such as an interface around the value`,
      isOwnSite
        ? `or, if this bean is meant, ask for it by name: Named<${type}, '${bean}'>`
        : 'or make the holder in a @Bean method, or give it a constructor of its own',
    ],
  }),
  'unused-list': entry<{ site: string; type: string; bean: string; count: number }>({
    code: 211,
    severity: 'warning',
    explanation:
      'A list or a map gathers every bean of its element type, while a `@Bean` method returns that very list or ' +
      'map, and nothing gets it.',
    message: ({ site, bean, count }) =>
      `${site} gathers ${count === 1 ? 'the one bean' : `all ${count} beans`} of its element type, and nothing gets the bean '${bean}'`,
    help: ({ type, bean }) => [`ask for it by name: Named<${type}, '${bean}'>`, `or remove '${bean}'`],
  }),
  'passed-over-bean': entry<{ site: string; outcome: string; bean: string; wanted: string; help: string }>({
    code: 212,
    severity: 'warning',
    explanation:
      'A list, an optional site or a site with a fallback bean goes without a bean that seems meant for it: one with ' +
      'other type arguments than the defaults, a name that is nearly the one asked for, a factory that may return ' +
      '`undefined` or hides the type, or a class with the name and the methods of the interface but no `implements`.',
    message: ({ site, outcome, bean, wanted }) => `${site} ${outcome}: '${bean}' does not match ${wanted}`,
    help: ({ help }) => [help],
  }),
  'lost-scope': entry<{ bean: string; owner: string; scope: string }>({
    code: 213,
    severity: 'warning',
    explanation:
      'A bean has no `@Scope`, and so is a singleton, while its base class, or the class that its `@Bean` method ' +
      'returns, has another scope. A scope passes only to a `@Replaces()` bean.',
    message: ({ bean, owner, scope }) => `'${bean}' is a singleton: it does not take the ${scope} scope from ${owner}`,
    help: ({ scope }) => [`add @Scope('${scope}')`, "or, if one instance is meant, @Scope('singleton')"],
  }),
  'ignored-arguments': entry<{ method: string; bean: string; parameter: string }>({
    code: 214,
    severity: 'warning',
    explanation:
      'A class calls one of its `@Bean` methods with an argument other than what is injected there. The call gives ' +
      'the bean, so the argument has no effect.',
    message: ({ method, bean, parameter }) =>
      `this call of ${method}() gives the bean '${bean}', and ignores what it passes as ${parameter}`,
    help: ({ bean }) => [
      'for another object, move the body to a method without @Bean, and call that from both',
      `or, for the bean, take '${bean}' as a parameter`,
    ],
  }),
  'thenable-bean': entry<{ bean: string; type: string }>({
    code: 215,
    severity: 'warning',
    explanation:
      'A bean that has a `then` method is handed over in a promise, because it is asked for as `Promise<T>`, or is ' +
      'made on demand and asynchronously. A promise calls that method, and gives its result in place of the bean.',
    message: ({ bean, type }) => `'${bean}' is handed over in a promise, which will call the then() of ${type}`,
    help: () => ['make the bean an object that holds it, or a function that returns it'],
  }),
  'invalid-replacement': entry<{ bean: string; problem: string; help: string }>({
    code: 220,
    severity: 'error',
    explanation:
      'An object in the `replace` of `createContext` names no bean, names a class with `@Bean` methods, may be ' +
      '`undefined`, or lacks a public member of the type of a site that would get it.',
    message: ({ bean, problem }) => `'${bean}' cannot be replaced: ${problem}`,
    help: ({ help }) => [help],
  }),
  'invalid-factory': entry<{ factory: string; problem: string; help: string }>({
    code: 221,
    severity: 'error',
    explanation:
      'A `Factory` stands for a bean that is no prototype, or its arguments do not fit the `Arg` parameters of that ' +
      'bean in number or in type.',
    message: ({ factory, problem }) => `${factory} ${problem}`,
    help: ({ help }) => [help],
  }),
  'missing-input': entry<{ asker: string; bean: string; site: string; factory: string | undefined }>({
    code: 222,
    severity: 'error',
    explanation:
      'A prototype with an `Arg` parameter is asked for other than through a `Factory`. Or one with an ' +
      '`InjectionPoint` is asked for where it has no holder: by a look-up, a call of its `@Bean` method or `@DependsOn`.',
    message: ({ asker, bean, site, factory }) =>
      `${asker} asks for '${bean}', but ${factory ? `gives it no argument for ${site}` : `is no site that ${site} could describe`}`,
    help: ({ bean, site, factory }) => [
      factory
        ? `inject ${factory}, and call create()`
        : `inject '${bean}' through a parameter or a field; or declare ${site}?: InjectionPoint, which is then left out`,
    ],
  }),
  'uncollected-marker': entry<{
    marker: string;
    bean: string;
    isConfigurable: boolean;
    byNest?: boolean;
    collector: string | undefined;
  }>({
    code: 223,
    severity: 'error',
    explanation:
      'A bean has a marked method, and no context that has the bean has a site of type `Marked<typeof TheMarker>[]`, ' +
      'so nothing would call it. The methods of `@Configurable` objects are never collected.',
    message: ({ marker, bean, isConfigurable, byNest }) =>
      `@${marker} in '${bean}' has no effect: ${isConfigurable ? `${byNest ? 'an object that Nest makes' : 'a @Configurable object'} is no bean to collect` : 'nothing collects it'}`,
    help: ({ marker, isConfigurable, collector }) => [
      isConfigurable
        ? 'move the method to a bean'
        : collector
          ? `${collector} collects it: make that a bean of this context, with @Component() and a scan or @Import(${collector})`
          : `add a bean that injects Marked<typeof ${marker}>[]`,
    ],
  }),
  'unfit-method': entry<{ marker: string; method: string; wanted: string; problem: string }>({
    code: 224,
    severity: 'error',
    explanation: 'A marker stands on a method that does not fit the second type argument of its `defineMarker`.',
    message: ({ marker, method, problem }) => `@${marker} cannot stand on ${method}: ${problem}`,
    help: ({ method, wanted }) => [`let ${method} fit ${wanted}`],
  }),
  'invalid-condition': entry<{ problem: string; help: string }>({
    code: 225,
    severity: 'error',
    explanation:
      'Two `@ConditionalOnSetting` give one key different defaults, or those of one bean can never all hold.',
    message: ({ problem }) => `@ConditionalOnSetting ${problem}`,
    help: ({ help }) => [help],
  }),
  'too-many-plans': entry<{ keys: readonly string[]; most: number }>({
    code: 226,
    severity: 'error',
    explanation:
      'A setting that decides on a processor, on what a processor needs, on an advisor or on a cache manager gets a ' +
      'plan for each of its values, and the combinations of such settings are too many.',
    message: ({ keys, most }) =>
      `the settings ${keys.map((key) => `'${key}'`).join(', ')} would take more than ${most} plans`,
    help: () => [
      'let some of these beans always exist, and read their setting with Value to decide what they do',
      'or let one setting decide on several of them',
    ],
  }),
};
