// What 100,000 finished requests leave on the heap, beside the same run with a leak put in on purpose.
import assert from 'node:assert/strict';
import { bundle, outputOf } from './bundle.js';
import { printGoal, printTable } from './report.js';

const REQUESTS = 100_000;

/** Each request has two request beans, one of them proxied. They run 100 at a time, and one in ten throws. */
const program = ({ sessions = false, leaks = false }) => `
  import { Cacheable, Component, ComponentScan, Configuration, EnableCaching, PreDestroy, Scope } from 'prewire';
  import { createContext, type Provider } from 'prewire';

  const leaked: object[] = [];
  let closed = 0;

  @Component() @Scope('request') class Visit {
    id = 0;
    @PreDestroy() end() { closed++; ${leaks ? 'leaked.push(this);' : ''} }
  }
  @Component() @Scope('request') class Prices {
    constructor(readonly visit: Visit) {}
    @Cacheable('prices') of(item: number): number { return item * 2; }
  }
  @Component() @Scope('session') class Basket { items = 0; }

  @Component() class Shop {
    constructor(private readonly prices: Provider<Prices>, private readonly basket: Provider<Basket>) {}
    async serve(id: number) {
      this.prices.get().visit.id = id;
      await new Promise((resolve) => setImmediate(resolve));
      ${sessions ? 'this.basket.get().items++;' : ''}
      if (id % 10 === 0) throw new RangeError('refused');
      return this.prices.get().visit.id === id && this.prices.get().of(id % 50) === (id % 50) * 2;
    }
  }
  @Configuration() @ComponentScan() @EnableCaching() class App {}

  const app = await createContext(App, { sessions: { max: 1000 } });
  let next = 0;
  let right = 0;
  async function one(id: number) {
    const options = { session: ${sessions ? `'visitor' + id` : 'undefined'} };
    const isRight = await app.runInRequest(() => app.get(Shop).serve(id), options).catch((error) => error instanceof RangeError);
    if (isRight) right++;
  }
  async function heapAfter(requests: number) {
    for (let done = 0; done < requests; done += 100) await Promise.all(Array.from({ length: 100 }, () => one(next++)));
    for (let i = 0; i < 3; i++) { await new Promise((resolve) => setTimeout(resolve, 10)); gc!(); }
    return process.memoryUsage().heapUsed;
  }

  const before = await heapAfter(30_000);
  const grown = (await heapAfter(${REQUESTS})) - before;
  console.log(JSON.stringify({ grown, wrong: next - right, unclosed: next - closed, leaked: leaked.length }));
  await app.close();`;

const runs = {
  requests: {},
  'each in a new session, at most 1,000 idle': { sessions: true },
  'control: one small bean is kept on purpose': { leaks: true },
};
const rows = [];
for (const [name, options] of Object.entries(runs)) {
  const { file } = await bundle(program(options), { compiler: 'prewire' });
  const { grown, wrong, unclosed } = JSON.parse(await outputOf(file, ['--expose-gc']));
  assert.deepEqual({ wrong, unclosed }, { wrong: 0, unclosed: 0 }, 'each request sees its own beans, and closes them');
  rows.push([name, grown, (grown / REQUESTS).toFixed(2)]);
}
printTable(`Heap growth over ${REQUESTS} finished requests`, [['', 'bytes', 'per request'], ...rows]);
// Anything kept for each request would take at least a pointer.
printGoal(
  'less than one byte per request',
  rows.slice(0, 2).every(([, grown]) => grown < REQUESTS),
);
