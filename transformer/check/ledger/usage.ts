import type { Declaration } from '../../model/declarations.js';
import { chainOf, instanceType, type Ancestor, type Hierarchy } from '../../model/hierarchy.js';
import { inheritedMethods } from '../../model/inheritance.js';
import type { Model } from '../../model/program.js';
import type { DeclarationId, Span, TypeRef } from '../../model/types.js';
import { constructorOwner } from '../../plan/order/start-calls.js';
import type { Plan } from '../../plan/plan.js';

/** What the plans make of the program's declarations. A bean counts also where its profile is in no plan, or a double replaces it. */
export interface Usage {
  /** The classes that a plan constructs or wires. */
  readonly beans: ReadonlySet<Declaration>;
  /** Those, and their bases. */
  readonly configuring: ReadonlySet<Declaration>;
  /** The classes whose constructor a plan fills. */
  readonly constructed: ReadonlySet<Declaration>;
  /** The classes whose code some bean runs, whoever made it. */
  readonly running: ReadonlySet<Declaration>;
  /** Those, and all that some bean implements. */
  readonly related: ReadonlySet<Declaration>;
  /** The destructured parameters that get a bean of their own type in each plan that has them. */
  readonly takenWhole: ReadonlySet<Span>;
  /** Whether a cache annotation or an advice on a class or an interface as a whole reaches some method. */
  covers(annotation: { readonly span: Span }): boolean;
  /** The class whose `@CacheConfig` is in effect for beans of a type, if any. */
  configuredBy(declaration: Declaration): Declaration | undefined;
}

/** What would be used, if the `roots` were the classes of a context. `types` are what its beans are known to be. */
function usageFrom(
  hierarchy: Hierarchy,
  roots: ReadonlySet<Declaration>,
  types: readonly TypeRef[],
): Omit<Usage, 'takenWhole'> {
  const chains = [...roots].map((each) => chainOf(hierarchy.lineage(instanceType(each))));
  const configuring = new Set(chains.flat());
  const made = [...configuring]
    .flatMap(({ methods }) => methods)
    .flatMap(({ factory, returned }) => [...(factory ? [factory.type] : []), ...(returned?.classes ?? [])]);
  const lineages = new Set([...[...roots].map(instanceType), ...made, ...types].map(hierarchy.lineage));
  const ancestors = [...lineages].flat();
  const coverings = [...lineages].map((lineage) => ({ lineage, ...coveringIn(lineage) }));
  const covering = new Set(coverings.flatMap(({ annotations }) => annotations.map(({ span }) => placeOf(span))));
  return {
    beans: roots,
    configuring,
    constructed: new Set(chains.flatMap((chain) => constructorOwner(chain) ?? [])),
    running: new Set(chainOf(ancestors)),
    related: new Set(ancestors.map(({ declaration }) => declaration)),
    covers: ({ span }) => covering.has(placeOf(span)),
    configuredBy: (declaration) =>
      coverings
        .filter(({ lineage }) => lineage.some((each) => each.declaration === declaration))
        .flatMap(({ configured }) => configured)[0],
  };
}

/** A tag that passes through a mapped type is copied, so annotations are told apart by where they are written. */
export function placeOf({ file, start }: Span): string {
  return `${file}:${start}`;
}

/** The annotations that reach a method of a lineage, and the owners of the `@CacheConfig`s that these take defaults from. */
function coveringIn(lineage: readonly Ancestor[]): {
  annotations: { readonly span: Span }[];
  configured: Declaration[];
} {
  const declarations = lineage.map(({ declaration }) => declaration);
  if (declarations.every(({ caching, advice }) => caching.length + advice.length === 0))
    return { annotations: [], configured: [] };
  const methods = inheritedMethods(lineage);
  const configOf = (declaration: Declaration) => declaration.caching.find(({ kind }) => kind === 'CacheConfig');
  const operations = new Set(methods.flatMap(({ caching }) => caching.map(({ span }) => span)));
  // An annotation takes the defaults of its own class, and only without those the nearest.
  const configured = declarations
    .filter((owner) =>
      [owner, ...owner.methods].some(({ caching }) => caching.some(({ span }) => operations.has(span))),
    )
    .flatMap((owner) => [owner, ...declarations].find(configOf) ?? []);
  const annotations = methods.flatMap(({ caching, advice }) => [...caching, ...advice]);
  return { annotations: [...annotations, ...configured.map((owner) => configOf(owner)!)], configured };
}

export function usageOf(model: Model, hierarchy: Hierarchy, plans: readonly Plan[]): Usage {
  const beans = plans.flatMap((plan) => plan.beans);
  const roots = new Set([
    ...plans.flatMap((plan) => [...plan.reached.keys()]).flatMap((id) => model.declarations.get(id) ?? []),
    ...beans.flatMap(({ source }) => (source.kind === 'given' && !source.byNest ? source.declaration : [])),
  ]);
  const types = beans.flatMap(({ type, variants }) => [
    type,
    ...variants.map((each) => instanceType(each.declaration)),
  ]);
  const destructured = beans.flatMap(({ parameters }) => parameters.filter(({ site }) => site.parts));
  const takenWhole = new Set(destructured.map(({ site }) => site.span));
  for (const { site, supply } of destructured) if (supply.kind === 'object') takenWhole.delete(site.span);
  return { ...usageFrom(hierarchy, roots, types), takenWhole };
}

/** Some declarations, and all that a context which imported them would use. */
export function reachOf(model: Model, hierarchy: Hierarchy, ids: Iterable<DeclarationId>): ReadonlySet<Declaration> {
  const roots = new Set([...ids].flatMap((id) => model.declarations.get(id) ?? []));
  for (const root of roots) {
    for (const { contributes = [] } of chainOf(hierarchy.lineage(instanceType(root))))
      for (const brought of contributes.flatMap(({ id }) => model.declarations.get(id) ?? [])) roots.add(brought);
  }
  return usageFrom(hierarchy, roots, []).related;
}
