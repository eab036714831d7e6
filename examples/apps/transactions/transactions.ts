import type Database from 'better-sqlite3';
import { Advisor, defineAdvice, type MethodCall, type MethodInterceptor } from 'prewire';

/** Undoes all that a method wrote if it throws. Inside another transaction, it undoes only its own part. */
export const Transactional = defineAdvice();

/** With `transaction: true`, what a method does to the caches waits for the commit. */
@Advisor({ on: Transactional, transaction: true })
export class TransactionAdvisor implements MethodInterceptor {
  constructor(private readonly database: Database.Database) {}

  invoke(call: MethodCall): unknown {
    // better-sqlite3 nests transactions as savepoints, and refuses a method that returns a promise.
    return this.database.transaction(() => call.proceed())();
  }
}
