// The smallest program that uses each feature. All have the same three beans, and print the same line.

function program({ imports = '', head = '', marks = '', beans = '', method = '', options = '', use = 'greet()' }) {
  return `
    import { Component, ComponentScan, Configuration, createContext, ${imports} } from 'prewire';
    ${head}
    @Component() class Names { first() { return 'Ada'; } }
    @Component() class Words { hello() { return 'Hello'; } }
    @Component() class Greeter {
      constructor(private readonly names: Names, private readonly words: Words) {}
      ${method} async line(): Promise<string> { return this.words.hello() + ', ' + this.names.first(); }
      greet() { return this.line(); }
    }
    ${beans}
    @Configuration() @ComponentScan() ${marks} class App {}
    const app = await createContext(App, ${options});
    const greet = () => app.get(Greeter).greet();
    console.log(await ${use});
    await app.close();`;
}

const settings = {
  imports: 'type Value',
  beans: `@Component() class Server { constructor(readonly port: Value<number, 'greeter.port:80'>) {} }`,
};
const settingsFile = (kind) => ({
  ...settings,
  head: `import { ${kind}File } from 'prewire/settings/${kind}';`,
  options: `{ files: [${kind}File('absent.${kind}', { optional: true })] }`,
});
const caching = { imports: 'Cacheable, EnableCaching', marks: '@EnableCaching()', method: `@Cacheable('lines')` };

export const greeting = 'Hello, Ada';

/** The first uses no feature. */
export const features = {
  none: program({}),
  'lifecycle hooks': program({
    imports: 'PostConstruct, PreDestroy',
    beans: '@Component() class Pool { @PostConstruct() async open() {} @PreDestroy() async end() {} }',
  }),
  'a post-processor': program({
    imports: 'type BeanPostProcessor',
    beans: `@Component() class Freezer implements BeanPostProcessor<Names> {
      postProcessAfterInitialization(names: Names) { return Object.freeze(names); }
    }`,
  }),
  profiles: program({
    imports: 'Profile',
    beans: `@Component() @Profile('debug') class Tracer {}`,
    options: `{ profile: process.argv[2] ? 'debug' : 'plain' }`,
  }),
  '@Lazy beans': program({
    imports: 'Lazy',
    beans: '@Component() @Lazy() class Reports {}',
    use: '(app.get(Reports), greet())',
  }),
  'request scope': program({
    imports: 'Scope',
    beans: `@Component() @Scope('request') class Visit {}`,
    use: 'app.runInRequest(() => (app.get(Visit), greet()))',
  }),
  advice: program({
    imports: 'Advisor, defineAdvice, type MethodCall, type MethodInterceptor',
    head: 'const Traced = defineAdvice();',
    method: '@Traced()',
    beans: `@Advisor({ on: Traced }) class Tracer implements MethodInterceptor {
      invoke(call: MethodCall) { return call.proceed(); }
    }`,
  }),
  settings: program(settings),
  'settings and a .env file': program(settingsFile('env')),
  'settings and a JSON file': program(settingsFile('json')),
  'settings and a YAML file': program(settingsFile('yaml')),
  'caching in memory': program(caching),
};
