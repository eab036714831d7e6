import type Database from 'better-sqlite3';
import { Repository } from 'prewire';

export interface Product {
  readonly sku: string;
  readonly name: string;
  readonly cents: number;
  readonly stock: number;
}

@Repository()
export class ProductTable {
  readonly #one;
  readonly #page;
  readonly #save;
  readonly #soldOut;
  readonly #take;

  constructor(database: Database.Database) {
    this.#one = database.prepare<[string], Product>('SELECT * FROM products WHERE sku = ?');
    this.#page = database.prepare<[string, number], Product>(
      'SELECT * FROM products WHERE sku > ? ORDER BY sku LIMIT ?',
    );
    this.#save = database.prepare<Product>('REPLACE INTO products VALUES (@sku, @name, @cents, @stock)');
    this.#soldOut = database.prepare<[], string>('SELECT sku FROM products WHERE stock = 0 ORDER BY sku').pluck();
    this.#take = database.prepare<{ sku: string; count: number }, Product>(
      'UPDATE products SET stock = stock - @count WHERE sku = @sku AND stock >= @count RETURNING *',
    );
  }

  one(sku: string): Product | undefined {
    return this.#one.get(sku);
  }

  page(after: string, limit: number): Product[] {
    return this.#page.all(after, limit);
  }

  save(product: Product): void {
    this.#save.run(product);
  }

  soldOut(): string[] {
    return this.#soldOut.all();
  }

  /** Lowers a product's stock and gives the product, unless there are not so many. */
  take(sku: string, count: number): Product | undefined {
    return this.#take.get({ sku, count });
  }
}
