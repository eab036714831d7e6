import type { Declaration, Scope } from '../../model/declarations.js';
import { chainOf, instanceType, type Hierarchy } from '../../model/hierarchy.js';
import { isAnnotated } from '../../model/inheritance.js';
import type { NestMention, NestNeed } from '../../model/nest.js';
import type { ContextCall, Model } from '../../model/program.js';
import type { DeclarationId } from '../../model/types.js';
import { classDraft, type Collected } from '../beans/collect.js';
import type { Draft } from '../beans/draft.js';
import { moduleGraph } from '../loading/graph.js';
import { constructorOwner } from '../order/start-calls.js';
import type { Bean } from '../plan.js';

/** How long a bean's objects live, whichever container makes them. */
export function scopeOf({ hosted, scope }: Bean): Scope {
  return hosted?.scope ?? scope;
}

/** Whether the context closes a bean's objects. */
export function isClosed({ hosted, scope, source }: Bean): boolean {
  return hosted ? hosted.scope === 'singleton' : scope !== 'prototype' && source.kind !== 'handed';
}

/** The mentions in the application of a call: in the files that import its file, and in all that those import. */
export function mentionsAround({ modules, nest }: Model, call: ContextCall): NestMention[] {
  const graph = moduleGraph(modules ?? new Map());
  const files = graph.below(
    graph.above([call.span.file], () => true),
    () => true,
  );
  return nest?.mentions.filter(({ span }) => files.has(span.file)) ?? [];
}

/** The classes of the source that some mentions have Nest make. */
export function madeByNest(
  model: Model,
  hierarchy: Hierarchy,
  mentions: readonly NestMention[],
): Map<DeclarationId, Declaration> {
  return new Map(
    mentions.flatMap(({ id, use }) => {
      const declaration = model.declarations.get(id);
      if (declaration?.origin !== 'source' || declaration.kind !== 'class') return [];
      const isMade = use === 'listed' || (use === 'passed' && isNestClass(model, hierarchy, declaration));
      return isMade ? [[id, declaration] as const] : [];
    }),
  );
}

/** Whether a class, or a base of it, has a decorator such as `@Injectable()`. */
export function isNestClass({ nest }: Model, hierarchy: Hierarchy, declaration: Declaration): boolean {
  return chainOf(hierarchy.lineage(instanceType(declaration))).some(({ id }) => nest?.classes.get(id)?.isDeclared);
}

/** What Nest injects into an object: by the constructor that it has or inherits, and by all its properties. */
export function needsOf({ nest }: Model, hierarchy: Hierarchy, declaration: Declaration): NestNeed[] {
  const chain = chainOf(hierarchy.lineage(instanceType(declaration)));
  const owner = constructorOwner(chain);
  return chain.flatMap((each) =>
    (nest?.classes.get(each.id)?.needs ?? []).filter(({ position }) => position === undefined || each === owner),
  );
}

/**
 * The classes that Nest makes and the plan must know: those with annotations or advice, those in `inject`, and all that
 * they hold, whose code the checks follow.
 */
export function hostedDrafts(
  model: Model,
  hierarchy: Hierarchy,
  call: ContextCall,
  { reached, drafts }: Collected,
): Draft[] {
  if (!call.inNest) return [];
  const lineageOf = (declaration: Declaration) => hierarchy.lineage(instanceType(declaration));
  const made = madeByNest(model, hierarchy, mentionsAround(model, call));
  for (const [id, each] of made)
    if (reached.has(id) || chainOf(lineageOf(each)).some(({ role }) => role)) made.delete(id);

  const aimedAt = new Set(
    drafts
      .flatMap(({ marks, type }) => [marks, ...hierarchy.lineage(type).map(({ declaration }) => declaration.marks)])
      .flatMap(({ pointcuts = [] }) => pointcuts.map(({ id }) => id)),
  );
  const injected = new Set(
    call.handed?.flatMap(({ option, type }) => (option === 'inject' && type.kind === 'named' ? type.id : [])),
  );
  const hosted = new Set(
    [...made.values()].filter((each) => {
      const lineage = lineageOf(each);
      return (
        injected.has(each.id) || isAnnotated(lineage) || lineage.some(({ declaration }) => aimedAt.has(declaration.id))
      );
    }),
  );
  for (const each of hosted) {
    for (const { token } of needsOf(model, hierarchy, each))
      if (token && made.has(token.id)) hosted.add(made.get(token.id)!);
  }
  return [...hosted].map((each) => ({ ...classDraft(each, []), marks: {}, kind: 'given', byNest: true }));
}
