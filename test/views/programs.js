import fs from 'node:fs';
import path from 'node:path';
import { writeProject } from '../projects/support.js';
import { root } from '../support/files.js';
import { run } from '../support/processes.js';

/** A project outside the checkout, with `prewire(...args)` to run the command in it. */
export function projectOf(files) {
  const folder = writeProject(files);
  const bin = path.join(root, 'dist/transformer/hosts/cli/bin.js');
  const prewireIn = (cwd, ...args) => run(process.execPath, [bin, ...args], { cwd: path.join(folder, cwd) });
  return { folder, prewireIn, prewire: (...args) => prewireIn('.', ...args) };
}

/** The example whose security filter needs a cached service. */
export function security() {
  const folder = path.join(root, 'examples/early-bean');
  const names = fs.readdirSync(folder).filter((name) => name.endsWith('.ts'));
  return Object.fromEntries(names.map((name) => [`src/${name}`, fs.readFileSync(path.join(folder, name), 'utf8')]));
}

/** Builds, with two profiles, and has most of what a plan can hold. */
export const shop = {
  'src/main.ts': `import * as p from 'prewire';

const Timed = p.defineAdvice();
interface Mailer {}

@p.Advisor({ on: Timed })
class Timer implements p.MethodInterceptor {
  invoke(call: p.MethodCall) { return call.proceed(); }
}

@p.Order(5)
class Audit implements p.BeanPostProcessor<Catalogue> {
  postProcessAfterInitialization(): void {}
}

@p.Service()
class Catalogue {
  constructor(readonly mailer: p.Lazy<Mailer>) { this.warm(); }
  @p.Cacheable('prices') price(item: string): number { return item.length; }
  @Timed() total(items: string[]): number { return items.reduce((sum, item) => sum + this.price(item), 0); }
  warm(): void { this.price('tea'); }
}

@p.Scope('request')
class Basket {
  @p.Autowired() catalogue!: Catalogue;
}

@p.Configuration() @p.EnableCaching() @p.Import(Timer, Audit, Catalogue, Basket)
class Shop {
  @p.Bean() @p.Profile('live') async smtp(): Promise<Mailer> { return {}; }
  @p.Bean() @p.Profile('test') @p.Lazy() static outbox(): Mailer { return {}; }
}

export const app = await p.createContext(Shop, { profile: 'test' as 'live' | 'test' });
app.get(Catalogue);
`,
};

export const oddNames = [
  '</script><img src=x onerror="document.title=1"><!--',
  'a"]; x -> y [label="\\N &amp; \\',
  '%%{init: {}}%% `**b**` #35; end\n\u001b[31m\u202e',
];

/** Its beans, and its one cache, are named with the syntax of each format. */
export const odd = {
  'src/main.ts': `import * as p from 'prewire';
@p.Component(${JSON.stringify(oddNames[0])}) class A { @p.Cacheable(${JSON.stringify(oddNames[0])}) find() { return 1; } }
@p.Component(${JSON.stringify(oddNames[1])}) class B { constructor(readonly a: A) {} }
@p.Component(${JSON.stringify(oddNames[2])}) class C { constructor(readonly b: B) {} }
@p.EnableCaching() @p.Import(A, B, C) class App {}
await p.createContext(App);
`,
};

/** Each `Service<n>` needs the log and two earlier, uncached ones; every tenth is cached. `filter` needs the first `early` of those. */
export function large(size, early = 0) {
  const services = Array.from({ length: size }, (_, index) => {
    const needs = index
      ? [...new Set([index >> 1, Math.floor(index / 3)].map((each) => each - Number(each % 10 === 9)))]
      : [];
    const parameters = ['readonly log: Log', ...needs.map((other) => `readonly s${other}: Service${other}`)];
    const cached = index % 10 === 9 ? `@p.Cacheable('c${index}') find(id: number) { return id; }` : '';
    return `@p.Service() export class Service${index} { constructor(${parameters.join(', ')}) {} ${cached} }`;
  });
  const needed = Array.from({ length: early }, (_, index) => `readonly s${index}: Service${index * 10 + 9}`);
  return {
    'src/main.ts': `import * as p from 'prewire';
@p.Service() export class Log {}
${services.join('\n')}
@p.Service() @p.PriorityOrdered() export class Filter implements p.BeanPostProcessor<Date> {
  constructor(${needed.join(', ')}) {}
  postProcessAfterInitialization(): void {}
}
@p.Configuration() @p.EnableCaching() @p.ComponentScan() export class App {}
await p.createContext(App);
`,
  };
}
