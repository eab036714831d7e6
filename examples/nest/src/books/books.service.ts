import { Injectable, NotFoundException } from '@nestjs/common';
import { CacheEvict, Cacheable } from 'prewire';
import { Database, type Book } from '../database.js';

/** Still a provider of Nest's. Only the two annotations are new. */
@Injectable()
export class BooksService {
  constructor(private readonly database: Database) {}

  @Cacheable('books', { ttl: '5m' })
  async find(id: string): Promise<Book> {
    const book = await this.database.find(id);
    if (!book) throw new NotFoundException(`There is no book ${id}`);
    return book;
  }

  /** Its calls of `this.find` are cached too. */
  async total(ids: readonly string[]): Promise<number> {
    const books = await Promise.all(ids.map((id) => this.find(id)));
    return books.reduce((sum, { cents }) => sum + cents, 0);
  }

  @CacheEvict('books', { key: (id: string) => id })
  async reprice(id: string, cents: number): Promise<void> {
    await this.database.save({ ...(await this.find(id)), cents });
  }
}
