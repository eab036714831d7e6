// The shop's two measured routes without Prewire. Each program prints its address once it listens.
import path from 'node:path';
import { apps, tokens } from '../test/apps/shop.js';

/** The shop's own copies of Fastify and SQLite. */
const packages = `
  const fromShop = process.getBuiltinModule('module').createRequire(${JSON.stringify(path.join(apps, 'package.json'))});
  const serverOptions = { logger: { level: 'warn' }, requestTimeout: 30_000 };`;

/** The shop's tables, accounts and schema of an order. */
const storage = (products) => `
  const database = new (fromShop('better-sqlite3'))(process.env.DATABASE_FILE);
  database.pragma('journal_mode = WAL');
  database.exec(\`
    CREATE TABLE products (sku TEXT PRIMARY KEY, name TEXT NOT NULL, cents INTEGER NOT NULL, stock INTEGER NOT NULL CHECK (stock >= 0));
    CREATE TABLE orders (id INTEGER PRIMARY KEY, customer TEXT NOT NULL, cents INTEGER NOT NULL);
    CREATE INDEX orders_by_customer ON orders (customer);\`);
  for (const row of ${JSON.stringify(products)}) database.prepare('INSERT INTO products VALUES (@sku, @name, @cents, @stock)').run(row);
  const one = database.prepare('SELECT * FROM products WHERE sku = ?');
  const take = database.prepare('UPDATE products SET stock = stock - @count WHERE sku = @sku AND stock >= @count RETURNING *');
  const insert = database.prepare('INSERT INTO orders VALUES (NULL, ?, ?) RETURNING *');
  const record = database.transaction((customer, lines) =>
    insert.get(customer, lines.reduce((cents, line) => cents + take.get(line).cents * line.count, 0))).immediate;

  const digest = (token) => fromShop('node:crypto').createHash('sha256').update(token).digest('base64');
  const customers = new Map([[digest('${tokens.ada}'), 'ada']]);
  function customerOf({ headers }) {
    const token = /^Bearer (.+)$/i.exec(headers.authorization ?? '')?.[1];
    return token && customers.get(digest(token));
  }
  const line = { type: 'object', properties: { sku: { type: 'string' }, count: { type: 'integer', minimum: 1 } }, required: ['sku', 'count'] };
  const orderSchema = { body: { type: 'array', minItems: 1, maxItems: 50, items: line } };`;

/** The ceiling: the same answers from a Map, with no logger, request scope, cache or database. */
export const fastifyAlone = (products) => `
  ${packages}
  const products = new Map(${JSON.stringify(products.map((product) => [product.sku, product]))});
  const fastify = fromShop('fastify')();
  fastify.get('/products/:sku', async ({ params }) => products.get(params.sku));
  console.log(await fastify.listen({ host: '127.0.0.1', port: 0 }));`;

/** What the shop does, written out: its logger and hook, an AsyncLocalStorage for the caller, and lru-cache. */
export const byHand = (products) => `
  import { AsyncLocalStorage } from 'node:async_hooks';
  import { LRUCache } from 'lru-cache';
  ${packages}
  ${storage(products)}
  const cache = new LRUCache({ max: 5000, ttl: 600_000 });
  const callers = new AsyncLocalStorage();
  const scoped = (handler) => (request, reply) => callers.run({ customer: customerOf(request) }, handler, request, reply);

  const fastify = fromShop('fastify')(serverOptions);
  fastify.addHook('onSend', (_request, _reply, _payload, done) => done());
  fastify.get('/products/:sku', scoped(async ({ params: { sku } }) => {
    let product = cache.get(sku);
    if (!product) cache.set(sku, (product = one.get(sku)));
    return product;
  }));
  fastify.post('/orders', { schema: orderSchema }, scoped(async ({ body }, reply) => {
    const { customer } = callers.getStore();
    if (!customer) return reply.code(401).send();
    const order = record(customer, body);
    for (const { sku } of body) cache.delete(sku);
    reply.code(201);
    return order;
  }));
  console.log(await fastify.listen({ host: '127.0.0.1', port: 0 }));`;

/** NestJS at its fastest: on Fastify, with singletons only, and a store that does not serialise. */
export const nest = (products) => `
  import 'reflect-metadata';
  import { CACHE_MANAGER, CacheModule } from '@nestjs/cache-manager';
  import { Body, Controller, Get, Inject, Injectable, Module, NotFoundException, Param, Post, Req, UseGuards } from '@nestjs/common';
  import { NestFactory } from '@nestjs/core';
  import { FastifyAdapter, RouteSchema } from '@nestjs/platform-fastify';
  import { Keyv } from 'keyv';
  ${packages}
  ${storage(products)}

  @Injectable() class CustomersOnly {
    canActivate(context) {
      const request = context.switchToHttp().getRequest();
      return Boolean((request.customer = customerOf(request)));
    }
  }

  @Injectable() class Shop {
    constructor(@Inject(CACHE_MANAGER) private readonly cache) {}
    async product(sku: string) {
      const product = await this.cache.wrap(sku, async () => one.get(sku), 600_000);
      if (!product) throw new NotFoundException();
      return product;
    }
    async order(customer: string, lines) {
      const order = record(customer, lines);
      await this.cache.mdel(lines.map(({ sku }) => sku));
      return order;
    }
  }

  @Controller() class Routes {
    constructor(private readonly shop: Shop) {}
    @Get('products/:sku') product(@Param('sku') sku: string) { return this.shop.product(sku); }
    @Post('orders') @UseGuards(CustomersOnly) @RouteSchema(orderSchema)
    order(@Req() request, @Body() lines) { return this.shop.order(request.customer, lines); }
  }

  const stores = [Object.assign(new Keyv(), { serialize: undefined, deserialize: undefined })];
  @Module({ imports: [CacheModule.register({ stores })], controllers: [Routes], providers: [Shop] }) class App {}

  const app = await NestFactory.create(App, new FastifyAdapter(serverOptions), { logger: ['error'] });
  await app.listen(0, '127.0.0.1');
  console.log(await app.getUrl());`;
