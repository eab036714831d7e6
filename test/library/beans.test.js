// An application uses packages that ship only JavaScript, declarations and metadata, built in another place.
import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { root as checkout } from '../support/files.js';
import { run } from '../support/processes.js';
import { createWorkspace, packageFiles } from './workspace.js';

const store = {
  'index.ts': `
import { ComponentScan, Configuration, EnableCaching } from 'prewire';
export * from './api.js';
export { Users } from './beans/users.js';
export { Directory } from './beans/directory.js';
@Configuration() @ComponentScan('./beans') @EnableCaching()
export class StoreConfig {}
`,
  'api.ts': `
import { Autowired, Cacheable, PostConstruct, defineAdvice } from 'prewire';
export interface Clock { now(): number }
export interface Audited { audited?: boolean }
export interface Prices {
  /** @Cacheable('prices') */
  priceOf(item: string): number;
}
export const Logged = defineAdvice<{ id: string }>();
export abstract class Table<Row> {
  @Autowired() protected clock!: Clock;
  @PostConstruct() open(): void { console.log('open at', this.clock.now()); }
  @Cacheable('rows') find(id: number): Row { return this.load(id); }
  twice(id: number): Row[] { return [this.find(id), this.find(id)]; }
  protected abstract load(id: number): Row;
}
`,
  'beans/clock.ts': `
import { Component, ConditionalOnMissingBean } from 'prewire';
import type { Clock } from '../api.js';
@Component() @ConditionalOnMissingBean()
export class FixedClock implements Clock { now(): number { return 7; } }
`,
  'beans/users.ts': `
import { Cacheable, Service } from 'prewire';
import { Logged } from '../api.js';
const fold = (name: string) => name.toLowerCase();
@Service()
export class Users {
  loads = 0;
  @Cacheable('users', { key: (name) => fold(name) }) find(name: string): string { this.loads++; return this.#tag(name); }
  @Cacheable('tags') #tag(name: string): string { return '@' + name; }
  greet(name: string): string { return 'hello ' + this.find(name); }
  @Logged({ id: 'purge' }) purge(): void {}
  reset(): void { this.purge(); }
}
`,
  'beans/directory.ts': `
import { Component, Configuration, Bean, type Context } from 'prewire';
import type { Clock } from '../api.js';
import { Users } from './users.js';
@Component()
export class Directory {
  constructor(private readonly context: Context) {}
  describe(): string {
    return [this.context.get(Users).find('Ada'), this.context.get<Clock>().now(), this.context.get<Motto>('motto').text].join(' ');
  }
}
class Motto { text = 'onward'; }
@Configuration()
class Extras { @Bean() motto(): Motto { return new Motto(); } }
`,
  'beans/processors.ts': `
import { Advisor, Component, Order, type BeanPostProcessor, type MethodCall, type MethodInterceptor } from 'prewire';
import { Logged, type Audited } from '../api.js';
@Component() @Order(5)
export class Auditor implements BeanPostProcessor<Audited> {
  postProcessAfterInitialization(bean: Audited): void { bean.audited = true; }
}
@Advisor({ on: Logged })
export default class Logger implements MethodInterceptor<{ id: string }> {
  invoke(call: MethodCall<{ id: string }>): unknown { console.log('log', call.options.id); return call.proceed(); }
}
`,
};

const reports = {
  'index.ts': `
import { Bean, Configuration, Import } from 'prewire';
import { StoreConfig, type Users } from 'store';
export interface Report { text(): string }
@Configuration() @Import(StoreConfig)
export class ReportsConfig {
  @Bean() report(users: Users): Report { return { text: () => users.greet('Bo') + ', ' + users.greet('BO') + ', ' + users.loads }; }
}
`,
};

const factory = createWorkspace({ ...packageFiles('store', store), ...packageFiles('reports', reports) });
factory.link('store');
factory.build('store');
factory.build('reports');

function application(body, { imports = '', beans = '', options, root = 'StoreConfig' } = {}) {
  const main = `import { Bean, Component, Configuration, Import, Order, PriorityOrdered, Replaces, createContext } from 'prewire';
import type { BeanPostProcessor, Lazy } from 'prewire';
import { Directory, Logged, StoreConfig, Table, Users, type Audited, type Clock, type Prices } from 'store';
${beans}
@Configuration() @Import(${root}, ${imports}) class App {}
const app = await createContext(App);
${body}
await app.close();
`;
  const workspace = createWorkspace(packageFiles('app', { 'main.ts': main }, { options }));
  workspace.install('store', '.', factory.at('store'));
  return workspace;
}

async function outputOf(workspace) {
  workspace.build('app');
  return workspace.run();
}

for (const experimentalDecorators of [false, true]) {
  test(`cached beans, self-calls, advice and look-ups work (legacy decorators: ${experimentalDecorators})`, async () => {
    const body = `
      const users = app.get(Users);
      console.log(users.greet('Ada'), users.greet('ADA'), users.loads, users instanceof Users);
      users.reset();
      console.log(app.get(Directory).describe(), users.loads);`;
    const output = await outputOf(application(body, { options: { experimentalDecorators } }));
    assert.is(output, 'hello @Ada hello @Ada 1 true\nlog purge\n@Ada 7 onward 1\n');
  });
}

test("a library's processor, advice, doc tags and base classes apply to the application's beans", async () => {
  const beans = `
    @Component() class Shop implements Prices, Audited {
      audited = false;
      priceOf(item: string): number { console.log('price', item); return 3; }
      @Logged({ id: 'sell' }) sell(): number { return this.priceOf('tea') + this.priceOf('tea'); }
    }
    @Component() class Orders extends Table<string> {
      protected load(id: number): string { console.log('load', id); return 'order ' + id; }
    }`;
  const body = `console.log(app.get(Shop).sell(), app.get(Shop).audited); console.log(app.get(Orders).twice(1).join());`;
  const output = await outputOf(application(body, { beans, imports: 'Shop, Orders' }));
  assert.is(output, 'open at 7\nlog sell\nprice tea\n6 true\nload 1\norder 1,order 1\n');
});

test("the application's beans take the place of a library's", async () => {
  const beans = `
    @Component() class Noon implements Clock { now(): number { return 12; } }
    @Component() @Replaces() class Guests extends Users {
      override find(name: string): string { this.loads++; return 'guest ' + name; }
    }`;
  const body = `console.log(app.get(Directory).describe(), app.get(Users).greet('Ada'), app.get(Guests).loads);`;
  assert.is(
    await outputOf(application(body, { beans, imports: 'Noon, Guests' })),
    'guest Ada 12 onward hello guest Ada 1\n',
  );
});

test("a @Bean method may make a library's cached class", async () => {
  const beans = `@Configuration() class Own { @Bean() @Replaces() own(): Users { return new Users(); } }`;
  const body = `const users = app.get(Users); users.greet('a'); users.greet('a'); console.log(users.loads);`;
  assert.is(await outputOf(application(body, { beans, imports: 'Own' })), '1\n');
});

test("the order check sees a library's cached beans", async () => {
  const filter = (type) => `
    class Page {}
    @Component() @PriorityOrdered() class Filter implements BeanPostProcessor<Page> {
      constructor(readonly users: ${type}) {}
      postProcessAfterInitialization(): void {}
    }`;
  const refused = application('', { beans: filter('Users'), imports: 'Filter' });
  const { names, report } = refused.tryBuild('app');
  assert.equal(names, ['early-bean'], report);
  assert.match(report, /app\/src\/main\.ts:\d+:\d+ - error PW301 early-bean: 'users' is created before/);
  assert.not(fs.existsSync(refused.at('app/dist')));

  const body = `const users = app.get(Filter).users.get(); users.greet('a'); users.greet('a'); console.log(users.loads);`;
  assert.is(await outputOf(application(body, { beans: filter('Lazy<Users>'), imports: 'Filter' })), '1\n');
});

test("the order check sees a library's processors", () => {
  const beans = `
    class Page {}
    @Component() class Ledger implements Audited { audited = false; }
    @Component() @Order(1) class Filter implements BeanPostProcessor<Page> {
      constructor(readonly ledger: Ledger) {}
      postProcessAfterInitialization(): void {}
    }`;
  const { names, report } = application('', { beans, imports: 'Filter, Ledger' }).tryBuild('app');
  assert.equal(names, ['early-bean'], report);
  assert.match(report, /'ledger' is created before .*auditor/);
});

test("a fault inside a library is reported at its source's place, although the source is not shipped", () => {
  const alone = application('', { root: 'Directory' }).tryBuild('app');
  assert.ok(alone.names.includes('missing-bean'), alone.report);
  assert.match(alone.report, 'node_modules/store/src/beans/directory.ts:9:');
});

test("a library's beans that the application does not import ask nothing of it", async () => {
  const main = `import { Configuration, createContext } from 'prewire';
    import type { Clock } from 'store';
    @Configuration() class App {}
    await createContext(App);
    export const clock: Clock = { now: () => 1 };
    console.log('started');`;
  const workspace = createWorkspace(packageFiles('app', { 'main.ts': main }));
  workspace.install('store', '.', factory.at('store'));
  assert.is(await outputOf(workspace), 'started\n');
});

test("a library's configuration may be the root", async () => {
  const main = `import { createContext } from 'prewire';
    import * as store from 'store';
    const app = await createContext(store.StoreConfig);
    console.log(app.get(store.Directory).describe());`;
  const workspace = createWorkspace(packageFiles('app', { 'main.ts': main }));
  workspace.install('store', '.', factory.at('store'));
  assert.is(await outputOf(workspace), '@Ada 7 onward\n');
});

test('a library imports another, which the application neither names nor can reach', async () => {
  const main = `import { Configuration, Import, createContext } from 'prewire';
    import { ReportsConfig, type Report } from 'reports';
    @Configuration() @Import(ReportsConfig) class App {}
    console.log((await createContext(App)).get<Report>().text());`;
  const workspace = createWorkspace(packageFiles('app', { 'main.ts': main }));
  workspace.install('reports', '.', factory.at('reports'));
  workspace.install('store', 'node_modules/reports', factory.at('store'));
  assert.is(await outputOf(workspace), 'hello @Bo, hello @Bo, 1\n');
});

const both = {
  beans: `import { ReportsConfig, type Report } from 'reports';`,
  imports: 'ReportsConfig',
};

test('two identical copies of a library count as one', async () => {
  const workspace = application(`console.log(app.get<Report>().text(), app.get(Users).loads);`, both);
  workspace.install('reports', '.', factory.at('reports'));
  workspace.install('store', 'node_modules/reports', factory.at('store'));
  assert.is(await outputOf(workspace), 'hello @Bo, hello @Bo, 1 1\n');
});

for (const typescript of ['typescript', 'typescript7']) {
  test(`the command runs and bundles an application with libraries, on ${typescript}`, async () => {
    const body = `app.get(Users).reset(); console.log(app.get<Report>().text(), app.get(Directory).describe());`;
    const workspace = application(body, both);
    workspace.install('reports', '.', factory.at('reports'));
    workspace.install('store', 'node_modules/reports', factory.at('store'));
    fs.symlinkSync(`${checkout}/node_modules/${typescript}`, workspace.at('node_modules/typescript'));
    const command = `${checkout}/${JSON.parse(fs.readFileSync(`${checkout}/package.json`, 'utf8')).bin.prewire}`;
    const prewire = (...args) => run(process.execPath, [command, ...args], { cwd: workspace.at('app') });

    const expected = 'log purge\nhello @Bo, hello @Bo, 1 @Ada 7 onward\n';
    assert.is((await prewire('run', 'src/main.ts')).output, expected);
    const bundled = await prewire('build', 'src/main.ts', '--outfile', 'out/main.js');
    assert.is(bundled.status, 0, bundled.output);
    assert.is(await workspace.run('app/out/main.js'), expected);
  });
}

test('two versions of a library are reported', () => {
  const workspace = application('', both);
  workspace.install('reports', '.', factory.at('reports'));
  workspace.install('store', 'node_modules/reports', factory.at('store'));
  const manifest = 'node_modules/reports/node_modules/store/package.json';
  workspace.write({ [manifest]: workspace.read(manifest).replace('1.0.0', '2.0.0') });
  assert.match(workspace.tryBuild('app').report, "duplicate-library: 'store' is installed more than once (");
});

test('a library may have its own copy of Prewire', async () => {
  const body = `const users = app.get(Users); users.greet('a'); users.greet('a'); users.reset(); console.log(users.loads, app.get(Directory).describe());`;
  const workspace = application(body);
  workspace.install('prewire', 'node_modules/store', workspace.at('node_modules/prewire'));
  fs.symlinkSync(
    workspace.at('node_modules/prewire/node_modules'),
    workspace.at('node_modules/store/node_modules/prewire/node_modules'),
  );
  assert.is(await outputOf(workspace), 'log purge\n1 @Ada 7 onward\n');
});

test.run();
