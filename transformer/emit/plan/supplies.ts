import { nameOfId, present, printType } from '../../model/type-refs.js';
import { argumentSites } from '../../plan/beans/injections.js';
import { beansOf } from '../../plan/matching/resolve.js';
import type { Bean, BeanIndex, Injection, Supply } from '../../plan/plan.js';
import { declared, quote } from '../text.js';
import { conditionCode, failCode } from './conditions.js';
import { candidateCode, markedCode } from './marked.js';
import { beanCode, type PlanScope, type Receiver } from './scope.js';

/** How a supply is being fetched. */
interface Fetch {
  readonly canWait: boolean;
  readonly receiver?: Receiver | undefined;
  /** Whether it is fetched by a call, such as `get()`, and not as its holder is made. */
  readonly isCall?: boolean;
  /** Inside `Factory.create`: the variable that holds its arguments. */
  readonly args?: string | undefined;
}

/** An expression for what a site gets, or else a call. */
export function supplyCode(scope: PlanScope, supply: Supply, canWait: boolean, receiver?: Receiver): string {
  return codeOf(scope, supply, { canWait, receiver });
}

/** The parameters by which a prototype's cell is given its `InjectionPoint` and its arguments. */
export function inputVariables(scope: PlanScope): [point: string, args: string] {
  return [scope.named('point', 'point'), scope.named('args', 'args')];
}

function codeOf(scope: PlanScope, supply: Supply, fetch: Fetch): string {
  const { canWait, receiver, isCall, args } = fetch;
  const { beans } = scope.plan;
  const point = receiver && pointOf(beans[receiver.holder]!);
  const bean = (index: BeanIndex) =>
    beanCode(scope, index, canWait, receiver !== undefined && !isCall, { point, args });
  /** The members of a list, without those that do not exist. */
  const members = (indexes: readonly BeanIndex[], code: (index: BeanIndex) => string) => {
    const parts = indexes.map((index) =>
      beans[index]!.when ? `...(${conditionCode(scope, beans[index]!.when)} ? [${code(index)}] : [])` : code(index),
    );
    return `[${parts.join(', ')}]`;
  };
  switch (supply.kind) {
    case 'bean':
      return bean(supply.bean);
    case 'list':
      return members(supply.beans, bean);
    case 'map':
      return `new globalThis.Map(${members(supply.beans, (index) => `[${quote(beans[index]!.name)}, ${bean(index)}]`)})`;
    case 'marked':
      return markedCode(
        scope,
        supply,
        members(supply.beans, (index) => candidateCode(beans[index]!, supply.marker, bean(index))),
      );
    case 'either':
      return `(${conditionCode(scope, supply.when)} ? ${codeOf(scope, supply.yes, fetch)} : ${codeOf(scope, supply.no, fetch)})`;
    case 'unmet':
      return failCode(scope, supply.message);
    case 'object':
      return `{ ${supply.parts.flatMap((part) => propertyCode(scope, part, fetch)).join(', ')} }`;
    case 'context':
      return `${scope.run}.context`;
    case 'setting':
      return `${scope.named('settings', 'settings')}[${scope.settings.push(receiver!) - 1}]`;
    case 'point':
      return inputVariables(scope)[0];
    case 'argument': {
      const position = argumentSites(beans[receiver!.holder]!).findIndex(({ site }) => site === receiver!.site);
      return inputVariables(scope)[1] + (receiver!.site.rest ? `.slice(${position})` : `[${position}]`);
    }
    case 'handle': {
      const handle = handleCode(scope, supply, receiver);
      return supply.when ? `(${conditionCode(scope, supply.when)} ? ${handle} : undefined)` : handle;
    }
    default:
      return 'undefined';
  }
}

function propertyCode(scope: PlanScope, { site, supply }: Injection, fetch: Fetch): string[] {
  if (supply.kind === 'absent') return [];
  // As a plain key, this one would set the prototype.
  const key = site.name === '__proto__' ? `[${quote(site.name)}]` : declared(site.name);
  return [`${key}: ${codeOf(scope, supply, { ...fetch, receiver: { site, holder: fetch.receiver!.holder } })}`];
}

function pointOf({ name, type, variants }: Bean): string {
  const [only, another] = variants.filter(({ expected }) => expected);
  const own = present(type);
  const className = only && !another ? only.declaration.name : own.kind === 'named' ? nameOfId(own.id) : printType(own);
  return `{ bean: ${quote(name)}, className: ${quote(className)} }`;
}

function handleCode(
  scope: PlanScope,
  handle: Extract<Supply, { kind: 'handle' }>,
  receiver: Receiver | undefined,
): string {
  const { supply, promised, once, creates } = handle;
  const args = creates && scope.named('given', 'given');
  const inner = codeOf(scope, supply, { canWait: promised, receiver, isCall: true, args });
  // After an arrow, an object literal would be read as a block.
  const code = supply.kind === 'handle' ? `(${inner})` : inner;
  const head = `(${args ? `...${args}` : ''}) =>`;
  const fetch = promised
    ? `async ${head} ${withoutDeadlock(scope, supply, code, receiver?.holder)}`
    : `${head} ${code}`;
  const varies = supply.kind !== 'bean' || scope.plan.beans[supply.bean]!.scope !== 'singleton';
  return once && varies
    ? `${scope.runtime('cells', 'remember')}(${fetch})`
    : `{ ${creates ? 'create' : 'get'}: ${fetch} }`;
}

/** A bean that is still starting must not wait for itself, nor for a bean that waits for it. */
function withoutDeadlock(scope: PlanScope, supply: Supply, code: string, holder: BeanIndex | undefined): string {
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
