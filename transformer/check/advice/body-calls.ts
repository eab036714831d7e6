import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Model } from '../../model/program.js';
import type { Plan } from '../../plan/plan.js';
import { expectedVariants } from './annotated.js';
import { bypass } from './bypassing-calls.js';

/** A method that is taken from its class has no wrappers, unless it has a gate. Its receiver may be no bean, so this only warns. */
export function bodyCalls({ bodyCalls: calls = [] }: Model, plan: Plan): Diagnostic[] {
  return calls.flatMap(({ id, method: name, span }) => {
    const advised = expectedVariants(plan)
      .flatMap(({ variant }) => (variant.chain.some((each) => each.id === id) ? variant.advised : []))
      .find(({ method, gate }) => method.name === name && !gate);
    if (!advised) return [];
    const why = "a class's prototype holds the method's body, not its wrapper";
    return { ...bypass(advised, span, why, `call ${name} on the bean instead`), severity: 'warning' };
  });
}
