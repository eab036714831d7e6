import { earlyFacts, lossOf } from '../check/missed.js';
import { report } from '../diagnostics/report.js';
import { memberKey } from '../model/hierarchy.js';
import { present } from '../model/type-refs.js';
import type { Timing } from '../model/types.js';
import { isPrimitive } from '../plan/matching.js';
import type { Bean, BeanIndex, Injection, Member, Requirement, Variant } from '../plan/plan.js';
import { isBornProxied, makingCode, targetOf } from './making.js';
import { hasWork } from './needs.js';
import { beanCode, supplyCode, variableOf, type PlanScope } from './plan-scope.js';
import { advisorsOf, declareProxy } from './proxy-code.js';
import { access, quote, when } from './text.js';

/** Where a bean's statements stand: at a step of the plan, or in a cell. */
export interface Place {
  readonly canWait: boolean;
  /** What closes the bean. */
  readonly owner: string;
  /** Makes the bean available to its own look-ups. */
  readonly expose?: string;
  /** Whether a processor is active: known at build time, or the variable that holds it once it is. */
  active(processor: BeanIndex): boolean | string;
}

/** A variant, and the test of whether the object has its class. */
type Branch = readonly [condition: string | true, variant: Variant];

interface Subject {
  readonly scope: PlanScope;
  readonly bean: Bean;
  readonly place: Place;
  /** The bean's own object, and the bean as hooks have left it so far. */
  readonly target: string;
  readonly exposed: string;
}

/** The statements that create one bean: construct, inject fields, bind the proxy, before-hooks, init, after-hooks. */
export function beanLines(scope: PlanScope, bean: Bean, place: Place): string[] {
  const [target, exposed] = [targetOf(scope, bean), variableOf(scope, bean.index)];
  const subject = { scope, bean, place, target, exposed };
  const guards = bean.requirements.filter(
    (each, index, all) => all.findIndex(({ processor }) => processor === each.processor) === index,
  );
  const making = [
    ...bean.edges
      .filter(({ reason, to }) => reason === 'depends-on' && scope.cells.has(to))
      .map(({ to }) => `${beanCode(scope, to, place.canWait)};`),
    ...guards.flatMap((requirement) => refuseEarly(subject, requirement)),
    `const ${target} = ${settle(subject, makingCode(scope, bean, place.canWait), bean.timing, 'factory')};`,
    ...(target === exposed ? [] : [`let ${exposed} = ${target};`]),
  ];

  const { opening, branches, isNew } = branchesOf(subject);
  const each = (lines: (variant: Variant) => string[]) =>
    branches.flatMap(([condition, variant]) => when(condition, lines(variant)));
  const holdsItself = ({ supply }: Injection) => supply.kind === 'bean' && supply.bean === bean.index;
  const reassign = each(({ fields }) =>
    target === exposed ? [] : fields.filter(holdsItself).map((field) => `${fieldOf(target, field)} = ${exposed};`),
  );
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

function settle({ scope, place }: Subject, code: string, timing: Timing | undefined, step: string): string {
  if (timing !== 'async' && timing !== 'either') return code;
  return place.canWait ? `await ${code}` : `${scope.runtime('cells', 'now')}(${code}, ${quote(step)})`;
}

function call(target: string, { owner, method }: Member): string {
  return `${target}${access(memberKey(owner, method.name))}()`;
}

function fieldOf(target: string, { owner, site }: Injection): string {
  return target + access(memberKey(owner, site.name));
}

function failWith({ scope }: Subject, message: string): string {
  return `${scope.runtime('start', 'fail')}(${quote(message)});`;
}

/** The run-time half of the order check, for a creation that the build could not see. */
function refuseEarly(subject: Subject, requirement: Requirement): string[] {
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

/** Decides, at build time or by the object's class, which variant applies. */
function branchesOf({ scope, bean, target }: Subject): { opening: string[]; branches: Branch[]; isNew: string | true } {
  const { emission } = scope;
  const dispatches = emission.dispatches(bean);
  const wired = () =>
    scope.named('wired', 'wired', (name) => scope.shared.push(`const ${name} = new globalThis.WeakSet();`));
  const claim = () => `${scope.runtime('variants', 'claim')}(${wired()}, ${target})`;
  if (!dispatches && !bean.open) {
    // A factory whose result is not known may return this very object.
    const mayReturn =
      scope.hasOpenBeans &&
      !bean.alias &&
      (bean.source.kind !== 'class' || bean.variants.some((each) => hasWork(each) || each.destroys.length > 0));
    return {
      opening: mayReturn && !isPrimitive(bean.type) ? [`${claim()};`] : [],
      branches: bean.exact ? bean.variants.map((each) => [true, each]) : [],
      isNew: true,
    };
  }
  const kind = scope.local(`${bean.name}Class`);
  const byMarker = new Map<string | undefined, Variant>();
  for (const variant of dispatches ? bean.variants : []) {
    const marker = variant.chain.find(emission.isMarked)?.key;
    const first = byMarker.get(marker);
    // Classes without a marker cannot be told apart; the proxy drops the wrappers of methods that an object lacks.
    const more = variant.advised.filter(
      ({ method }) => !first?.advised.some((each) => each.method.name === method.name),
    );
    byMarker.set(
      marker,
      first
        ? {
            ...first,
            advised: [...first.advised, ...more],
            processors: first.processors.filter((each) => variant.processors.includes(each)),
          }
        : variant,
    );
  }
  const foreseen = [...byMarker.keys()].flatMap((marker) => (marker ? [` && ${kind} !== ${quote(marker)}`] : []));
  const check =
    dispatches && bean.open
      ? [`if (${kind}${foreseen.join('')}) ${scope.runtime('variants', 'unforeseen')}(${kind});`]
      : [];
  const branches = [...byMarker].map(([marker, variant]): Branch => [`${kind} === ${quote(marker)}`, variant]);
  return { opening: [`const ${kind} = ${claim()};`, ...check], branches, isNew: `${kind} !== null` };
}

function injectField({ scope, bean, place, target }: Subject, field: Injection): string[] {
  const { site, supply } = field;
  if (supply.kind === 'absent') return [];
  const value = supplyCode(scope, supply, place.canWait, { site, holder: bean.index });
  return when(supply.kind !== 'setting' || !site.optional || `${value} !== undefined`, [
    `${fieldOf(target, field)} = ${value};`,
  ]);
}

function bindProxy(subject: Subject, variant: Variant): string[] {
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
    const names = variant.advised.map(({ owner, method }) => quote(memberKey(owner, method.name)));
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

function hooks(subject: Subject, branches: readonly Branch[], stage: 'before' | 'after'): string[] {
  const { scope, bean, place, target, exposed } = subject;
  const method = stage === 'before' ? 'postProcessBeforeInitialization' : 'postProcessAfterInitialization';
  return bean.processors.flatMap((index) => {
    const { name, processor } = scope.plan.beans[index]!;
    const active = place.active(index);
    if (!processor![stage]) return [];
    const byClass = bean.variants.some((variant) => variant.processors.includes(index));
    const takes =
      !byClass ||
      branches
        .flatMap(([condition, variant]) => (variant.processors.includes(index) ? [condition] : []))
        .join(' || ') ||
      false;
    const guard = byClass
      ? refuseEarly(subject, { processor: index, reason: { kind: 'type', type: processor!.target! } })
      : [];
    if (active === false) return when(takes, guard);
    const receiver = active === true ? beanCode(scope, index, false) : active;
    const hook = settle(
      subject,
      `${receiver}.${method}${processor!.uncertain ? '?.' : ''}(${exposed}, ${quote(bean.name)})`,
      processor![stage],
      `processor '${name}'`,
    );
    const result = `${hook.startsWith('await ') ? `(${hook})` : hook} ?? ${exposed}`;
    const mayBeProxied = bean.alias || bean.variants.some(({ advised }) => advised.length > 0);
    const wrapped = mayBeProxied ? `${scope.runtime('proxy', 'wrap')}(${target}, ${result})` : result;
    return when(takes, [...guard, ...when(active, [`${exposed} = ${wrapped};`])]);
  });
}

/** A method that `@Bean` names, unless the object's class has it as a hook already. */
function namedMethod(
  { source, variants }: Bean,
  option: 'initMethod' | 'destroyMethod',
): { name: string; timing?: Timing } | undefined {
  const named = source.kind === 'method' ? source.method.factory![option] : undefined;
  const isHook = ({ inits, destroys }: Variant) =>
    (option === 'initMethod' ? inits : destroys).some(({ method }) => method.name === named?.name);
  return variants.length > 0 && variants.every(isHook) ? undefined : named;
}

function namedInit(subject: Subject): string[] {
  const named = namedMethod(subject.bean, 'initMethod');
  return named ? [`${settle(subject, `${subject.target}${access(named.name)}()`, named.timing, 'init method')};`] : [];
}

/** Closers run last first, so they are added in the reverse of the order in which they must run. */
function closersOf(
  { scope, bean, place, target }: Subject,
  branches: readonly Branch[],
  isNew: string | true,
): string[] {
  if (bean.scope === 'prototype') return [];
  const closer = (code: string) => `${place.owner}.closers.push([${quote(bean.name)}, () => ${code}]);`;
  const isClass = bean.source.kind === 'class';
  const isDisposer = ({ method }: Member) => method.name.startsWith('[Symbol.');
  const named = namedMethod(bean, 'destroyMethod');
  const closesItself = bean.variants.some(({ destroys }) =>
    destroys.some((each) => each.method.name === 'close' || (isClass && isDisposer(each))),
  );
  const lacksDisposer =
    bean.exact && bean.variants.some(({ chain, destroys }) => chain.length > 0 && !destroys.some(isDisposer));

  const lines: string[] = [];
  const isOurs =
    !bean.alias &&
    !isPrimitive(bean.type) &&
    !(bean.source.kind === 'method' && bean.source.method.factory!.destroyMethod);
  if (named) lines.push(closer(`${target}${access(named.name)}()`));
  else if (isOurs && bean.isCacheManager) lines.push(...when(!closesItself && isNew, [closer(`${target}.close?.()`)]));
  else if (isOurs && !isClass && !lacksDisposer)
    lines.push(...when(isNew, [closer(`${scope.runtime('variants', 'dispose')}(${target})`)]));
  for (const [condition, { destroys }] of branches) {
    lines.push(
      ...when(
        condition,
        destroys
          .filter((each) => isClass || !isDisposer(each))
          .map((each) => closer(call(target, each)))
          .reverse(),
      ),
    );
  }
  return lines;
}
