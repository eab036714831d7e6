import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { Declaration } from '../../model/declarations.js';
import { chainOf, instanceType, type Hierarchy } from '../../model/hierarchy.js';
import type { ContextCall, Handed, Lookup, Model } from '../../model/program.js';
import { argumentsIf, named, present, printType } from '../../model/type-refs.js';
import type { DeclarationId, TypeRef } from '../../model/types.js';
import { classDraft } from '../beans/collect.js';
import type { Draft } from '../beans/draft.js';
import type { Answer } from '../plan.js';
import { unpromised } from '../typing/demands.js';
import { choicesOf, type OpenAnswer } from './choices.js';
import { isUniversal, provides, type Index } from './index.js';
import type { Complain, Pool } from './pool.js';
import { beansOf, resolve } from './resolve.js';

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

/** Answers every look-up of the program for one plan. `doubt` takes what is a fault only if no other plan does better. */
export function answerAll(
  pool: Pool,
  madeHere: (lookup: Lookup) => boolean | undefined,
  complain: Complain,
  doubt: (lookup: Lookup, make: () => Diagnostic) => void,
): Answer[] {
  const open = new Map<string, Pick<OpenAnswer, 'supply' | 'choices'>>();
  return pool.model.lookups.flatMap((lookup): Answer[] => {
    const certain = madeHere(lookup) === true;
    if (!lookup.open) {
      // The class that is passed may be any of those that make its base ambiguous.
      const mayFit = lookup.possible === 'or-subclass' && pool.byType(classOf(lookup)).length > 0;
      const doubted: Complain = (make) => (mayFit ? undefined : doubt(lookup, make));
      return [
        answer(pool, lookup, certain, certain && !lookup.possible && !mayBeHanded(pool, lookup) ? complain : doubted),
      ];
    }
    if (madeHere(lookup) === false) return [];
    if (!open.has(lookup.key)) open.set(lookup.key, answerOpen(pool, lookup));
    // Nothing shows that it asks for a bean which it cannot wait for, so that is for the call to find out.
    return [{ lookup, certain, promised: true, ...open.get(lookup.key)! }];
  });
}

/** The calls of one configuration give contexts of one type, but only some of them may be handed the bean. */
function mayBeHanded({ model, hierarchy }: Pool, { root, type, name }: Lookup): boolean {
  const isIt = (each: Handed) =>
    type ? provides(hierarchy, each.type, present(unpromised(type))) : each.name === name;
  return model.contexts.some((call) => call.root.id === root?.id && call.handed?.some(isIt));
}

function classOf({ given, type }: Lookup): TypeRef {
  return given ? named(given.id) : type!;
}

function answerOpen(pool: Pool, lookup: Lookup): Pick<OpenAnswer, 'supply' | 'choices'> {
  const beans = [...new Set([...pool.byName.values()].flat())];
  const choices = choicesOf(pool, lookup, beans, (constant) => answer(pool, constant, false, () => {}));
  const supplied = new Set(choices.flatMap((choice) => ('supply' in choice ? beansOf(choice.supply) : [])));
  return { choices, supply: { kind: 'list', beans: [...supplied] } };
}

function answer(pool: Pool, lookup: Lookup, certain: boolean, complain: Complain): Answer {
  const { span, name } = lookup;
  if (lookup.kind === 'autowire') {
    const type = objectType(lookup);
    const beans = pool.definitions.filter(
      (each) =>
        each.source.kind === 'given' &&
        !each.source.byNest &&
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
  const stated = written && present(written);
  const type = stated && lookup.given ? narrowed(pool, stated, named(lookup.given.id)) : stated;
  const supply = resolve(
    pool,
    { type, name, optional: stated !== written, span, asker: 'this look-up', absence: 'fails-the-call' },
    complain,
  );
  return { lookup, certain, promised: promised !== undefined, supply };
}

/** `get<Mailer>(Smtp)` asks for the class. Where no bean has it, as after a replacement, the type argument decides. */
function narrowed(pool: Pool, stated: TypeRef, given: TypeRef): TypeRef {
  const both: TypeRef = { kind: 'intersection', members: [stated, given] };
  return [both, given].find((type) => pool.byType(type).length > 0) ?? stated;
}

/** What `autowire` is given. Of `Object.assign`'s intersection, any one part may be the class. */
function objectType(lookup: Lookup): TypeRef {
  const type = present(lookup.type!);
  return type.kind === 'intersection' ? { ...type, kind: 'union' } : type;
}
