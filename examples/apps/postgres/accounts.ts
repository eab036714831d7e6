import { CacheEvict, CachePut, Cacheable, Repository } from 'prewire';
import type { Database } from './database.js';

export interface Account {
  readonly name: string;
  readonly balance: number;
}

/** Each annotation stands on the query that it concerns, whether or not a transaction will be around it. */
@Repository()
export class Accounts {
  constructor(private readonly database: Database) {}

  @Cacheable('accounts')
  async find(name: string): Promise<Account | undefined> {
    const [account] = await this.database.query<Account>('SELECT * FROM accounts WHERE name = $1', [name]);
    return account;
  }

  /** Shares its entries with `find`, and asks only for the names that are not cached. */
  @Cacheable('accounts', { each: (account) => account.name })
  findAll(names: readonly string[]): Promise<Account[]> {
    return this.database.query<Account>('SELECT * FROM accounts WHERE name = ANY($1)', [names]);
  }

  @Cacheable('rankings', { tags: 'balances' })
  richest(count: number): Promise<Account[]> {
    return this.database.query<Account>('SELECT * FROM accounts ORDER BY balance DESC, name LIMIT $1', [count]);
  }

  @CacheEvict('accounts', { key: (account) => account.name })
  @CacheEvict('rankings', { tags: 'balances' })
  async open({ name, balance }: Account): Promise<void> {
    await this.database.query('INSERT INTO accounts VALUES ($1, $2)', [name, balance]);
  }

  @CachePut('accounts', { key: (name) => name })
  @CacheEvict('rankings', { tags: 'balances' })
  async add(name: string, amount: number): Promise<Account> {
    const update = 'UPDATE accounts SET balance = balance + $2 WHERE name = $1 RETURNING *';
    const [account] = await this.database.query<Account>(update, [name, amount]);
    if (!account) throw new Error(`${name} has no account`);
    return account;
  }
}
