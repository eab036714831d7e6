import { nameOfId, printType } from '../../model/type-refs.js';
import type { AdvisedMethod, Bean, BeanIndex, Plan, Requirement, Step } from '../plan.js';

/** Returns a test of whether a processor does not exist yet at a step. */
export function missTest(plan: Plan): (step: Step, processor: BeanIndex) => boolean {
  const positions = new Map(plan.activation.map((index, position) => [index, position]));
  return (step, processor) => positions.get(processor)! >= step.active;
}

/** The facts of an `early-bean` message. The run-time check uses the same words. */
export function earlyFacts(
  plan: Plan,
  bean: Bean,
  { processor, reason }: Requirement,
): { bean: string; processor: string; loss: string } {
  const loss =
    reason.kind === 'advice'
      ? `its ${lossOf(reason.advised)}`
      : reason.kind === 'type'
        ? `that processor of ${printType(reason.type)} would never see it`
        : `its @RequiresProcessor(${nameOfId(reason.id)}) would not hold`;
  return { bean: bean.name, processor: titleOf(plan.beans[processor!]!), loss };
}

/** What would not happen to a method without the proxy. */
export function lossOf({ operations: [operation], advice: [annotation], method }: AdvisedMethod): string {
  if (operation)
    return `@${operation.kind} ${method.name} would not ${operation.kind === 'CacheEvict' ? 'evict' : 'cache'}`;
  return `${annotation ? `@${nameOfId(annotation.id)}` : 'method'} ${method.name} would not be advised`;
}

/** A bean's name in a sentence. */
export function titleOf(bean: Bean): string {
  return bean.source.kind === 'proxy-processor' ? 'the proxy processor' : `'${bean.name}'`;
}
