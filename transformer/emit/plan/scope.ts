import type { Site } from '../../model/declarations.js';
import { beansOf } from '../../plan/matching/resolve.js';
import { waitsOf, type Waits } from '../../plan/order/timing.js';
import type { BeanIndex, Plan, Supply } from '../../plan/plan.js';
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
  /** The plan function's parameter. */
  readonly run: string;
  /** One-line declarations that steps and cells share. They come before the steps. */
  readonly shared: string[];
  /** The functions that `helper` has declared. They come after the steps. */
  readonly helpers: string[];
  /** The sites of settings, in the order of the values that are read for them. */
  readonly settings: Site[];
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

/** An expression for a bean. It may hold an `await` only if `canWait`. A bean that is `held` must have finished starting. */
export function beanCode(scope: PlanScope, index: BeanIndex, canWait: boolean, held = false): string {
  if (!scope.cells.has(index)) return variableOf(scope, index);
  const cell = cellOf(scope, index);
  if (canWait && scope.waits.has(index)) return `(await ${cell}.load())`;
  return held && scope.plan.beans[index]!.scope !== 'prototype' ? `${cell}.finished()` : `${cell}.get()`;
}

/** A parameter or a field, with the bean that has it. */
export interface Receiver {
  readonly site: Site;
  readonly holder: BeanIndex;
}

/** An expression for what a site gets, or else a call. */
export function supplyCode(scope: PlanScope, supply: Supply, canWait: boolean, receiver?: Receiver): string {
  const bean = (index: BeanIndex) => beanCode(scope, index, canWait, receiver !== undefined);
  switch (supply.kind) {
    case 'bean':
      return bean(supply.bean);
    case 'list':
      return `[${supply.beans.map(bean).join(', ')}]`;
    case 'map':
      return `new globalThis.Map([${supply.beans.map((index) => `[${quote(scope.plan.beans[index]!.name)}, ${bean(index)}]`).join(', ')}])`;
    case 'context':
      return `${scope.run}.context`;
    case 'setting':
      return `${scope.named('settings', 'settings')}[${scope.settings.push(receiver!.site) - 1}]`;
    case 'handle': {
      const fetch = supply.promised
        ? `async () => ${promisedCode(scope, supply.supply, receiver?.holder)}`
        : `() => ${supplyCode(scope, supply.supply, false)}`;
      const varies =
        supply.supply.kind !== 'bean' ||
        beansOf(supply).some((index) => scope.plan.beans[index]!.scope !== 'singleton');
      return supply.once && varies ? `${scope.runtime('cells', 'remember')}(${fetch})` : `{ get: ${fetch} }`;
    }
    default:
      return 'undefined';
  }
}

/** A bean that is still starting must not wait for itself, nor for a bean that waits for it. */
function promisedCode(scope: PlanScope, supply: Supply, holder: BeanIndex | undefined): string {
  const code = supplyCode(scope, supply, true);
  if (
    holder === undefined ||
    !scope.cells.has(holder) ||
    !scope.waits.has(holder) ||
    scope.plan.beans[holder]!.scope === 'prototype'
  )
    return code;
  if (supply.kind === 'bean' && supply.bean === holder) return beanCode(scope, holder, false);
  const needed = new Set(beansOf(supply));
  for (const index of needed)
    for (const { to, when } of scope.plan.beans[index]!.edges) if (when === 'before') needed.add(to);
  return needed.has(holder) ? `(${beanCode(scope, holder, false, true)}, ${code})` : code;
}
