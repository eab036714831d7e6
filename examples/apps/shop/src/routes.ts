import type { FastifyInstance } from 'fastify';
import { Component, type CacheManager } from 'prewire';
import type { Catalogue, Page } from './catalogue.js';
import type { Routes } from './http-server.js';
import type { Line, Orders } from './orders.js';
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

@Component()
export class ProductRoutes implements Routes {
  constructor(private readonly catalogue: Catalogue) {}

  addTo(fastify: FastifyInstance): void {
    const querystring = object({
      after: { ...text, minLength: 0, default: '' },
      limit: { ...integer(1, 100), default: 20 },
    });
    fastify.get<{ Querystring: Page }>('/products', { schema: { querystring } }, ({ query }) =>
      this.catalogue.list(query),
    );

    fastify.get<{ Params: { sku: string } }>('/products/:sku', ({ params }) => this.catalogue.get(params.sku));

    const body = object({ name: text, cents: integer(0, 1e9), stock: integer(0, 1e9) });
    fastify.put<{ Params: { sku: string }; Body: Omit<Product, 'sku'> }>(
      '/products/:sku',
      { schema: { params: object({ sku: text }), body } },
      async (request) => {
        const product = { sku: request.params.sku, ...request.body };
        await this.catalogue.save(product);
        return product;
      },
    );
  }
}

@Component()
export class OrderRoutes implements Routes {
  constructor(private readonly orders: Orders) {}

  addTo(fastify: FastifyInstance): void {
    const body = { type: 'array', minItems: 1, maxItems: 50, items: object({ sku: text, count: integer(1, 1000) }) };
    fastify.post<{ Body: Line[] }>('/orders', { schema: { body } }, (request, reply) => {
      reply.code(201);
      return this.orders.place(request.body);
    });

    fastify.get('/orders', () => this.orders.mine());
  }
}

@Component()
export class CacheRoutes implements Routes {
  constructor(private readonly caches: CacheManager) {}

  addTo(fastify: FastifyInstance): void {
    fastify.get('/caches', () => this.counters());
  }

  @Secured({ role: 'admin' })
  private counters(): object {
    const names = [...this.caches.getCacheNames()];
    return Object.fromEntries(names.map((name) => [name, this.caches.getCache(name).stats()]));
  }
}
