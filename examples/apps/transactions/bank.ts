import { Service } from 'prewire';
import type { Accounts } from './accounts.js';
import { Transactional } from './transactions.js';

export interface Payment {
  readonly from: string;
  readonly to: string;
  readonly amount: number;
}

@Service()
export class Bank {
  constructor(private readonly accounts: Accounts) {}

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
    // The credit comes first, so an overdraft fails with half of the payment written, and put.
    this.accounts.add(to, amount);
    this.accounts.add(from, -amount);
  }
}
