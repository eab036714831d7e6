import { CacheEvict, Cacheable, Service } from 'prewire';
import type { Product, ProductTable } from './product-table.js';
import { Refusal } from './refusal.js';
import { Secured } from './security.js';

export interface Page {
  readonly after: string;
  readonly limit: number;
}

/** Methods with a cache annotation are async although SQLite is not, so that they can wait for Redis. */
@Service()
export class Catalogue {
  constructor(private readonly table: ProductTable) {}

  async get(sku: string): Promise<Product> {
    const product = await this.find(sku);
    if (!product) throw new Refusal(404, 'There is no such product');
    return product;
  }

  @Cacheable('products', { unless: (product) => product === undefined })
  private async find(sku: string): Promise<Product | undefined> {
    return this.table.one(sku);
  }

  @Cacheable('listings', { tags: 'listing' })
  async list(page: Page): Promise<Product[]> {
    return this.table.page(page.after, page.limit);
  }

  @Secured({ role: 'admin' })
  @CacheEvict('products', { key: (product) => product.sku })
  @CacheEvict('listings', { tags: 'listing' })
  async save(product: Product): Promise<void> {
    this.table.save(product);
  }
}
