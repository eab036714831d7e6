import { Advisor, Component, Order, Scope, defineAdvice } from 'prewire';
import type { MethodCall, MethodInterceptor, Provider } from 'prewire';
import type { Account, Role } from './accounts.js';
import { Refusal } from './refusal.js';

/** Who made the current request. The HTTP server fills it in. */
@Component()
@Scope('request')
export class Caller {
  account: Account | undefined;

  signedIn(): Account {
    if (!this.account) throw new Refusal(401, 'Send a known bearer token');
    return this.account;
  }
}

/** Lets only callers with this role run a method, by whatever way they reach it. */
export const Secured = defineAdvice<{ role: Role }>();

/** Outermost, so that a refused call opens no transaction. */
@Advisor({ on: Secured })
@Order(1)
export class RoleCheck implements MethodInterceptor<{ role: Role }> {
  constructor(private readonly caller: Provider<Caller>) {}

  invoke(call: MethodCall<{ role: Role }>): unknown {
    const { role } = call.options;
    if (this.caller.get().signedIn().role !== role) throw new Refusal(403, `This needs the role ${role}`);
    return call.proceed();
  }
}
