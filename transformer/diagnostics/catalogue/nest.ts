import { entry } from '../diagnostic.js';

/** PW800-899: inside NestJS. */
export const nest = {
  'bean-among-providers': entry<{ name: string; lacks?: string; hasModule: boolean }>({
    code: 800,
    severity: 'warning',
    explanation:
      "One of Prewire's beans is listed among the `providers` or `controllers` of a Nest module, or as `useClass`. Nest " +
      'then makes an object of its own, without the annotations, and gives that to the module in place of the bean. It ' +
      'is an error where Nest cannot know the arguments of the constructor, and would pass none.',
    message: ({ name, lacks }) =>
      `Nest would make its own ${name}, ${lacks ? `without its ${lacks}` : "apart from Prewire's bean and without its annotations"}`,
    help: ({ name, hasModule }) => [
      `remove ${name} from this list, and from the module's exports` +
        (hasModule
          ? ': PrewireModule gives it to every module'
          : ', and import PrewireModule.forRoot(Beans), which gives it to every module'),
      `or, to leave it to Nest, mark it @Injectable() in place of Prewire's decorator`,
    ],
  }),
  'unreached-provider': entry<{ name: string; annotation: string; cause: 'new' | 'library' }>({
    code: 801,
    severity: 'warning',
    explanation:
      "Prewire's module gets each object that Nest's injector makes from a class of this program. It does not get one " +
      'that the program makes with `new`, as for `useFactory` or `useValue`, nor one whose class was built in a library.',
    message: ({ name, annotation, cause }) =>
      `@${annotation} of ${name} has no effect ${cause === 'new' ? 'on this object, which Nest does not make' : "here: Nest does not hand a library's objects to Prewire"}`,
    help: ({ name, cause }) =>
      cause === 'new'
        ? [
            `let Nest make it: list ${name} among the providers, or write useClass: ${name}`,
            'or return it from a @Bean method',
          ]
        : [
            `remove it from this list, and add @Import(${name}) to the configuration`,
            `or list a subclass of ${name} that this program declares`,
          ],
  }),
  'invalid-inject': entry<{ name: string; cause: 'bean' | 'request' }>({
    code: 802,
    severity: 'error',
    explanation:
      "The `inject` of `PrewireModule.forRoot` takes Nest's providers into the context as it starts. That cannot be done " +
      'for a provider that Nest makes for each request, nor for a class that only the context makes.',
    message: ({ name, cause }) =>
      cause === 'bean'
        ? `${name} is a bean, and no provider of Nest's`
        : `Nest makes ${name} for each request, so the context cannot start with it`,
    help: ({ name, cause }) => [
      cause === 'bean'
        ? 'remove it from inject: beans get each other without that'
        : `make ${name} a bean with @Scope('request'), and inject Provider<${name}>; Nest's classes can still inject it`,
    ],
  }),
};
