import type { ContextCall } from '../../model/program.js';
import { missTest } from '../../plan/order/missed.js';
import type { Bean, BeanIndex, Plan } from '../../plan/plan.js';
import { beanLines } from '../beans/code.js';
import type { BeanPlace } from '../beans/subject.js';
import type { Emission } from '../emission.js';
import type { FileScope } from '../file-scope.js';
import { block, indent, quote } from '../text.js';
import { closingOrderLines } from './closing-order.js';
import { lookupLines } from './lookups.js';
import { checkpointsOf } from './on-demand.js';
import { beanCode, cellOf, createPlanScope, variableOf, type PlanScope } from './scope.js';

/** What replaces `createContext(Configuration`, up to its options. */
export function contextCode(emission: Emission, file: FileScope, call: ContextCall): string {
  const plans = emission.plans.filter((plan) => plan.call === call);
  const start = file.runtime('start', 'start');
  // V8 compiles a `function` in parentheses at once, where it would parse any other twice.
  if (plans.length === 1 && plans[0]!.profile === undefined)
    return `${start}((${planLines(emission, file, plans[0]!).join('\n')})`;
  const choices = plans.map((plan) => `[${quote(plan.profile)}, ${planLines(emission, file, plan).join('\n')}],`);
  return `${start}(${file.runtime('profiles', 'byProfile')}([\n${choices.join('\n')}\n])`;
}

function planLines(emission: Emission, file: FileScope, plan: Plan): string[] {
  const scope = createPlanScope(emission, file, plan);
  const options = file.local('options');
  const steps = stepLines(scope);
  const cells = cellLines(scope, options);
  const lookups = lookupLines(scope);
  const wanted = scope.settings.map(
    ({ setting, optional }) => `${JSON.stringify({ ...setting, optional: optional || undefined })},`,
  );
  const settings = wanted.length
    ? block(
        `const ${scope.named('settings', '')} = await ${file.runtime('settings', 'readSettings')}(${options}, [`,
        wanted,
        ']);',
      )
    : [];
  return block(`async function (${scope.run}, ${options}) {`, [
    ...settings,
    ...scope.loads,
    ...closingOrderLines(scope),
    ...scope.shared,
    ...cells,
    ...lookups,
    ...steps,
  ]);
}

/** The variable that holds a processor from the moment that it is active. */
function activeOf(scope: PlanScope, index: BeanIndex): string {
  return scope.named(`active ${index}`, `${scope.plan.beans[index]!.name}Active`, (name) =>
    scope.shared.push(`let ${name};`),
  );
}

function activate(scope: PlanScope, { index, processor, source }: Bean): string[] {
  if (!processor || !scope.guarded) return [];
  return [`${activeOf(scope, index)} = ${source.kind === 'proxy-processor' ? 'true' : variableOf(scope, index)};`];
}

/** The start, as straight-line code. */
function stepLines(scope: PlanScope): string[] {
  const { plan, run } = scope;
  const misses = missTest(plan);
  return plan.steps
    .filter((step) => step.direct)
    .flatMap((step) => {
      const bean = plan.beans[step.bean]!;
      if (bean.source.kind === 'proxy-processor')
        return ['// The proxy processor starts here.', ...activate(scope, bean)];
      // A cell names its own failure.
      if (scope.cells.has(bean.index)) return [`${run}.at = "";`, `${beanCode(scope, bean.index, true)};`];
      const place: BeanPlace = { canWait: true, owner: run, active: (processor) => !misses(step, processor) };
      return [`${run}.at = ${quote(bean.name)};`, ...beanLines(scope, bean, place), ...activate(scope, bean)];
    });
}

/** The beans that are made on demand. */
function cellLines(scope: PlanScope, options: string): string[] {
  const { plan, run } = scope;
  const checkpoints = checkpointsOf(plan, scope.cells);
  const [owner, expose] = [scope.named('owner', 'owner'), scope.named('expose', 'expose')];
  const scoped = () =>
    scope.named('scoped', 'scoped', (name) =>
      scope.shared.push(`const ${name} = ${scope.runtime('scopes', 'scopes')}(${run}, ${options}?.sessions);`),
    );

  return [...scope.cells]
    .sort((a, b) => a - b)
    .flatMap((index) => {
      const bean = plan.beans[index]!;
      const isGiven = bean.source.kind === 'given';
      const canWait = scope.waits.has(index) && !isGiven;
      const place: BeanPlace = {
        canWait,
        owner,
        expose: bean.scope === 'prototype' ? undefined : expose,
        active: (processor) => !scope.guarded || activeOf(scope, processor),
      };
      const checkpoint = checkpoints.get(index);
      const body = [
        ...(checkpoint === undefined ? [] : [`${beanCode(scope, checkpoint, canWait)};`]),
        ...beanLines(scope, bean, place),
        ...activate(scope, bean),
        `return ${variableOf(scope, index)};`,
      ];
      const kind = scope.runtime('cells', (bean.scope === 'prototype' ? 'fresh' : 'once') + (canWait ? 'Async' : ''));
      const isScoped = bean.scope === 'request' || bean.scope === 'session';
      const cell = `${kind}(${isScoped ? owner : run}, ${quote(bean.name)}, ${canWait ? 'async ' : ''}(${owner}, ${expose}) => {`;
      const prefix = isScoped
        ? `${scoped()}(${quote(bean.scope)}, ${quote(bean.name)}, (${owner}) => `
        : isGiven
          ? `(${scope.named('object', 'object')}) => `
          : '';
      return [`const ${cellOf(scope, index)} = ${prefix}${cell}`, ...indent(body), isScoped ? '}));' : '});'];
    });
}
