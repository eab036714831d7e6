import type Database from 'better-sqlite3';
import { CacheConfig, CachePut, Cacheable, Repository } from 'prewire';

interface Row {
  readonly balance: number;
}

@Repository()
@CacheConfig('balances')
export class Accounts {
  reads = 0;
  readonly #select;
  readonly #update;

  constructor(database: Database.Database) {
    this.#select = database.prepare<[string], Row>('SELECT balance FROM accounts WHERE name = ?');
    this.#update = database.prepare<[number, string], Row>(
      'UPDATE accounts SET balance = balance + ? WHERE name = ? RETURNING balance',
    );
  }

  @Cacheable()
  balance(name: string): number | undefined {
    this.reads++;
    return this.#select.get(name)?.balance;
  }

  /** In a transaction, the new balance is cached at the commit. After a rollback, the entry is evicted instead. */
  @CachePut({ key: (name) => name })
  add(name: string, amount: number): number {
    const row = this.#update.get(amount, name);
    if (!row) throw new Error(`${name} has no account`);
    return row.balance;
  }
}
