// format-1-package.golden holds a library's source, and what the first release built from it. It is never rebuilt.
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { root } from '../support/files.js';
import { createWorkspace, packageFiles } from './workspace.js';

const [, ...parts] = fs
  .readFileSync(path.join(root, 'test/library/format-1-package.golden'), 'utf8')
  .split(/^--- (.*)\n/m);
const sample = Object.fromEntries(
  parts.flatMap((name, index) => (index % 2 ? [] : [[`shop/${name}`, parts[index + 1]]])),
);

const main = `import { Advisor, Bean, Component, Configuration, Import, createContext, type MethodCall } from 'prewire';
import { Audited, Mode, Prices, Shop, type Currency, type DbConfig, type MailConfig, type Rates } from 'shop';

const object = <Shape>(_shape: Shape) => ({ parse: (input: unknown) => input as { [Key in keyof Shape]: string } });
const RedisSchema = object({ url: 0 });
type RedisConfig = ReturnType<typeof RedisSchema.parse>;

@Advisor({ on: Audited }) class Audit {
  invoke(call: MethodCall<{ as: string }>) { console.log('audit', call.options.as); return call.proceed(); }
}
@Component() class Bank implements Rates {
  loads = 0;
  of(): number { return ++this.loads; }
}
@Component() class Page {
  constructor(db: DbConfig, redis: RedisConfig, mode: Mode, currency: Currency, format: (sum: number) => string, prices: Readonly<Prices>) {
    console.log(db.url, redis.url, mode, currency, format(1), prices.ready, prices.mail.from, prices.limits.size);
  }
}
@Configuration() @Import(Shop, Audit, Bank, Page) class App {
  @Bean() redis(): RedisConfig { return { url: 'redis' }; }
  @Bean() mail(): MailConfig { return { from: 'ada' }; }
  @Bean() limits() { return { size: 3 }; }
  @Bean() clock() { return () => 7; }
}
const app = await createContext(App);
const prices = app.get(Prices);
console.log(prices.total(), prices.of('tea', 1), prices.loads, prices.now());
prices.reset();
console.log(prices.total(), prices.loads, app.get<Rates>().of('a'), app.get<Rates>().of('a'));
`;

async function assertWorks(prepare) {
  const workspace = createWorkspace({
    ...packageFiles('shop', {}),
    ...sample,
    ...packageFiles('app', { 'main.ts': main }),
  });
  prepare(workspace);
  workspace.install('shop');
  workspace.build('app');
  assert.is(await workspace.run(), 'db redis live eur 1.00 true ada 3\n4 2 2 7\naudit reset\n4 3 1 1\n');
}

const formatIn = (workspace) => JSON.parse(workspace.read('shop/dist/prewire.metadata.json')).format;

test('a library of the first release is matched, cached and advised', () =>
  assertWorks((workspace) => assert.is(formatIn(workspace), 1)));

test('the same library behaves the same once it is built again', () =>
  assertWorks((workspace) => {
    workspace.build('shop');
    assert.is(formatIn(workspace), 2);
  }));

test.run();
