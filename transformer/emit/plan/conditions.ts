import { allOf, printCondition, type Condition } from '../../model/conditions.js';
import { flattened } from '../../plan/beans/injections.js';
import { outcomesOf } from '../../plan/conditions/decide.js';
import { innerHandle } from '../../plan/matching/resolve.js';
import type { Bean } from '../../plan/plan.js';
import { block, quote, when } from '../text.js';
import type { PlanScope } from './scope.js';

/** The plan's parameter that tests a setting. */
export function isVariable(scope: PlanScope): string {
  return scope.named('is', 'is');
}

/** An expression for a condition, or its value where the build knows that. */
export function conditionCode(scope: PlanScope, condition: Condition = true): string | boolean {
  if (typeof condition === 'boolean') return condition;
  if (condition.kind === 'is')
    return `${isVariable(scope)}(${[condition.key, ...condition.values].map(quote).join(', ')})`;
  if (condition.kind === 'not') return `!${conditionCode(scope, condition.part)}`;
  return `(${condition.parts.map((part) => conditionCode(scope, part)).join(condition.kind === 'all' ? ' && ' : ' || ')})`;
}

export function failCode(scope: PlanScope, message: string): string {
  return `${scope.runtime('start', 'fail')}(${quote(message)})`;
}

/** Fails the start, before anything is made, where the settings leave a site empty. */
export function unmetLines(scope: PlanScope): string[] {
  if (scope.plan.switches.length === 0) return [];
  return scope.plan.beans.flatMap((bean) =>
    [...flattened(bean.parameters), ...bean.variants.flatMap(({ fields, expected }) => (expected ? fields : []))]
      .flatMap(({ supply }) => outcomesOf(innerHandle(supply)?.supply ?? supply))
      .flatMap((outcome) =>
        outcome.supply.kind === 'unmet'
          ? when(conditionCode(scope, allOf([bean.when ?? true, outcome.when])), [
              `${failCode(scope, outcome.supply.message)};`,
            ])
          : [],
      ),
  );
}

/** Answers a call that the build could not see, for a bean that does not exist. */
export function absenceLines(scope: PlanScope, { name, when: condition }: Bean): string[] {
  if (!condition) return [];
  const message = `missing-bean: '${name}' exists only where ${printCondition(condition)}`;
  return [`if (!${conditionCode(scope, condition)}) ${failCode(scope, message)};`];
}

/** The statement that reads the settings of the beans that exist. It is complete once the plan has named its last. */
export function settingLines(scope: PlanScope, options: string): string[] {
  const conditions = scope.settings.map(({ holder }) => scope.plan.beans[holder]!.when);
  const wanted = scope.settings.map(({ site: { setting, optional } }, position) => {
    const test = conditions[position] ? `${conditionCode(scope, conditions[position])} && ` : '';
    return `${test}${JSON.stringify({ ...setting, optional: optional || undefined })},`;
  });
  if (wanted.length === 0) return [];
  const read = conditions.some(Boolean)
    ? scope.runtime('conditions', 'readNeededSettings')
    : scope.runtime('settings', 'readSettings');
  return block(`const ${scope.named('settings', '')} = await ${read}(${options}, [`, wanted, ']);');
}
