import type { Hierarchy } from '../../model/hierarchy.js';
import type { Site } from '../../model/sites.js';
import type { Span, TypeRef } from '../../model/types.js';
import { flattened } from '../../plan/beans/injections.js';
import { createIndex, type Index } from '../../plan/matching/index.js';
import type { Bean, Plan, Supply } from '../../plan/plan.js';
import { heldBy, unpromised } from '../../plan/typing/demands.js';
import { createLooseIndex } from '../../plan/typing/loose.js';

/** A site or a look-up with its answer, both without a `Lazy` or a `Provider`. */
export interface Ask {
  readonly span: Span;
  /** For messages. */
  readonly label: string;
  readonly type: TypeRef;
  readonly name?: string | undefined;
  readonly supply: Supply;
  /** Whether it stands in the program's own source, where the user can change it. */
  readonly isOwn: boolean;
  readonly site?: Site;
  readonly holder?: Bean;
}

/** One plan, as the rules about intent see it. */
export interface Survey {
  readonly plan: Plan;
  readonly hierarchy: Hierarchy;
  readonly asks: readonly Ask[];
  readonly declared: Index<Bean>;
  readonly loosely: Index<Bean>;
}

export function surveyOf(hierarchy: Hierarchy, plan: Plan): Survey {
  const inner = (supply: Supply): Supply => (supply.kind === 'handle' ? inner(supply.supply) : supply);
  const sites = plan.beans.flatMap((holder) =>
    [
      ...flattened(holder.parameters),
      ...holder.variants.flatMap(({ fields, expected }) => (expected ? fields : [])),
    ].map(({ site, owner, supply }): Ask => ({
      span: site.span,
      label: `${site.name} of '${holder.name}'`,
      type: heldBy(site.type),
      name: site.qualifier,
      supply: inner(supply),
      isOwn: owner.origin === 'source',
      site,
      holder,
    })),
  );
  const lookups = plan.lookups.flatMap(({ lookup: { kind, type, name, span, shipped }, supply, certain }): Ask[] =>
    kind === 'get' && type && certain
      ? [{ span, label: 'this look-up', type: heldBy(unpromised(type)), name, supply: inner(supply), isOwn: !shipped }]
      : [],
  );
  const beans = plan.beans.filter(({ source }) => source.kind !== 'given' && source.kind !== 'proxy-processor');
  let index: Index<Bean> | undefined;
  return {
    plan,
    hierarchy,
    asks: [...sites, ...lookups].filter(({ supply }) => supply.kind !== 'marked'),
    declared: (wanted) => (index ??= createIndex(hierarchy, beans, ({ type }) => type))(wanted),
    loosely: createLooseIndex(hierarchy, beans, (bean) => ({ type: bean.type, satisfies: satisfiedBy(bean) })),
  };
}

export function satisfiedBy({ source }: Bean): readonly TypeRef[] | undefined {
  if (source.kind === 'handed') return source.handed.satisfies;
  return source.kind === 'method' ? source.method.factory!.satisfies : undefined;
}

/** Whether a bean is declared in the program's own source. */
export function isOwn({ source }: Bean): boolean {
  const declaration =
    source.kind === 'method' ? source.owner : 'declaration' in source ? source.declaration : undefined;
  return declaration?.origin === 'source' || source.kind === 'handed';
}
