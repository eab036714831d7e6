import { isShortLived, type Declaration, type Scope } from '../../model/declarations.js';
import { NEST_HOOKS, type NestNeed } from '../../model/nest.js';
import type { DeclarationId } from '../../model/types.js';
import type { Pool } from '../matching/pool.js';
import { beansOf } from '../matching/resolve.js';
import { isEager } from '../order/schedule.js';
import type { Bean, BeanIndex, Edge, Hosted, Member, NestExport } from '../plan.js';
import { isInjected } from './exports.js';
import { needsOf } from './hosted.js';

/** Completes the beans that stand for Nest's objects, with what Nest does for them. */
export function joinNest({ model, hierarchy }: Pool, beans: readonly Bean[], exports: readonly NestExport[]): Bean[] {
  const hosted = new Map<DeclarationId, { bean: Bean; needs: NestNeed[] }>();
  for (const bean of beans) {
    const { source } = bean;
    if (source.kind === 'given' && source.byNest)
      hosted.set(source.declaration.id, { bean, needs: needsOf(model, hierarchy, source.declaration) });
  }
  const exported = new Map(exports.map(({ token, supply }) => [token.id, beansOf(supply)]));
  const givenFor = ({ token }: NestNeed): readonly BeanIndex[] => {
    const own = token && hosted.get(token.id);
    return own ? [own.bean.index] : (token && exported.get(token.id)) || [];
  };

  const listedAs = new Map(model.nest?.mentions.flatMap(({ id, scope }) => (scope ? [[id, scope] as const] : [])));
  const declaredScope = (chain: readonly Declaration[]): Scope => {
    const nearest = chain.map(({ id }) => model.nest?.classes.get(id)).find((each) => each?.isDeclared);
    return listedAs.get(chain[0]!.id) ?? nearest?.scope ?? 'singleton';
  };
  const scopes = new Map([...hosted.values()].map(({ bean }) => [bean.index, declaredScope(bean.variants[0]!.chain)]));
  const isShort = (index: BeanIndex) => isShortLived(scopes.get(index) ?? beans[index]!.scope);
  for (let hasSpread = true; hasSpread;) {
    hasSpread = false;
    for (const { bean, needs } of hosted.values()) {
      if (isShort(bean.index) || !needs.some((need) => need.isPerRequest || givenFor(need).some(isShort))) continue;
      scopes.set(bean.index, 'request');
      hasSpread = true;
    }
  }

  /** Nest can make a provider only once the beans exist that it, and all that it holds, are given. */
  function edgesBehind(id: DeclarationId): Edge[] {
    const held = new Set([hosted.get(id)]);
    const edges: Edge[] = [];
    const proxy = beans.find(({ source }) => source.kind === 'proxy-processor');
    for (const each of held) {
      if (!each) continue;
      const { bean, needs } = each;
      edges.push(
        ...bean.edges.filter(isEager).map(({ to, span, reason }): Edge => ({ to, span, reason, when: 'before' })),
      );
      if (proxy && bean.variants[0]!.advised.length > 0)
        edges.push({ to: proxy.index, span: bean.span, reason: 'cache', when: 'before' });
      for (const need of needs) {
        if (need.token && hosted.has(need.token.id)) held.add(hosted.get(need.token.id));
        else
          edges.push(
            ...givenFor(need).map((to): Edge => ({ to, span: need.span, reason: 'parameter', when: 'before' })),
          );
      }
    }
    return edges;
  }

  return beans.map((bean) => {
    const { source, type, index } = bean;
    if (isInjected(bean) && type.kind === 'named') return { ...bean, edges: edgesBehind(type.id) };
    if (source.kind !== 'given' || !source.byNest) return bean;
    const parameters = hosted.get(source.declaration.id)!.needs.filter(({ position }) => position !== undefined);
    const args = parameters.map((need) => (need.isPerRequest ? 'per-request' : (givenFor(need)[0] ?? 'shared')));
    return asHosted(bean, { scope: scopes.get(index)!, args });
  });
}

/** Nest keeps the object that it made, so no processor sees it, and calls its own lifecycle methods outside requests. */
function asHosted(bean: Bean, hosted: Hosted): Bean {
  const isOurs = ({ method }: Member) => hosted.scope === 'request' || !NEST_HOOKS.includes(method.name);
  return {
    ...bean,
    hosted,
    processors: [],
    requirements: bean.requirements.filter(({ reason }) => reason.kind === 'advice'),
    variants: bean.variants.map((variant) => ({
      ...variant,
      processors: [],
      inits: variant.inits.filter(isOurs),
      destroys: variant.destroys.filter(
        (each) => isOurs(each) && (each.method.lifecycle || !each.method.name.startsWith('[Symbol.')),
      ),
    })),
  };
}
