import { memberKey } from '../../model/hierarchy.js';
import { present } from '../../model/type-refs.js';
import { whenFilled } from '../../plan/conditions/decide.js';
import { lossOf } from '../../plan/order/missed.js';
import type { AdvisedMethod, Bean, Injection, Variant } from '../../plan/plan.js';
import { postsOf } from '../classes/gates.js';
import { conditionCode } from '../plan/conditions.js';
import { noteOriginal } from '../plan/marked.js';
import { beanCode, variableOf, type PlanScope } from '../plan/scope.js';
import { supplyCode } from '../plan/supplies.js';
import { declareProxy } from '../proxies/code.js';
import { advisorsOf } from '../proxies/wrappers.js';
import { access, quote, when } from '../text.js';
import { branchesOf } from './branches.js';
import { closersOf, hooks, namedInit } from './lifecycle.js';
import { isBornProxied, makingCode, targetOf } from './making.js';
import { call, failWith, refuseEarly, settle, type BeanPlace, type BeanSubject } from './subject.js';

/** The statements that create one bean: construct, inject fields, bind the proxy, before-hooks, init, after-hooks. */
export function beanLines(scope: PlanScope, bean: Bean, place: BeanPlace): string[] {
  const [target, exposed] = [targetOf(scope, bean), variableOf(scope, bean.index)];
  const subject = { scope, bean, place, target, exposed };
  const guards = bean.requirements.filter(
    (each, index, all) => all.findIndex(({ processor }) => processor === each.processor) === index,
  );
  const declare = (keyword: string, name: string) => {
    if (place.isShared) scope.shared.push(`let ${name};`);
    return place.isShared ? name : `${keyword} ${name}`;
  };
  const making = [
    ...bean.edges
      .filter(({ reason, to }) => reason === 'depends-on' && scope.cells.has(to))
      .flatMap(({ to }) =>
        when(conditionCode(scope, scope.plan.beans[to]!.when), [`${beanCode(scope, to, place.canWait)};`]),
      ),
    ...guards.flatMap((requirement) => refuseEarly(subject, requirement)),
    `${declare('const', target)} = ${settle(subject, makingCode(scope, bean, place.canWait), bean.timing, 'factory')};`,
    ...(target === exposed ? [] : [`${declare('let', exposed)} = ${target};`]),
  ];

  const { opening, branches, isNew } = branchesOf(subject);
  const each = (lines: (variant: Variant) => string[]) =>
    branches.flatMap(([condition, variant]) => when(condition, lines(variant)));
  const holdsItself = ({ supply }: Injection) => supply.kind === 'bean' && supply.bean === bean.index;
  const holdAgain = each(({ fields }) =>
    target === exposed ? [] : fields.filter(holdsItself).map((field) => `${fieldOf(target, field)} = ${exposed};`),
  );
  const reassign = [...holdAgain, ...noteOriginal(scope, bean, exposed, target)];
  const [before, after] = [hooks(subject, branches, 'before'), hooks(subject, branches, 'after')];
  const inits = [
    ...each(({ inits: members }) =>
      members.map((member) => `${settle(subject, call(target, member), member.method.timing, 'init method')};`),
    ),
    ...namedInit(subject),
  ];
  const closers = closersOf(subject, branches, isNew);
  const wiring = [
    ...opening,
    ...each((variant) => [
      ...variant.fields.flatMap((field) =>
        holdsItself(field) ? [`${fieldOf(target, field)} = ${target};`] : injectField(subject, field),
      ),
      ...bindProxy(subject, variant),
    ]),
    // A bean counts as open once its init has finished; without one, as soon as it exists.
    ...(inits.length ? [] : closers),
    ...before,
    ...(before.length ? reassign : []),
    ...(place.expose && inits.length + after.length > 0 ? [`${place.expose}(${exposed});`] : []),
    ...(inits.length ? [...inits, ...closers] : []),
    ...after,
    ...(after.length ? reassign : []),
  ];
  return [...making, ...when(present(bean.type) === bean.type || `${target} != null`, wiring)];
}

function fieldOf(target: string, { owner, site }: Injection): string {
  return target + access(memberKey(owner, site.name));
}

function injectField({ scope, bean, place, target }: BeanSubject, field: Injection): string[] {
  const { site, supply } = field;
  if (supply.kind === 'absent') return [];
  const value = supplyCode(scope, supply, place.canWait, { site, holder: bean.index });
  const isFilled =
    supply.kind === 'setting' && site.optional ? `${value} !== undefined` : conditionCode(scope, whenFilled(supply));
  return when(isFilled, [`${fieldOf(target, field)} = ${value};`]);
}

/** Whether the constructor makes an own property of `this.m.bind(this)`, which reaches the wrapper however it is wrapped. */
function isRebound({ chain }: Variant, { method, own }: AdvisedMethod): boolean {
  const hows = chain
    .flatMap(({ constructorUses }) => constructorUses)
    .flatMap((use) => (use.kind === 'member' && use.receiver === 'this' && use.name === method.name ? use.how : []));
  return !own && hows.includes('write') && hows.includes('bind') && !hows.includes('read');
}

/** An object that was made for this bean, and seen by other code meanwhile, must not have skipped an advisor. */
function refuseEarlyCalls({ scope, bean, target }: BeanSubject, { advised, declaration }: Variant): string[] {
  const made = bean.source.kind === 'method' ? bean.source.method.returned?.made : undefined;
  if (!made?.some(({ id }) => id === declaration.id)) return [];
  return advised.flatMap(({ gate, exposed, advisors }) =>
    gate && exposed && advisors.length > 0
      ? `${scope.runtime('entries', 'refuseEarlyCall')}(${target}, ${quote(postsOf(gate.owner))}, ${quote(gate.method.name)});`
      : [],
  );
}

function bindProxy(subject: BeanSubject, variant: Variant): string[] {
  const { scope, bean, place, target } = subject;
  const { plan } = scope;
  const [first] = variant.advised;
  if (!first) return [];
  const lines: string[] = [];
  if (!variant.expected) {
    // The build did not refuse this class, since the factory may never return it.
    const lacking = variant.advised.find(
      ({ operations, advice, advisors }) =>
        (operations.length && !plan.caching) ||
        advice.some((each) => !advisors.some(({ annotation }) => annotation === each)),
    );
    if (lacking)
      return [
        failWith(
          subject,
          `missing-processor: its ${lossOf(lacking)}, since the context lacks @EnableCaching() or the advisor`,
        ),
      ];
    const processor = plan.processors.find((index) => plan.beans[index]!.source.kind === 'proxy-processor');
    lines.push(...refuseEarly(subject, { processor, reason: { kind: 'advice', advised: first } }));
  }
  const proxy = declareProxy(scope, bean, variant);
  if (!isBornProxied(bean)) {
    const names = variant.advised
      .filter((advised) => !advised.gate && !isRebound(variant, advised))
      .map(({ owner, method }) => quote(memberKey(owner, method.name)));
    lines.push(...refuseEarlyCalls(subject, variant));
    lines.push(`${scope.runtime('proxy', 'adopt')}(${proxy}, ${target}, [${names.join(', ')}]);`);
  }
  const advisors = advisorsOf(variant);
  const list = advisors.length
    ? [`[${advisors.map((index) => beanCode(scope, index, place.canWait)).join(', ')}]`]
    : [];
  const differs = bean.scope !== 'singleton' && advisors.some((index) => plan.beans[index]!.scope !== 'singleton');
  return [
    ...lines,
    `${scope.runtime('proxy', 'bind')}(${[proxy, target, ...list, ...(differs ? ['false'] : [])].join(', ')});`,
  ];
}
