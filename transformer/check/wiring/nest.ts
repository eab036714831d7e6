import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import { chainOf, instanceType } from '../../model/hierarchy.js';
import type { Model } from '../../model/program.js';
import { nameOfId } from '../../model/type-refs.js';
import { isInjected } from '../../plan/nest/exports.js';
import { constructorOwner } from '../../plan/order/start-calls.js';
import type { Plan } from '../../plan/plan.js';
import type { Planning } from '../planning.js';
import { annotationOf } from './handed.js';

/** Nest must not make a class that is the context's to make. */
export function beanAmongProviders({ planner: { model, hierarchy }, planned }: Planning): Diagnostic[] {
  const hasModule = model.contexts.some(({ inNest }) => inNest);
  return (model.nest?.mentions ?? []).flatMap(({ id, use, span }) => {
    const declaration = use === 'listed' ? model.declarations.get(id) : undefined;
    if (!declaration) return [];
    const chain = chainOf(hierarchy.lineage(instanceType(declaration)));
    if (!chain.some(({ role }) => role) && !planned.some(({ plan }) => plan.reached.has(id))) return [];
    // Nest learns a constructor's parameters from metadata, which only a class with another decorator keeps.
    const owner = constructorOwner(chain);
    const lacks =
      owner && !owner.decorators && !model.nest!.classes.get(owner.id)?.needs.some(({ isMarked }) => isMarked)
        ? owner.constructorSites!.find(({ optional, rest }) => !optional && !rest)?.name
        : undefined;
    const facts = { name: declaration.name, lacks, hasModule };
    return report('bean-among-providers', span, facts, lacks && hasModule ? { severity: 'error' } : {});
  });
}

/** An annotated object must come from Nest's injector, and its class from this program. */
export function unreachedProvider({ planner: { model, hierarchy }, planned }: Planning): Diagnostic[] {
  if (!model.contexts.some(({ inNest }) => inNest)) return [];
  const beans = planned.flatMap(({ plan }) => plan.beans);
  const classesOf = (isHosted: boolean) =>
    new Set(
      beans.flatMap(({ hosted, variants }) =>
        Boolean(hosted) === isHosted ? variants.map(({ declaration }) => declaration) : [],
      ),
    );
  const [hosted, own] = [classesOf(true), classesOf(false)];
  return (model.nest?.mentions ?? []).flatMap(({ id, use, span }) => {
    const declaration = model.declarations.get(id);
    if (!declaration || declaration.role) return [];
    // Where no object of the class has its annotations, those are reported as unused.
    const isPlain =
      use === 'made' && hosted.has(declaration) && !own.has(declaration) && !model.ledger?.tests.has(span.file);
    const isBuilt = declaration.origin === 'library' && use === 'listed';
    const annotation = (isPlain || isBuilt) && annotationOf(hierarchy.lineage(instanceType(declaration)));
    if (!annotation) return [];
    return report('unreached-provider', span, {
      name: declaration.name,
      annotation,
      cause: isPlain ? 'new' : 'library',
    });
  });
}

/** What `inject` names must be there to take as the context starts. */
export function invalidInject({ nest }: Model, plan: Plan): Diagnostic[] {
  return plan.beans.filter(isInjected).flatMap(({ type, span }) => {
    if (type.kind !== 'named') return [];
    const isNests = nest?.mentions.some(({ id, use }) => id === type.id && (use === 'listed' || use === 'provided'));
    const isPerRequest = plan.beans.some(
      ({ hosted, variants }) => hosted?.scope === 'request' && variants[0]!.declaration.id === type.id,
    );
    const cause = plan.reached.has(type.id) && !isNests ? 'bean' : isPerRequest && 'request';
    return cause ? report('invalid-inject', span, { name: nameOfId(type.id), cause }) : [];
  });
}
