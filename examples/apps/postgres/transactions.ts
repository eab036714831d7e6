import pg from 'pg';
import { Advisor, defineAdvice, type MethodCall, type MethodInterceptor } from 'prewire';
import type { Database, Isolation } from './database.js';

export interface TransactionOptions {
  /** By default the server's, or that of the transaction around it. */
  readonly isolation?: Isolation;
  /** How many more times the method may run after a deadlock or a serialization failure. By default, none. */
  readonly retries?: number;
}

/** Undoes all that an async method wrote if it fails. Inside another transaction, it undoes only its own part. */
export const Transactional = defineAdvice<TransactionOptions>();

/** With `transaction: true`, what a method does to the caches waits until `invoke` has settled: after the commit. */
@Advisor({ on: Transactional, transaction: true })
export class Transactions implements MethodInterceptor<TransactionOptions> {
  constructor(private readonly database: Database) {}

  async invoke(call: MethodCall<TransactionOptions>): Promise<unknown> {
    const { isolation, retries = 0 } = call.options;
    // A nested one would keep the snapshot and the locks that made it fail, so only the outermost tries again.
    for (let left = this.database.isInTransaction ? 0 : retries; ; left--) {
      try {
        return await this.database.transaction(() => call.proceed(), isolation);
      } catch (error) {
        if (left <= 0 || !isConflict(error)) throw error;
      }
    }
  }
}

/** PostgreSQL's `serialization_failure` and `deadlock_detected`. */
function isConflict(error: unknown): boolean {
  return error instanceof pg.DatabaseError && (error.code === '40001' || error.code === '40P01');
}
