// The rest of the container across a package's border, from a library that exports little but its configuration.
import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { createWorkspace, packageFiles } from './workspace.js';

const library = {
  'index.ts': `import { Bean, ComponentScan, Configuration, EnableCaching, Import, PriorityOrdered } from 'prewire';
import type { BeanPostProcessor } from 'prewire';
import type { Counter, Marked } from './api.js';
import { Inner } from './inner.js';
import { makeCounter } from './counter.js';
export * from './api.js';
@Configuration() @ComponentScan('./beans') @Import(Inner.Config) @EnableCaching()
export default class Kit {
  @Bean() counter(): Counter { return makeCounter(); }
  @Bean() @PriorityOrdered() static marker(): BeanPostProcessor<Marked> {
    return { postProcessBeforeInitialization(bean) { bean.marked = true; } };
  }
}
`,
  'api.ts': `import { Autowired, Configurable } from 'prewire';
export interface Counter { next(): number }
export interface Marked { marked: boolean }
export interface Box<T> { value: T }
export interface Mode { name: string }
export interface Visit { id: number }
@Configurable() export class Entity { @Autowired() counter!: Counter; }
`,
  'counter.ts': `import { Cacheable } from 'prewire';
import type { Counter } from './api.js';
class Hidden implements Counter {
  private count = 0;
  @Cacheable('counts') next(): number { return ++this.count; }
}
export function makeCounter() { return new Hidden(); }
`,
  'inner.ts': `import { Bean, Configuration } from 'prewire';
import type { Box } from './api.js';
export namespace Inner {
  @Configuration() export class Config {
    @Bean() async text(): Promise<Box<string>> { return { value: 'text' }; }
    @Bean() count(): Box<number> { return { value: 5 }; }
  }
}
`,
  'beans/all.ts': `import { Component, PreDestroy, Profile, Scope, Value, type FactoryBean } from 'prewire';
import type { Mode, Visit } from '../api.js';
@Component() @Profile('live') class Live implements Mode { name = 'live'; }
@Component() @Profile('!live') class Dry implements Mode {
  constructor(@Value('kit.name:dry') readonly name: string) {}
}
let visits = 0;
@Component() @Scope('request') class CurrentVisit implements Visit {
  id = ++visits;
  @PreDestroy() end(): void { console.log('end', this.id); }
}
@Component() class Dates implements FactoryBean<Date> { getObject(): Date { return new Date(0); } }
`,
  'kit.test.ts': `import { Component, Configuration, Import, createContext } from 'prewire';
import Kit from './index.js';
@Component() class Probe {}
@Configuration() @Import(Kit, Probe) class TestKit {}
export const probe = createContext(TestKit).then((app) => app.get(Probe));
`,
};

const main = `import { Component, Configuration, Import, createContext, type Provider } from 'prewire';
import Kit, { Entity, type Box, type Counter, type Marked, type Mode, type Visit } from 'kit';
@Component() class Page implements Marked {
  marked = false;
  constructor(readonly text: Box<string>, readonly mode: Mode, readonly visit: Provider<Visit>, readonly date: Date) {}
}
@Configuration() @Import(Kit, Page) class App {}
for (const profile of ['live', 'test'] as const) {
  const app = await createContext(App, { profile });
  const { marked, text, mode, visit, date } = app.get(Page);
  const id = await app.runInRequest(() => visit.get().id);
  console.log(marked, text.value, mode.name, id, +date, app.get<Counter>().next(), app.autowire(new Entity()).counter.next());
  await app.close();
}
`;

test('profiles, scopes, settings, factories and hidden classes work, and the tests need not be shipped', async () => {
  const factory = createWorkspace(packageFiles('kit', library, { options: { experimentalDecorators: true } }));
  factory.build('kit');
  for (const ending of ['js', 'd.ts']) fs.rmSync(factory.at(`kit/dist/kit.test.${ending}`));
  const workspace = createWorkspace(packageFiles('app', { 'main.ts': main }));
  workspace.install('kit', '.', factory.at('kit'));
  workspace.build('app');
  assert.is(await workspace.run(), 'end 1\ntrue text live 1 0 1 1\nend 2\ntrue text dry 2 0 1 1\n');
});

test.run();
