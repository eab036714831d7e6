import type { FastifyInstance } from 'fastify';
import { Component } from 'prewire';
import type { ProductTable } from './product-table.js';
import { Scheduled } from './scheduler.js';

@Component()
export class StockWatch {
  constructor(
    private readonly products: ProductTable,
    private readonly fastify: FastifyInstance,
  ) {}

  @Scheduled('0 6 * * *')
  reportSoldOut(): void {
    const skus = this.products.soldOut();
    if (skus.length > 0) this.fastify.log.warn({ skus }, 'sold out');
  }
}
