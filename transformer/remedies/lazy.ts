import type { Early } from '../check/order/early-bean.js';
import type { Declaration, Site } from '../model/declarations.js';
import { chainOf, instanceType, type Hierarchy } from '../model/hierarchy.js';
import { argumentsIf, named } from '../model/type-refs.js';
import type { DeclarationId, Span } from '../model/types.js';
import { missTest } from '../plan/order/missed.js';
import { constructorOwner } from '../plan/order/start-calls.js';
import { trace } from '../plan/order/tracing.js';
import type { Bean, Plan } from '../plan/plan.js';
import type { Planner } from '../plan/planner.js';
import type { BeanHost, Change, HeldSite, SourceAccess } from './changes.js';

/** The change that makes one of a bean's sites `Lazy`, unless the site is not the user's to change. */
export function lazyChange(planner: Planner, access: SourceAccess, bean: Bean, site: Site): Change | undefined {
  const injections = [...bean.parameters, ...bean.variants.flatMap(({ fields }) => fields)];
  const injection = injections.find((each) => each.site === site);
  if (!injection || injection.owner.origin !== 'source' || site.rest) return undefined;
  const { owner } = injection;
  const method = bean.source.kind === 'method' && bean.parameters.includes(injection) ? bean.source.method : undefined;
  // An override runs in this method's place, with parameters of its own.
  if (method && !owner.methods.includes(method)) return undefined;

  const sites: HeldSite[] = [];
  const passes: Span[] = [];
  const add = (host: BeanHost, each: Site) => {
    if (!sites.some((held) => held.site.span === each.span))
      sites.push({ ...host, site: each, relatives: relativesOf(planner, host.owner) });
  };
  add({ owner, method }, site);
  for (const held of sites) {
    const parameters = held.method?.factory!.sites ?? held.owner.constructorSites ?? [];
    const index = parameters.findIndex(({ span }) => span === held.site.span);
    for (const use of held.method?.uses ?? held.owner.constructorUses) {
      if (use.kind !== 'passed' || use.index !== index || use.deferred) continue;
      const receiver = receiverOf(planner.hierarchy, held.owner, use.id);
      const parameter = receiver?.constructorSites![use.position];
      // Any other constructor is given the bean itself, by a `get()` in the argument.
      if (receiver?.origin !== 'source' || !parameter || parameter.rest) continue;
      passes.push(use.span);
      if (!argumentsIf(parameter.type, 'prewire#Lazy')) add({ owner: receiver }, parameter);
    }
  }
  return { kind: 'lazy', passes, sites: sites.map((held) => ({ ...held, usedAt: access.usedAtOnce(held, passes) })) };
}

/** The class whose constructor `new` of the class `id` runs, or else `super` in `caller`. */
function receiverOf(hierarchy: Hierarchy, caller: Declaration, id: DeclarationId | undefined): Declaration | undefined {
  const chain = chainOf(hierarchy.lineage(id ? named(id) : instanceType(caller)));
  return constructorOwner(id ? chain : chain.slice(1));
}

/** The classes whose code can run on the same object as that of `owner`: its bases and its subclasses. */
export function relativesOf({ model, hierarchy }: Planner, owner: Declaration): DeclarationId[] {
  const chainOfClass = (declaration: Declaration) => chainOf(hierarchy.lineage(instanceType(declaration)));
  const subclasses = [...model.declarations.values()].filter(
    (each) => each.bases.length > 0 && chainOfClass(each).includes(owner),
  );
  return [...chainOfClass(owner), ...subclasses].filter((each) => each !== owner).map(({ id }) => id);
}

const HOOKS = ['postProcessBeforeInitialization', 'postProcessAfterInitialization'];

/**
 * Whether, in a plan that has the change, a processor's hook would call the new `get()` while it is still too early.
 * The order check leaves that to the run time, but it would be poor help to trade a build error for a failed start.
 */
export function hookAsksEarly(plan: Plan, change: Change, { missed }: Early): boolean {
  if (change.kind !== 'lazy') return false;
  const misses = missTest(plan);
  const asks = ({ chain }: Bean['variants'][number]) => {
    const fields = change.sites
      .filter(({ owner }) => chain.some(({ id }) => id === owner.id))
      .map(({ site }) => site.field);
    return chain
      .flatMap((owner) => owner.methods.filter(({ name }) => HOOKS.includes(name)).map(({ uses }) => ({ owner, uses })))
      .flatMap((body) => trace(chain, body))
      .some(
        ({ use, deferred }) => !deferred && use.kind === 'member' && use.how === 'get' && fields.includes(use.name),
      );
  };
  const askers = plan.processors.filter((index) => plan.beans[index]!.variants.some(asks));
  return plan.steps.some(
    (step) =>
      askers.some((index) => !misses(step, index) && plan.beans[step.bean]!.processors.includes(index)) &&
      missed.some(({ processor }) => misses(step, processor!)),
  );
}
