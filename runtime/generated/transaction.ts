import type { MethodInterceptor } from '../advice.js';
import type { Level } from '../transaction/level.js';
import { transact } from '../transaction/transact.js';

/**
 * Makes each call of an advisor a transaction. Each `proceed` is one inside it, since the advisor may roll a try back
 * and yet succeed: with another try, or with a fallback.
 */
export function transactional(advisor: MethodInterceptor): MethodInterceptor {
  return {
    invoke: (call) =>
      transact((outer) => {
        let latest: Level | undefined;
        const proceed = (args?: readonly unknown[]): unknown => {
          // A try that is repeated did not count, even if it was only its commit that failed.
          latest?.fail();
          // Named, not found: a pool may call back from the async context of another transaction.
          return transact((level) => ((latest = level), call.proceed(args)), outer);
        };
        const { bean, method, args, options } = call;
        return advisor.invoke({ bean, method, args, options, proceed });
      }),
  };
}
