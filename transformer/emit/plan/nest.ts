import { isShortLived } from '../../model/declarations.js';
import { NEST_HOOKS } from '../../model/nest.js';
import type { Handed } from '../../model/program.js';
import { whenFilled } from '../../plan/conditions/decide.js';
import { beansOf } from '../../plan/matching/resolve.js';
import { isInjected } from '../../plan/nest/exports.js';
import { stepsBefore } from '../../plan/nest/turns.js';
import type { Bean, BeanIndex, NestExport } from '../../plan/plan.js';
import { hasWork } from '../needs.js';
import { block, quote } from '../text.js';
import { conditionCode } from './conditions.js';
import { mentionedClassCode } from './mentioned.js';
import { constructs } from './open-lookups.js';
import { cellOf, type PlanScope } from './scope.js';
import { supplyCode } from './supplies.js';

/** The statement that tells Nest what the plan has for it. */
export function offerLines(scope: PlanScope): string[] {
  const { nestExports, beans } = scope.plan;
  if (!nestExports) return [];
  const constructed = constructs(scope.plan);
  const exported = nestExports.flatMap((each) => {
    const { id } = each.token;
    const token = constructed.has(id)
      ? scope.classOf(scope.emission.model.declarations.get(id)!)
      : mentionedClassCode(scope, each.token);
    return token ? exportCode(scope, each, token) : [];
  });
  const object = scope.named('object', 'object');
  const hosted = beans
    .filter((bean) => bean.hosted && hasWork(bean.variants[0]!))
    .map(({ index, variants }) => {
      const wire = `(${object}) => ${cellOf(scope, index)}(${object}).get()`;
      return `{ key: ${quote(variants[0]!.declaration.key)}, ${afterCode(scope, [index])}wire: ${wire} },`;
    });
  return block(
    `await ${scope.options}.nest.offer({`,
    [
      ...block('exported: [', exported, '],'),
      ...block('hosted: [', hosted, '],'),
      `isScoped: ${beans.some((bean) => isShortLived(bean.scope))},`,
    ],
    '});',
  );
}

/** The statement that tells Nest of a step's end, where the two start side by side. */
export function doneLines({ plan, options }: PlanScope, { index }: Bean): string[] {
  return plan.nestExports && plan.beans.some(isInjected) ? [`${options}.nest.done(${index});`] : [];
}

/** An expression for the promise of a provider in `inject`. */
export function injectedCode({ plan, options }: PlanScope, handed: Handed): string {
  return `${options}.nest.injected(${plan.call.handed!.filter(({ option }) => option === 'inject').indexOf(handed)})`;
}

function afterCode({ plan }: PlanScope, wanted: readonly BeanIndex[]): string {
  const steps = stepsBefore(plan, wanted);
  return steps ? `after: [${steps.join(', ')}], ` : '';
}

function exportCode(scope: PlanScope, { supply }: NestExport, token: string): string {
  const beans = beansOf(supply).map((index) => scope.plan.beans[index]!);
  const needed = new Set(beans);
  for (const { edges, scope: own } of needed)
    for (const { to, when } of own === 'prototype' ? edges : [])
      if (when !== 'later') needed.add(scope.plan.beans[to]!);
  const isStarted = beans.every(({ index }) => scope.started.has(index));
  const lifetime = [...needed].some((bean) => isShortLived(bean.scope)) ? 'request' : isStarted ? 'once' : 'each';
  const fields = [
    `token: ${token}, scope: ${quote(lifetime)}, `,
    afterCode(scope, beansOf(supply)),
    hooksCode('called', beans, 'inits', 'initMethod'),
    hooksCode('closing', beans, 'destroys', 'destroyMethod'),
    `get: async () => ${supplyCode(scope, supply, true)}`,
  ];
  const exists = conditionCode(scope, supply.kind === 'bean' ? beans[0]!.when : whenFilled(supply));
  return exists === true ? `{ ${fields.join('')} },` : `...(${exists} ? [{ ${fields.join('')} }] : []),`;
}

/** The lifecycle methods that the context calls, and Nest would call again for their names. */
function hooksCode(
  field: string,
  beans: readonly Bean[],
  kind: 'inits' | 'destroys',
  option: 'initMethod' | 'destroyMethod',
): string {
  const names = beans.flatMap(({ source, variants }) => [
    ...variants.flatMap((variant) => (variant.expected ? variant[kind] : [])).map(({ method }) => method.name),
    source.kind === 'method' ? source.method.factory![option]?.name : undefined,
  ]);
  const both = NEST_HOOKS.filter((name) => names.includes(name));
  return both.length > 0 ? `${field}: ${JSON.stringify(both)}, ` : '';
}
