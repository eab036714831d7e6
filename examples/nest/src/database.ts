import { Injectable, Module } from '@nestjs/common';

export interface Book {
  readonly id: string;
  readonly title: string;
  readonly cents: number;
}

/** Stands for an ORM's connection: a provider that stays in Nest. */
@Injectable()
export class Database {
  queries = 0;
  private readonly rows = new Map<string, Book>([
    ['1', { id: '1', title: 'Tide Tables', cents: 1200 }],
    ['2', { id: '2', title: 'Knots', cents: 800 }],
  ]);

  async find(id: string): Promise<Book | undefined> {
    this.queries++;
    return this.rows.get(id);
  }

  async save(book: Book): Promise<void> {
    this.rows.set(book.id, book);
  }
}

@Module({ providers: [Database], exports: [Database] })
export class DatabaseModule {}
