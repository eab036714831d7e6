import { Service } from 'prewire';
import type { Accounts } from './accounts.js';
import type { Database } from './database.js';
import { Transactional } from './transactions.js';

export interface Payment {
  readonly reference: string;
  readonly from: string;
  readonly to: string;
  readonly amount: number;
}

@Service()
export class Bank {
  constructor(
    private readonly database: Database,
    private readonly accounts: Accounts,
  ) {}

  @Transactional()
  async pay({ reference, from, to, amount }: Payment): Promise<void> {
    // Locked in one order, so that payments in opposite directions do not deadlock.
    await this.database.query('SELECT FROM accounts WHERE name IN ($1, $2) ORDER BY name FOR UPDATE', [from, to]);
    // The credit comes first, so an overdraft fails with half of the payment written, and put.
    await this.accounts.add(to, amount);
    await this.accounts.add(from, -amount);
    await this.database.query('INSERT INTO payments VALUES ($1, $2)', [reference, amount]);
  }

  /** One commit for all. Each self-call is a savepoint, so a payment that fails leaves the others standing. */
  @Transactional()
  payAll(payments: readonly Payment[]): Promise<PromiseSettledResult<void>[]> {
    return Promise.allSettled(payments.map((payment) => this.pay(payment)));
  }
}
