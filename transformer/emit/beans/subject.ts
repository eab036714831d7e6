import { report } from '../../diagnostics/report.js';
import { memberKey } from '../../model/hierarchy.js';
import type { Timing } from '../../model/types.js';
import { earlyFacts } from '../../plan/order/missed.js';
import type { Bean, BeanIndex, Member, Requirement, Variant } from '../../plan/plan.js';
import type { PlanScope } from '../plan/scope.js';
import { access, quote, when } from '../text.js';

/** Where a bean's statements stand: at a step of the plan, or in a cell. */
export interface BeanPlace {
  readonly canWait: boolean;
  /** Whether the statements stand in a function of their own, while all of the plan uses the bean's variables. */
  readonly isShared?: boolean;
  /** What closes the bean. */
  readonly owner: string;
  /** Makes the bean available to its own look-ups. */
  readonly expose?: string;
  /** Whether a processor is active: known at build time, or the variable that holds it once it is. */
  active(processor: BeanIndex): boolean | string;
}

/** A variant, and the test of whether the object has its class. */
export type Branch = readonly [condition: string | true, variant: Variant];

export interface BeanSubject {
  readonly scope: PlanScope;
  readonly bean: Bean;
  readonly place: BeanPlace;
  /** The bean's own object, and the bean as hooks have left it so far. */
  readonly target: string;
  readonly exposed: string;
}

export function settle({ scope, place }: BeanSubject, code: string, timing: Timing | undefined, step: string): string {
  const settled = (value: string) =>
    place.canWait ? `await ${value}` : `${scope.runtime('cells', 'now')}(${value}, ${quote(step)})`;
  if (timing !== 'unknown') return timing === 'async' || timing === 'either' ? settled(code) : code;
  // The result may be the bean, and a bean with a `then` of its own must not be run.
  const result = scope.named('result', 'result', (name) => scope.shared.push(`let ${name};`));
  return `((${result} = ${code}) instanceof globalThis.Promise ? ${settled(result)} : ${result})`;
}

export function call(target: string, { owner, method }: Member): string {
  return `${target}${access(memberKey(owner, method.name))}()`;
}

export function failWith({ scope }: BeanSubject, message: string): string {
  return `${scope.runtime('start', 'fail')}(${quote(message)});`;
}

/** The run-time half of the order check, for a creation that the build could not see. */
export function refuseEarly(subject: BeanSubject, requirement: Requirement): string[] {
  const active = subject.place.active(requirement.processor!);
  if (active === true) return [];
  const { name, message } = report('early-bean', undefined, {
    ...earlyFacts(subject.scope.plan, subject.bean, requirement),
    help: [],
  });
  return when(active === false || `!${active}`, [
    failWith(subject, `${name}: ${message}. Ask for it after the processors have started`),
  ]);
}
