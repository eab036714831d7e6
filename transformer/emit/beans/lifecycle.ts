import type { Timing } from '../../model/types.js';
import { isPrimitive } from '../../plan/matching/index.js';
import { isClosed } from '../../plan/nest/hosted.js';
import type { Bean, Member, Variant } from '../../plan/plan.js';
import { beanCode } from '../plan/scope.js';
import { access, quote, when } from '../text.js';
import { call, refuseEarly, settle, type BeanSubject, type Branch } from './subject.js';

export function hooks(subject: BeanSubject, branches: readonly Branch[], stage: 'before' | 'after'): string[] {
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

export function namedInit(subject: BeanSubject): string[] {
  const named = namedMethod(subject.bean, 'initMethod');
  return named ? [`${settle(subject, `${subject.target}${access(named.name)}()`, named.timing, 'init method')};`] : [];
}

/** Closers run last first, so they are added in the reverse of the order in which they must run. */
export function closersOf(
  { scope, bean, place, target }: BeanSubject,
  branches: readonly Branch[],
  isNew: string | true,
): string[] {
  if (!isClosed(bean)) return [];
  const closer = (code: string) => `${place.owner}.closers.push([${quote(bean.name)}, () => ${code}]);`;
  const isClass = bean.source.kind === 'class' || bean.hosted !== undefined;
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
  else if (isOurs && bean.isCacheManager && !bean.hosted)
    lines.push(...when(!closesItself && isNew, [closer(`${target}.close?.()`)]));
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
