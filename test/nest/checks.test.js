// What the build says of NestJS applications. Each file is an application of its own, and a line that ends in
// `//! name` must get that diagnostic. No other line may get one.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { versions } from './versions.js';

const head = `import * as nest from '@nestjs/common';
import { Controller, Inject, Injectable, Module, UseGuards } from '@nestjs/common';
import { REQUEST, Reflector } from '@nestjs/core';
import { Advisor, Autowired, Bean, Cacheable, Component, Configuration, EnableCaching, Import, PostConstruct, PreDestroy, Primary, Scope, defineAdvice, memoryCaches, type CacheManager, type MethodCall, type Provider } from 'prewire';
import { PrewireModule } from 'prewire/nest';
`;
const caching = '@Configuration() @EnableCaching() class Beans {}';
const root = (rest, options = '{}') =>
  `@Module({ imports: [PrewireModule.forRoot(Beans, ${options})], ${rest} }) export class App {}`;

let created;

async function check(programs, compiler = '6') {
  const project = await (created ??= versions[1].create({}, ['typescript7']));
  const sources = Object.entries(programs).map(([name, text]) => [`src/${name}.ts`, head + text]);
  const compilerOptions = {
    module: 'NodeNext',
    strict: true,
    skipLibCheck: true,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
  };
  project.write({
    ...Object.fromEntries(sources),
    'tsconfig.json': { compilerOptions, files: sources.map(([file]) => file) },
  });
  const { stdout, output } = await project.run('prewire', ['plan', '--json'], {
    env: { PREWIRE_TYPESCRIPT: compiler },
  });
  assert.match(stdout, /^\{/, output);
  const report = JSON.parse(stdout);
  const expected = sources.flatMap(([file, text]) =>
    text
      .split('\n')
      .flatMap((line, index) => (/\/\/! (\S+)$/.test(line) ? `${file}:${index + 1} ${line.split('//! ')[1]}` : [])),
  );
  const found = report.diagnostics.map(({ at, name }) => `${at?.file}:${at?.line} ${name}`);
  assert.equal(found.toSorted(), expected.toSorted(), report.diagnostics.map(({ message }) => message).join('\n'));
  const textIn = (name) => JSON.stringify(report.diagnostics.filter(({ at }) => at.file === `src/${name}.ts`));
  return { textIn, plans: report.plans, project };
}

const warned = {
  unlisted: `${caching}
    @Injectable() class Prices {
      @Cacheable('a') of(id: number) { return id; } //! unused-annotation
    }
    ${root('providers: [{ provide: Prices, useFactory: () => new Prices() }], exports: [Prices]')}`,
  marks: `${caching}
    @Injectable() @Primary()
    class Prices { //! unused-annotation
      @Cacheable('a') of(id: number) { return id; }
    }
    ${root('providers: [Prices]')}`,
  request: `${caching}
    @Injectable() class Tenant {
      constructor(@Inject(REQUEST) private readonly request: { tenant: string }) {}
      id() { return this.request.tenant; }
      constant() { return 1; }
    }
    @Injectable() class Db { find(id: number) { return id; } }
    @Injectable() class Prices {
      constructor(private readonly tenant: Tenant, private readonly db: Db, @Inject('user') private readonly user: string) {}
      @Cacheable('a') of(id: number) { return this.tenant.id() + id; } //! unkeyed-state
      @Cacheable('b') shared(id: number) { return this.db.find(id) + this.tenant.constant(); }
      @Cacheable('c') mine() { return this.user; } //! unkeyed-state
    }
    ${root("providers: [Tenant, Db, Prices, { provide: 'user', inject: [REQUEST], useFactory: (request: { user: string }) => request.user }]")}`,
  through: `
    @Component() @Scope('request') class Caller { id = ''; }
    @Component() class Who { constructor(private readonly caller: Provider<Caller>) {} id() { return this.caller.get().id; } }
    @Injectable() class Between { constructor(private readonly who: Who) {} id() { return this.who.id(); } }
    @Injectable() class Prices {
      constructor(private readonly between: Between) {}
      @Cacheable('a') mine() { return this.between.id(); } //! unkeyed-request
    }
    @Configuration() @Import(Caller, Who) @EnableCaching() class Beans {}
    ${root('providers: [Between, Prices]')}`,
  unclosed: `${caching}
    @Injectable({ scope: nest.Scope.REQUEST }) class Unit {
      @PreDestroy() close() {} //! unclosed-prototype
    }
    ${root('providers: [Unit]')}`,
  correct: `${caching}
    const lists = [class Other {}];
    @Injectable() class Guard { canActivate() { return this.may(1); } @Cacheable('g') may(id: number) { return id > 0; } }
    @Controller() @UseGuards(Guard) class Pages {}
    @nest.Injectable() class Counter {
      calls = 0;
      constructor(private readonly reflector: Reflector) {}
      @Cacheable('a') next() { return [this.reflector !== undefined, ++this.calls]; }
    }
    class Bare { @Cacheable('b') next() { return 1; } }
    const services = [Counter, Bare];
    @Module({}) class Feature { static register(): nest.DynamicModule { return { module: Feature, providers: [...services, ...lists] }; } }
    @Module({ imports: [Feature.register(), PrewireModule.forRoot(Beans)], controllers: [Pages] }) export class App {}`,
};

for (const compiler of ['6', '7']) {
  test(`annotations that Nest would lose are reported, and correct programs are not, on TypeScript ${compiler}`, async () => {
    const { textIn } = await check(warned, compiler);
    assert.match(textIn('unlisted'), 'list Prices itself among the providers');
    assert.match(textIn('request'), 'this.tenant.request');
  });
}

test('wiring across the two containers is checked', async () => {
  const { textIn } = await check({
    missing: `
      @Injectable() class Db {}
      @Component() class Orders {
        constructor(readonly db: Db, //! missing-bean
          readonly reflector: Reflector) {} //! missing-bean
      }
      @Configuration() @Import(Orders) class Beans {}
      ${root('providers: [Db]')}`,
    uncached: `@Configuration() class Beans {}
      @Injectable() class Prices {
        @Cacheable('a') of(id: number) { return id; } //! missing-processor
      }
      ${root('providers: [Prices]')}`,
    listed: `
      @Component() class Db {}
      @Component() class Orders { constructor(readonly db: Db) {} }
      @Configuration() @Import(Orders, Db) class Beans {}
      ${root('providers: [Orders]')} //! bean-among-providers`,
    cycle: `
      @Injectable() class Config { @Cacheable('a') max() { return 1; } }
      @Configuration() @EnableCaching() class Beans {
        @Bean() caches(config: Config): CacheManager { return memoryCaches(); } //! dependency-cycle
      }
      ${root('providers: [Config]', '{ inject: [Config] }')}`,
    ambiguous: `
      abstract class Store {}
      @Component() class Disk extends Store {}
      @Component() class Cloud extends Store {}
      @Injectable() class Files {
        constructor(readonly store: Store) {} //! ambiguous-bean
      }
      @Configuration() @Import(Disk, Cloud) class Beans {}
      ${root('providers: [Files]')}`,
    lifetimes: `
      @Component() @Scope('request') class Caller {}
      @Injectable() class Holder {
        @Autowired() caller!: Caller; //! scope-mismatch
      }
      @Injectable() class Slow { @PostConstruct() async start() {} } //! async-bean
      @Injectable({ scope: nest.Scope.REQUEST }) class Unit {}
      @Configuration() @Import(Caller) class Beans {}
      ${root('providers: [Holder, Slow, Unit]', '{ inject: [Unit] }')} //! invalid-inject`,
    computed: `${caching}
      declare const classes: nest.Type[];
      ${root('providers: []', '{ inject: classes }')} //! not-static`,
  });
  assert.match(textIn('missing'), /add Db to the inject.*add Reflector to the inject/);
  assert.match(textIn('listed'), /"error".*without its db/);
});

test('a program without the module is told to add it', async () => {
  const { textIn } = await check({
    first: `@Injectable() class Prices {
        @Cacheable('a') of(id: number) { return id; } //! unused-annotation
      }
      @Module({ providers: [Prices] }) export class App {}`,
  });
  assert.match(textIn('first'), 'add PrewireModule.forRoot(Beans)');
});

test("the plan shows Nest's classes and providers", async () => {
  const { plans, project } = await check({
    shown: `
      const Timed = defineAdvice();
      @Advisor({ on: Timed }) class Timer { constructor(readonly reflector: Reflector) {} invoke(call: MethodCall) { return call.proceed(); } }
      @Injectable() class Prices { @Timed() of() { return 1; } }
      @Configuration() @Import(Timer) class Beans {}
      ${root('providers: [Prices]', '{ inject: [Reflector] }')}`,
  });
  const sources = Object.fromEntries(plans[0].beans.map(({ name, source }) => [name, source]));
  assert.equal([sources.prices, sources.reflector], ['nest-class', 'nest-provider']);
  assert.match(
    (await project.run('prewire', ['why', 'prices'])).output,
    'By Nest, which hands each object to the plan',
  );
});

test.run();
