import { entry } from '../diagnostic.js';
import { nearest } from '../nearest.js';

/** PW1xx: annotations that cannot be read, or cannot take effect where they stand. */
export const input = {
  'not-static': entry<{ subject: string; expected: string; reason: string }>({
    code: 101,
    severity: 'error',
    explanation:
      'An argument decides the plan, but its value is known only at run time. The compiler evaluates literals, ' +
      '`const` and `static readonly` values, enum members, templates, arithmetic, and lists and objects of these.',
    message: ({ subject, reason }) => `${subject} needs a value that the compiler can evaluate, but ${reason}`,
    help: ({ expected }) => [`give it ${expected}`],
  }),
  'misplaced-decorator': entry<{ name: string; problem: string; help: string }>({
    code: 102,
    severity: 'error',
    explanation:
      'A decorator stands where it would do nothing: on the wrong kind of declaration, on a static member, an ' +
      'accessor, an arrow property or a generator, without parentheses, or called as a plain function.',
    message: ({ name, problem }) => `@${name} ${problem}`,
    help: ({ help }) => [help],
  }),
  'empty-scan': entry<{ pattern: string; files: number }>({
    code: 103,
    severity: 'error',
    explanation:
      'A `@ComponentScan` path matches no TypeScript file. Paths are relative to the file that holds the ' +
      'annotation. Where files match but none declares a bean, this is a warning.',
    message: ({ pattern, files }) =>
      files ? `the scan of '${pattern}' finds no bean` : `the scan path '${pattern}' matches no TypeScript file`,
    help: ({ files }) => [
      files
        ? 'mark the classes there with @Component(), or remove the path'
        : 'give a folder or a glob relative to this file; test files are left out unless the glob names them',
    ],
  }),
  'unknown-method': entry<{ option: string; name: string; type: string; methods: readonly string[] }>({
    code: 104,
    severity: 'error',
    explanation: "`initMethod` or `destroyMethod` names no method of the bean's type.",
    message: ({ option, name, type }) => `${option} is '${name}', but ${type} has no such method`,
    help: ({ option, name, type, methods }) => {
      const [meant] = nearest(name, methods);
      return [meant ? `did you mean '${meant}'?` : `name a method of ${type}, or remove ${option}`];
    },
  }),
  'unreachable-class': entry<{ name: string }>({
    code: 106,
    severity: 'error',
    explanation:
      "The plan must name a bean's class, but the class is declared in a function or a block that does not also " +
      'hold the `createContext` call. A top-level class need not be exported.',
    message: ({ name }) => `the plan cannot name ${name} from where createContext is called`,
    help: () => ['declare the class at the top level of a module, and bring it in with an import declaration'],
  }),
  'early-field': entry<{ field: string }>({
    code: 107,
    severity: 'error',
    explanation:
      'A constructor or a field initialiser reads an `@Autowired` or `@Value` field, which is set only afterwards.',
    message: ({ field }) => `the injected field '${field}' is read during construction, before it is set`,
    help: () => ['make it a constructor parameter', 'or read it in a @PostConstruct method'],
  }),
  'invalid-argument': entry<{ subject: string; expected: string }>({
    code: 108,
    severity: 'error',
    explanation: "An argument's value is known, but it is not one that the annotation takes.",
    message: ({ subject }) => `${subject} cannot use this argument`,
    help: ({ expected }) => [`give it ${expected}`],
  }),
  'import-cycle': entry<{ name: string; base: string }>({
    code: 110,
    severity: 'error',
    explanation:
      'The file that calls `createContext` imports the file of every bean. If a class there extends one from the calling file, it is loaded before its base exists.',
    message: ({ name, base }) => `${name} extends ${base}, whose file calls createContext and so loads this file first`,
    help: ({ base }) => [`move ${base}, or the createContext call, to another file`],
  }),
  'unused-annotation': entry<{ what: string; why: string; help: string | readonly string[] }>({
    code: 109,
    severity: 'warning',
    explanation:
      'A decorator, a doc tag, `Named`, `Value` or `Arg` has no effect in any context of the program, and the project is no ' +
      '[library](libraries.md#what-counts-as-a-library). Most often its class is neither a bean nor the base of one: ' +
      'an object made with plain `new`, or by another container, gets no caching, advice, injection or lifecycle ' +
      'calls. A class that no context uses is reported once, at its first annotation.',
    message: ({ what, why }) => `${what} has no effect: ${why}`,
    help: ({ help }) => [help].flat(),
  }),
  'annotation-as-value': entry<{ name: string }>({
    code: 113,
    severity: 'warning',
    explanation:
      'A decorator or an advice is passed on as a value, as to a function that combines decorators. The compiler ' +
      'applies it only where it is written with `@`, by its own name or through a `const`.',
    message: ({ name }) => `@${name} is passed on as a value, and will throw if it is called from there`,
    help: ({ name }) => [`write @${name}(...) on each class or member; to share options, keep them in a constant`],
  }),
  'misspelt-tag': entry<{ name: string; meant: string }>({
    code: 114,
    severity: 'warning',
    explanation:
      'A doc tag on an interface or an abstract method names no annotation, but is very like the name of a cache ' +
      'annotation or of an advice. Other tags are taken for documentation.',
    message: ({ name }) => `the tag @${name} names no annotation, and has no effect`,
    help: ({ meant }) => [`did you mean @${meant}?`],
  }),
  'invalid-project-option': entry<{ name?: string; value: unknown; names: readonly string[] }>({
    code: 111,
    severity: 'error',
    explanation:
      '`"prewire"` in a `tsconfig.json`, or in a file that it extends, is not an object of ' +
      '[known options](commands.md#options-in-tsconfigjson), each `true` or `false`.',
    message: ({ name, value, names }) =>
      name === undefined
        ? `"prewire" must be an object, but is ${JSON.stringify(value)}`
        : names.includes(name)
          ? `"${name}" in "prewire" must be true or false, but is ${JSON.stringify(value)}`
          : `"prewire" has no option ${JSON.stringify(name)}`,
    help: ({ name = 'strict', names }) => {
      const [meant] = nearest(name, names);
      return [meant ? `write "prewire": { "${meant}": true }` : `remove it; the options are: ${names.join(', ')}`];
    },
  }),
  'ignored-project-option': entry<{ project: string }>({
    code: 112,
    severity: 'warning',
    explanation:
      'A `tsconfig.json` that only lists `references` sets `"prewire": { "strict": true }`. Like `compilerOptions`, ' +
      'that passes through `extends`, and not to the projects that are referred to.',
    message: ({ project }) => `"strict" does not reach ${project}, which this file only refers to`,
    help: ({ project }) => [`set "prewire": { "strict": true } in ${project}, or in a file that it extends`],
  }),
};
