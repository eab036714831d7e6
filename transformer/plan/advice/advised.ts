import type { CacheAnnotation, CacheSignature, Shape } from '../../model/caching/index.js';
import type { Pointcut } from '../../model/declarations.js';
import { chainOf, type Ancestor } from '../../model/hierarchy.js';
import { hasAdvising, inheritedMethods, type InheritedMethod } from '../../model/inheritance.js';
import { CACHE_MANAGER, type Defined } from '../beans/definitions.js';
import { timingOfMember } from '../beans/origins.js';
import type { Complain, Pool } from '../matching/pool.js';
import { beansOf, resolve } from '../matching/resolve.js';
import type { AdvisedMethod, BeanIndex, CacheOperation } from '../plan.js';
import { gatingOf, isSeenEarly } from './gates.js';

/** The methods of one class that the proxy must wrap. `advisors` are in nesting order. */
export function advisedMethods(
  pool: Pool,
  bean: Defined,
  lineage: readonly Ancestor[],
  advisors: readonly Defined[],
  complain: Complain,
): AdvisedMethod[] {
  const aimed = (pointcut: Pointcut) =>
    pointcut.kind === 'type' && lineage.some(({ declaration }) => declaration.id === pointcut.id);
  if (!hasAdvising(lineage) && !advisors.some((advisor) => advisor.marks.pointcuts!.some(aimed))) return [];

  const chain = chainOf(lineage);
  let isSeen: boolean | undefined;
  const seenEarly = () => (isSeen ??= isSeenEarly(bean, chain));
  const isAsync = ({ origin, type }: Defined) => timingOfMember(pool.hierarchy, origin, type, 'invoke') === 'async';

  return inheritedMethods(lineage).flatMap((inherited): AdvisedMethod[] => {
    const { owner, method, advice } = inherited;
    const links = advisors.flatMap((advisor) => {
      const pointcuts = advisor.marks.pointcuts!;
      const link = (matching: readonly Pointcut[]) => ({
        bean: advisor.index,
        ...(matching.some(({ transaction }) => transaction) && { transaction: true }),
      });
      const annotated = advice.flatMap((annotation) => {
        const matching = pointcuts.filter(({ kind, id }) => kind === 'advice' && id === annotation.id);
        return matching.length ? { ...link(matching), annotation } : [];
      });
      if (annotated.length || advisor === bean) return annotated;
      const matching = pointcuts.filter((pointcut) => aimed(pointcut) && selects(pool, pointcut, inherited));
      return matching.length ? [link(matching)] : [];
    });
    if (inherited.caching.length + advice.length + links.length === 0) return [];
    // A field that a class's advice cannot cover is named as left out, where a method would be an error.
    const isSyncField = method.form === 'field' && (method.timing === 'sync' || method.timing === 'unknown');
    if (isSyncField && links.some((link) => isAsync(pool.definitions[link.bean]!))) return [];
    const operations = inherited.caching.map((annotation) => operationOf(pool, bean, annotation, complain));
    const signature = operations.length ? signatureOf(lineage, inherited) : undefined;
    const gating = gatingOf(pool.hierarchy, bean, chain, inherited, seenEarly);
    return [{ owner, method, operations, signature, advisors: links, advice, own: !inherited.onPrototype, ...gating }];
  });
}

/** A wildcard takes the methods that the pointcut's type has; an exact name also reaches those that a subclass adds. */
function selects(pool: Pool, pointcut: Pointcut, { method, declared }: InheritedMethod): boolean {
  if (
    pointcut.kind !== 'type' ||
    method.visibility === 'private' ||
    method.form === 'accessor' ||
    method.form === 'field'
  )
    return false;
  if (pointcut.methods.includes(method.name)) return true;
  const isPlumbing =
    method.name.startsWith('[Symbol.') || declared.some((each) => each.method.lifecycle || each.method.factory);
  const ofType = pool.hierarchy
    .lineage({ kind: 'named', id: pointcut.id, args: [] })
    .some(({ declaration }) => declared.some(({ owner }) => owner === declaration));
  return (
    !isPlumbing &&
    pointcut.methods.some(
      (pattern) =>
        (ofType || pattern !== '*' || method.visibility === 'public') && matchesWildcard(pattern, method.name),
    )
  );
}

function matchesWildcard(pattern: string, name: string): boolean {
  const source = pattern.split(/\*+/).map((part) => part.replace(/[\\^$.+?()[\]{}|]/g, '\\$&'));
  return new RegExp(`^${source.join('.*')}$`).test(name);
}

function operationOf(pool: Pool, bean: Defined, annotation: CacheAnnotation, complain: Complain): CacheOperation {
  const asker = `@${annotation.kind}`;
  const named = (option: string, type: typeof CACHE_MANAGER | undefined): BeanIndex | undefined => {
    const value = annotation.options[option];
    if (value?.kind !== 'static') return undefined;
    return beansOf(
      resolve(
        pool,
        { type, name: String(value.value), span: value.span, asker, holder: bean.index, absence: 'fails-the-build' },
        complain,
      ),
    )[0];
  };
  // Without @EnableCaching there may be no manager, and that is reported as such.
  const manager = !pool.collected.caching
    ? undefined
    : 'cacheManager' in annotation.options
      ? named('cacheManager', CACHE_MANAGER)
      : beansOf(resolve(pool, { type: CACHE_MANAGER, span: annotation.span, asker }, complain))[0];
  return {
    ...annotation,
    kind: annotation.kind as CacheOperation['kind'],
    manager,
    keyGenerator: named('keyGenerator', undefined),
  };
}

const UNKNOWN: Shape = { text: 'unknown', nodes: [{ kind: 'unknown' }] };

function signatureOf(lineage: readonly Ancestor[], { owner, method }: InheritedMethod): CacheSignature {
  const owners = method.name.startsWith('#') ? [owner] : lineage.map(({ declaration }) => declaration);
  const found = owners.flatMap((each) => each.signatures ?? []).find((each) => each.method === method.name)?.signature;
  // An interface's signature may stand in for that of a class which only has its shape.
  const aligned = found?.parameters.length === method.parameters.length;
  return {
    ...found,
    parameters: method.parameters.map((_, position) => (aligned ? found.parameters[position]! : UNKNOWN)),
    value: found?.value ?? UNKNOWN,
    timing: found?.timing ?? method.timing,
  };
}
