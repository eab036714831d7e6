import type Database from 'better-sqlite3';
import { CacheEvict, Service, type Provider } from 'prewire';
import { Transactional } from './database.js';
import type { ProductTable } from './product-table.js';
import type { Receipts } from './receipts.js';
import { Refusal } from './refusal.js';
import { Secured, type Caller } from './security.js';

export interface Line {
  readonly sku: string;
  readonly count: number;
}

export interface PlacedOrder {
  readonly id: number;
  readonly customer: string;
  readonly cents: number;
}

@Service()
export class Orders {
  readonly #insert;
  readonly #latest;

  constructor(
    database: Database.Database,
    private readonly products: ProductTable,
    private readonly receipts: Receipts,
    private readonly caller: Provider<Caller>,
  ) {
    this.#insert = database.prepare<[string, number], PlacedOrder>(
      'INSERT INTO orders VALUES (NULL, ?, ?) RETURNING *',
    );
    this.#latest = database.prepare<[string], PlacedOrder>(
      'SELECT * FROM orders WHERE customer = ? ORDER BY id DESC LIMIT 100',
    );
  }

  @Secured({ role: 'customer' })
  async place(lines: readonly Line[]): Promise<PlacedOrder> {
    const order = await this.sell(lines);
    this.receipts.send(order);
    return order;
  }

  @Secured({ role: 'customer' })
  mine(): PlacedOrder[] {
    return this.#latest.all(this.caller.get().signedIn().name);
  }

  /** The evictions stand outside the transaction because it is sync, and so could not wait for Redis. */
  @CacheEvict('products', { each: true, key: (line) => line.sku })
  @CacheEvict('listings', { tags: 'listing' })
  private async sell(lines: readonly Line[]): Promise<PlacedOrder> {
    return this.record(lines);
  }

  /** Reached through `this`, and a transaction all the same: a line that cannot be filled puts the others back. */
  @Transactional()
  private record(lines: readonly Line[]): PlacedOrder {
    let cents = 0;
    for (const { sku, count } of lines) {
      const product = this.products.take(sku, count);
      if (!product) throw new Refusal(409, `There are not ${count} of ${sku} in stock`);
      cents += product.cents * count;
    }
    return this.#insert.get(this.caller.get().signedIn().name, cents)!;
  }
}
