import assert from 'node:assert/strict';
import { test, type TestContext } from 'node:test';
import type { FastifyInstance } from 'fastify';
import { Component, Configuration, Import, Replaces, createContext } from 'prewire';
import type { Account, Accounts } from '../src/accounts.js';
import type { PlacedOrder } from '../src/orders.js';
import { ProductTable } from '../src/product-table.js';
import type { Receipts } from '../src/receipts.js';
import { Scheduler } from '../src/scheduler.js';
import { Shop } from '../src/shop.js';

/** Takes the token for the name. The bean that it replaces is never made, so its settings are not needed. */
@Component()
@Replaces()
class TrustingAccounts implements Accounts {
  byToken(name: string): Account {
    return { name, role: name === 'admin' ? 'admin' : 'customer' };
  }
}

@Component()
@Replaces()
class KeptReceipts implements Receipts {
  readonly sent: PlacedOrder[] = [];

  send(order: PlacedOrder): void {
    this.sent.push(order);
  }
}

@Component()
@Replaces()
class CountingTable extends ProductTable {
  reads = 0;

  override one(sku: string) {
    this.reads++;
    return super.one(sku);
  }
}

@Configuration()
@Import(Shop, TrustingAccounts, KeptReceipts, CountingTable)
class TestShop {}

/** A shop of its own for each test, with 5 of tea and 1 pot. Requests are injected, so no port is opened. */
async function openShop(t: TestContext) {
  const app = await createContext(TestShop, {
    env: {},
    properties: { http: { host: '127.0.0.1', port: 0 }, database: { file: ':memory:' }, log: { level: 'silent' } },
  });
  t.after(() => app.close());
  const send = (name: string, method: 'GET' | 'PUT' | 'POST', url: string, body?: object) =>
    app.get<FastifyInstance>().inject({ method, url, body, headers: { authorization: `Bearer ${name}` } });
  await send('admin', 'PUT', '/products/tea', { name: 'Tea', cents: 450, stock: 5 });
  await send('admin', 'PUT', '/products/pot', { name: 'Pot', cents: 2000, stock: 1 });
  return { app, send, receipts: app.get(KeptReceipts), table: app.get(CountingTable) };
}

test('a product is read once, and again after an order has changed it', async (t) => {
  const { send, table } = await openShop(t);
  const stock = async () => (await send('ada', 'GET', '/products/tea')).json().stock;

  assert.deepEqual([await stock(), await stock(), table.reads], [5, 5, 1]);
  await send('ada', 'POST', '/orders', [{ sku: 'tea', count: 2 }]);
  assert.deepEqual([await stock(), await stock(), table.reads], [3, 3, 2]);
});

test('an order sends its customer a receipt', async (t) => {
  const { send, receipts } = await openShop(t);

  await send('ada', 'POST', '/orders', [{ sku: 'tea', count: 2 }]);
  assert.deepEqual(receipts.sent, [{ id: 1, customer: 'ada', cents: 900 }]);
});

test('an order that cannot be filled takes nothing, and sends no receipt', async (t) => {
  const { send, receipts, table } = await openShop(t);

  const answer = await send('ada', 'POST', '/orders', [
    { sku: 'tea', count: 2 },
    { sku: 'pot', count: 2 },
  ]);
  assert.deepEqual([answer.statusCode, table.one('tea')?.stock, receipts.sent], [409, 5, []]);
});

test('a customer cannot change a product', async (t) => {
  const { send, table } = await openShop(t);

  const answer = await send('ada', 'PUT', '/products/tea', { name: 'Tea', cents: 1, stock: 5 });
  assert.deepEqual([answer.statusCode, table.one('tea')?.cents], [403, 450]);
});

test('each morning, what is sold out is reported', async (t) => {
  const { app, send } = await openShop(t);
  const warn = t.mock.method(app.get<FastifyInstance>().log, 'warn');
  await send('ada', 'POST', '/orders', [{ sku: 'pot', count: 1 }]);

  const [job] = app.get(Scheduler).jobs;
  await job?.trigger();
  assert.deepEqual([job?.nextRun()?.getHours(), warn.mock.calls[0]?.arguments], [6, [{ skus: ['pot'] }, 'sold out']]);
});
