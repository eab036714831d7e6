import type Database from 'better-sqlite3';
import { Service } from 'prewire';
import { Transactional } from './transactions.js';

export interface Payment {
  readonly from: string;
  readonly to: string;
  readonly amount: number;
}

@Service()
export class Bank {
  constructor(private readonly database: Database.Database) {}

  /** Not transactional itself: each payment stands or falls alone, through the self-call. */
  payAll(payments: readonly Payment[]): string[] {
    return payments.map((payment) => {
      try {
        this.pay(payment);
        return 'paid';
      } catch (error) {
        return `rolled back: ${(error as Error).message}`;
      }
    });
  }

  @Transactional()
  private pay({ from, to, amount }: Payment): void {
    const add = this.database.prepare('UPDATE accounts SET balance = balance + ? WHERE name = ?');
    // The credit comes first, so an overdraft fails with half of the payment written.
    add.run(amount, to);
    add.run(-amount, from);
  }

  balances(): string {
    const query = this.database.prepare("SELECT name || ' ' || balance FROM accounts ORDER BY name");
    return query.pluck().all().join(', ');
  }
}
