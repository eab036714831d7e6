import { expect, test } from '@jest/globals';
import { Test } from '@nestjs/testing';
import { AppModule } from '../src/app.module.js';
import { BooksService } from '../src/books/books.service.js';
import { Database } from '../src/database.js';
import { Report } from '../src/report.js';

test('a total loads each book once', async () => {
  const module = await Test.createTestingModule({ imports: [AppModule] }).compile();
  const books = module.get(BooksService);

  expect(await books.total(['1', '2', '1'])).toBe(3200);
  expect(await books.total(['2'])).toBe(800);
  expect(module.get(Report).summary()).toBe('Harbour Books, queries: 2');
  await module.close();
});

test("each module has its own caches, and a stand-in reaches Nest's classes and the beans", async () => {
  const database = { queries: 7, find: async (id: string) => ({ id, title: 'Any', cents: 5 }) };
  const module = await Test.createTestingModule({ imports: [AppModule] })
    .overrideProvider(Database)
    .useValue(database)
    .compile();

  expect(await module.get(BooksService).total(['1', '2'])).toBe(10);
  expect(module.get(Report).summary()).toBe('Harbour Books, queries: 7');
  await module.close();
});
