import Database from 'better-sqlite3';
import { Advisor, Bean, Configuration, Order, defineAdvice } from 'prewire';
import type { MethodCall, MethodInterceptor, Value } from 'prewire';

const schema = `
  CREATE TABLE IF NOT EXISTS products (
    sku TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    cents INTEGER NOT NULL,
    stock INTEGER NOT NULL CHECK (stock >= 0)
  );
  CREATE TABLE IF NOT EXISTS orders (id INTEGER PRIMARY KEY, customer TEXT NOT NULL, cents INTEGER NOT NULL);
  CREATE INDEX IF NOT EXISTS orders_by_customer ON orders (customer);
`;

@Configuration()
export class Storage {
  @Bean({ destroyMethod: 'close' })
  database(file: Value<string, 'database.file'>): Database.Database {
    const database = new Database(file);
    database.pragma('journal_mode = WAL');
    return database.exec(schema);
  }
}

/** Undoes all that a method wrote if it throws. The method must be sync, as better-sqlite3's transactions are. */
export const Transactional = defineAdvice();

@Advisor({ on: Transactional, transaction: true })
@Order(2)
export class Transactions implements MethodInterceptor {
  constructor(private readonly database: Database.Database) {}

  invoke(call: MethodCall): unknown {
    // Immediate, so that it waits for another process's write instead of failing halfway.
    return this.database.transaction(() => call.proceed()).immediate();
  }
}
