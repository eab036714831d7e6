import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { Declaration, MarkerAnnotation } from '../../model/declarations.js';
import { instanceType, type Hierarchy } from '../../model/hierarchy.js';
import type { Model } from '../../model/program.js';
import { nameOfId, substitute } from '../../model/type-refs.js';
import type { DeclarationId } from '../../model/types.js';
import { injectionsOf } from '../../plan/beans/injections.js';
import type { Bean, Plan } from '../../plan/plan.js';
import { markerOf, unpromised } from '../../plan/typing/demands.js';
import type { Planning } from '../planning.js';

/** Each marker on a bean must be collected in some context that has the bean. One lack is one report. */
export function uncollectedMarker({ planner: { model, hierarchy, hasMarkers }, planned }: Planning): Diagnostic[] {
  if (!hasMarkers) return [];
  const idle = new Map<MarkerAnnotation, Bean>();
  const met = new Set<MarkerAnnotation>();
  for (const { plan } of planned) {
    const collected = collectedIn(model, plan);
    for (const bean of plan.beans) {
      for (const { annotation, expected, owner } of bean.marked) {
        const isOffered = model.ledger?.offered.has(owner.id);
        if (isOffered || (collected.has(annotation.id) && bean.source.kind !== 'given')) met.add(annotation);
        else if (expected) idle.set(annotation, bean);
      }
    }
  }
  const reported = new Set<DeclarationId>();
  return [...idle].flatMap(([annotation, { name: bean, source }]) => {
    const { id, span } = annotation;
    const isConfigurable = source.kind === 'given';
    if (met.has(annotation) || (!isConfigurable && reported.size === reported.add(id).size)) return [];
    const collector = [...model.declarations.values()].find(
      (each) => each.kind === 'class' && markersOf(hierarchy, each).includes(id),
    );
    return report('uncollected-marker', span, {
      marker: nameOfId(id),
      bean,
      isConfigurable,
      byNest: source.kind === 'given' && source.byNest,
      collector: collector?.name,
    });
  });
}

/** A class counts also where a profile leaves it out or a test replaces it: that is how a schedule is switched off. */
function collectedIn(
  { declarations }: Model,
  { hierarchy, beans, lookups, reached }: Plan,
): Set<DeclarationId | undefined> {
  return new Set([
    ...beans.flatMap(injectionsOf).map(({ site }) => markerOf(site.type)),
    ...lookups.flatMap(({ lookup: { type, root }, certain }) =>
      type && (certain || !root) ? [markerOf(unpromised(type))] : [],
    ),
    ...[...reached.keys()].flatMap((id) => declarations.get(id) ?? []).flatMap((each) => markersOf(hierarchy, each)),
  ]);
}

function markersOf(hierarchy: Hierarchy, declaration: Declaration): DeclarationId[] {
  return hierarchy
    .lineage(instanceType(declaration))
    .flatMap(({ declaration: { constructorSites = [], fields, methods }, bindings, inherited }) =>
      (inherited ? [...constructorSites, ...fields, ...methods.flatMap(({ factory }) => factory?.sites ?? [])] : [])
        .flatMap((site) => [site, ...(site.parts ?? [])])
        .flatMap(({ type }) => markerOf(substitute(type, bindings)) ?? []),
    );
}
