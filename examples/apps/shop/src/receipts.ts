import type { FastifyInstance } from 'fastify';
import { Component } from 'prewire';
import type { PlacedOrder } from './orders.js';

export interface Receipts {
  send(order: PlacedOrder): void;
}

/** Where a real shop would queue a mail. */
@Component()
export class LoggedReceipts implements Receipts {
  constructor(private readonly fastify: FastifyInstance) {}

  send(order: PlacedOrder): void {
    this.fastify.log.info({ order }, 'receipt');
  }
}
