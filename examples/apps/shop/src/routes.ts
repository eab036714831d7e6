import type { FastifyReply, FastifyRequest } from 'fastify';
import { Component, type CacheManager } from 'prewire';
import type { Catalogue, Page } from './catalogue.js';
import { Route } from './http-server.js';
import type { Line, Orders, PlacedOrder } from './orders.js';
import type { Product } from './product-table.js';
import { Secured } from './security.js';

const text = { type: 'string', minLength: 1, maxLength: 100 };
const integer = (minimum: number, maximum: number) => ({ type: 'integer', minimum, maximum });
const object = (properties: object) => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
  additionalProperties: false,
});

const page = object({ after: { ...text, minLength: 0, default: '' }, limit: { ...integer(1, 100), default: 20 } });
const details = object({ name: text, cents: integer(0, 1e9), stock: integer(0, 1e9) });
const lines = { type: 'array', minItems: 1, maxItems: 50, items: object({ sku: text, count: integer(1, 1000) }) };

@Component()
export class ProductRoutes {
  constructor(private readonly catalogue: Catalogue) {}

  @Route({ method: 'GET', url: '/products', schema: { querystring: page } })
  list({ query }: FastifyRequest<{ Querystring: Page }>): Promise<Product[]> {
    return this.catalogue.list(query);
  }

  @Route({ method: 'GET', url: '/products/:sku' })
  one({ params }: FastifyRequest<{ Params: { sku: string } }>): Promise<Product> {
    return this.catalogue.get(params.sku);
  }

  @Route({ method: 'PUT', url: '/products/:sku', schema: { params: object({ sku: text }), body: details } })
  async save({
    params,
    body,
  }: FastifyRequest<{ Params: { sku: string }; Body: Omit<Product, 'sku'> }>): Promise<Product> {
    const product = { sku: params.sku, ...body };
    await this.catalogue.save(product);
    return product;
  }
}

@Component()
export class OrderRoutes {
  constructor(private readonly orders: Orders) {}

  @Route({ method: 'POST', url: '/orders', schema: { body: lines } })
  place({ body }: FastifyRequest<{ Body: Line[] }>, reply: FastifyReply): Promise<PlacedOrder> {
    reply.code(201);
    return this.orders.place(body);
  }

  @Route({ method: 'GET', url: '/orders' })
  mine(): PlacedOrder[] {
    return this.orders.mine();
  }
}

@Component()
export class CacheRoutes {
  constructor(private readonly caches: CacheManager) {}

  @Route({ method: 'GET', url: '/caches' })
  @Secured({ role: 'admin' })
  counters(): object {
    const names = [...this.caches.getCacheNames()];
    return Object.fromEntries(names.map((name) => [name, this.caches.getCache(name).stats()]));
  }
}
