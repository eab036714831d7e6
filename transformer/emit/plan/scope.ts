import type { Site } from '../../model/declarations.js';
import { inputsOf, lackingInput } from '../../plan/beans/injections.js';
import { waitsOf, type Waits } from '../../plan/order/timing.js';
import type { BeanIndex, Plan } from '../../plan/plan.js';
import { surveyCaching, type CachingSurvey } from '../caching/call.js';
import type { Emission } from '../emission.js';
import type { FileScope } from '../file-scope.js';
import { block, quote } from '../text.js';
import { createPlanImports, type PlanImports } from './imports.js';
import { cellsOf, mayRunEarly } from './on-demand.js';

/** What the code of one plan can refer to. */
export interface PlanScope extends FileScope, PlanImports, Waits {
  readonly emission: Emission;
  readonly plan: Plan;
  readonly survey: CachingSurvey;
  readonly cells: ReadonlySet<BeanIndex>;
  /** Whether cells must test which processors are active. */
  readonly guarded: boolean;
  readonly hasOpenBeans: boolean;
  /** The plan function's parameters. */
  readonly run: string;
  readonly options: string;
  /** One-line declarations that steps and cells share. They come before the steps. */
  readonly shared: string[];
  /** The functions that `helper` has declared. They come after the steps. */
  readonly helpers: string[];
  /** The sites of settings, in the order of the values that are read for them. */
  readonly settings: Receiver[];
  /** The same name each time that it is asked for by the same key. `declare` runs the first time. */
  named(key: string, hint: string, declare?: (name: string) => void): string;
  /** Declares a function below the wiring, and gives its name. */
  helper(hint: string, parameters: readonly string[], body: readonly string[], isAsync?: boolean): string;
}

export function createPlanScope(emission: Emission, file: FileScope, plan: Plan): PlanScope {
  const waits = waitsOf(plan);
  const cells = cellsOf(plan, waits.started);
  const names = new Map<string, string>();
  const scope: PlanScope = {
    ...file,
    ...waits,
    ...createPlanImports(emission, file, plan),
    emission,
    plan,
    survey: surveyCaching(plan),
    cells,
    guarded: mayRunEarly(plan, cells),
    hasOpenBeans: plan.beans.some((bean) => bean.open),
    run: file.local('run'),
    options: file.local('options'),
    shared: [],
    helpers: [],
    settings: [],
    helper(hint, parameters, body, isAsync = false) {
      const name = file.local(hint);
      scope.helpers.push('', ...block(`${isAsync ? 'async ' : ''}function ${name}(${parameters.join(', ')}) {`, body));
      return name;
    },
    named(key, hint, declare) {
      let name = names.get(key);
      if (name === undefined) {
        names.set(key, (name = file.local(hint)));
        declare?.(name);
      }
      return name;
    },
  };
  return scope;
}

/** The variable that holds a bean as the context exposes it. */
export function variableOf(scope: PlanScope, index: BeanIndex): string {
  return scope.named(`bean ${index}`, scope.plan.beans[index]!.name);
}

export function cellOf(scope: PlanScope, index: BeanIndex): string {
  return scope.named(`cell ${index}`, `${scope.plan.beans[index]!.name}Cell`);
}

/** Expressions for what a prototype is told by whoever asks for it. */
export interface Inputs {
  readonly point?: string | undefined;
  readonly args?: string | undefined;
}

/** An expression for a bean. It may hold an `await` only if `canWait`. A bean that is `held` must have finished starting. */
export function beanCode(
  scope: PlanScope,
  index: BeanIndex,
  canWait: boolean,
  held = false,
  inputs: Inputs = {},
): string {
  if (!scope.cells.has(index)) return variableOf(scope, index);
  const bean = scope.plan.beans[index]!;
  let cell = cellOf(scope, index);
  if (inputsOf(bean).length > 0) {
    const { point, args } = inputs;
    const lacking = lackingInput(bean, { point: point !== undefined, argument: args !== undefined });
    if (lacking) {
      const way =
        lacking.supply.kind === 'point' ? 'Inject it through a parameter or a field' : 'Make it with a Factory';
      return `${scope.runtime('start', 'fail')}(${quote(`missing-input: '${bean.name}' was asked for without its ${lacking.site.name}. ${way}`)})`;
    }
    cell += `(${point ?? 'undefined'}, ${args ?? '[]'})`;
  }
  if (canWait && scope.waits.has(index)) return `(await ${cell}.load())`;
  return held && bean.scope !== 'prototype' ? `${cell}.finished()` : `${cell}.get()`;
}

/** A parameter or a field, with the bean that has it. */
export interface Receiver {
  readonly site: Site;
  readonly holder: BeanIndex;
}
