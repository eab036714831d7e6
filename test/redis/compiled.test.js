import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { runProgram } from '../support/programs.js';
import { startRedis } from './servers.js';

const redis = await startRedis();
test.after(() => redis.stop());

/** One deploy of a service: `types` declares `Order`, and `main` has `orders`. */
async function deploy(types, main) {
  const source = `
    import { Bean, Cacheable, CachePut, Component, Configuration, createContext, EnableCaching, Import } from 'prewire';
    import type { CacheManager } from 'prewire';
    import { redisCaches } from 'prewire/redis';
    ${types}

    @Component()
    class Orders {
      @Cacheable('orders')
      async find(_id: number): Promise<Order | undefined> {
        console.log('load');
        return undefined;
      }

      @CachePut('orders', { key: (id) => id })
      async pay(_id: number, order: Order): Promise<Order & { paid: true }> {
        return { ...order, paid: true };
      }
    }

    @Configuration() @Import(Orders) @EnableCaching()
    class App {
      @Bean()
      caches(): CacheManager {
        return redisCaches({ url: '${redis.url}', timeout: '10s', caches: { orders: { ttl: '1h' } } });
      }
    }

    const app = await createContext(App);
    const orders = app.get(Orders);
    ${main}
    await app.close();`;
  const { report, printed = '' } = await runProgram({ 'main.ts': source });
  return report + printed.replace(/\s+/g, ' ').trim();
}

test('a value is read back equal by another process, unless its type has changed', async () => {
  const original = 'interface Order { at: Date; lines: Map<string, bigint> }';
  const reordered = 'type Order = { lines: Map<string, bigint>; at: Date };';
  const changed = 'interface Order { at: Date; lines: Map<string, number> }';
  const read = 'console.log(await orders.find(1));';

  assert.is(await deploy(original, "await orders.pay(1, { at: new Date(0), lines: new Map([['tea', 2n]]) });"), '');
  assert.is(
    await deploy(reordered, read),
    "{ at: 1970-01-01T00:00:00.000Z, lines: Map(1) { 'tea' => 2n }, paid: true }",
  );
  assert.is(await deploy(changed, read), 'load undefined');
});

test.run();
