import { report } from '../diagnostics/report.js';
import type { Declaration } from '../model/declarations.js';
import { chainOf, instanceType, type Hierarchy } from '../model/hierarchy.js';
import type { ContextCall, Lookup, Model } from '../model/program.js';
import { argumentsIf, present, printType } from '../model/type-refs.js';
import type { DeclarationId, TypeRef } from '../model/types.js';
import { classDraft, type Draft } from './collect.js';
import { isUniversal, provides, type Index } from './matching.js';
import type { Answer } from './plan.js';
import { resolve, type Complain, type Pool } from './resolve.js';

/** Whether a look-up is made on this context: certainly, certainly not, or (`undefined`) nobody can tell. */
export function isMadeOn(
  lookup: Lookup,
  call: ContextCall,
  profile: string | undefined,
  classes: ReadonlySet<DeclarationId>,
): boolean | undefined {
  const { root, holder } = lookup;
  if (root) return root.id === call.root.id && (!root.profiles || root.profiles.includes(profile ?? ''));
  return holder && classes.has(holder.id) ? true : undefined;
}

/** The `@Configurable` classes that `autowire` calls name. They need not be scanned. */
export function givenDrafts(
  model: Model,
  hierarchy: Hierarchy,
  concrete: Index<Declaration>,
  applies: (lookup: Lookup) => boolean,
): Draft[] {
  const classes = new Set(
    model.lookups.flatMap((lookup) =>
      lookup.kind === 'autowire' && applies(lookup) ? concrete(objectType(lookup)) : [],
    ),
  );
  return [...classes]
    .map((each) => classDraft(each, chainOf(hierarchy.lineage(instanceType(each)))))
    .filter((draft) => draft.kind === 'given');
}

export function answer(pool: Pool, lookup: Lookup, certain: boolean, complain: Complain): Answer {
  const { span, name } = lookup;
  if (lookup.kind === 'autowire') {
    const type = objectType(lookup);
    const beans = pool.definitions.filter(
      (each) =>
        each.source.kind === 'given' &&
        (isUniversal(type) || type.kind === 'parameter' || provides(pool.hierarchy, each.type, type)),
    );
    if (beans.length > 0)
      return { lookup, certain, promised: false, supply: { kind: 'list', beans: beans.map(({ index }) => index) } };
    const help = [`mark ${isUniversal(type) ? "the object's class" : printType(type)} @Configurable()`];
    complain(() =>
      report('missing-bean', span, { asker: 'autowire', wanted: `a @Configurable class for ${printType(type)}`, help }),
    );
    return { lookup, certain, promised: false, supply: { kind: 'failed' } };
  }
  const promised = lookup.type && argumentsIf(lookup.type, 'lib#Promise')?.[0];
  const written = promised ?? lookup.type;
  const type = written && present(written);
  const supply = resolve(pool, { type, name, optional: type !== written, span, asker: 'this look-up' }, complain);
  return { lookup, certain, promised: promised !== undefined, supply };
}

/** What `autowire` is given. Of `Object.assign`'s intersection, any one part may be the class. */
function objectType(lookup: Lookup): TypeRef {
  const type = present(lookup.type!);
  return type.kind === 'intersection' ? { ...type, kind: 'union' } : type;
}
