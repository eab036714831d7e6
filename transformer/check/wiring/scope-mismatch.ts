import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { Scope } from '../../model/declarations.js';
import type { Model } from '../../model/program.js';
import { argumentsIf, printType } from '../../model/type-refs.js';
import { inputsOf } from '../../plan/beans/injections.js';
import { scopeOf } from '../../plan/nest/hosted.js';
import type { Bean, BeanIndex, Edge, Plan } from '../../plan/plan.js';
import { chainNotes, type Link } from '../chains.js';

/** How short a lifetime is. A prototype lives as long as its holder. */
const BREVITY: Readonly<Record<Scope, number>> = { singleton: 0, prototype: 0, session: 1, request: 2 };

/** A bean must not hold one that ends before it does. */
export function scopeMismatch(_model: Model, plan: Plan): Diagnostic[] {
  if (plan.beans.every((bean) => bean.scope === 'singleton')) return [];
  const through = shortestHeld(plan);
  return plan.beans.flatMap((holder) => {
    const holderScope = scopeOf(holder);
    if (holderScope === 'prototype') return [];
    return holder.edges.filter(holds).flatMap((edge) => {
      const chain: Link[] = [{ from: holder.index, edge }];
      for (let link; (link = through.get(chain[0]!.edge.to));) chain.unshift(link);
      const held = plan.beans[chain[0]!.edge.to]!;
      const facts = (bean: Bean) => ({
        holder: holder.name,
        holderScope,
        held: bean.name,
        heldScope: bean.scope,
        help: helpFor(plan, edge),
      });
      if (BREVITY[held.scope] > BREVITY[holderScope]) {
        return report('scope-mismatch', edge.span, facts(held), {
          notes: chain.length > 1 ? chainNotes(plan, chain, 'held by') : [],
        });
      }
      const direct = plan.beans[edge.to]!;
      const keepsOne =
        holderScope === 'singleton' && direct.scope === 'prototype' && edge.when === 'before' && edge.site;
      // One that is made for its holder is meant to be kept, and one that takes arguments has an error of its own.
      const isOwn = () => inputsOf(direct).some(({ supply, site }) => supply.kind === 'point' || !site.optional);
      return keepsOne && !isOwn() ? report('scope-mismatch', edge.span, facts(direct), { severity: 'warning' }) : [];
    });
  });
}

/** A `Lazy` keeps what it got, and what is asked for during a bean's creation is needed whenever that happens. */
function holds(edge: Edge): boolean {
  return (
    edge.when !== 'later' || (edge.site !== undefined && argumentsIf(edge.site.type, 'prewire#Lazy') !== undefined)
  );
}

/** For each prototype that holds a request or session bean, the first link of the way to the shortest-lived. */
function shortestHeld(plan: Plan): Map<BeanIndex, Link> {
  const holders = new Map<BeanIndex, Link[]>();
  for (const bean of plan.beans.filter(({ scope }) => scope === 'prototype')) {
    for (const edge of bean.edges.filter(holds))
      holders.set(edge.to, [...(holders.get(edge.to) ?? []), { from: bean.index, edge }]);
  }
  const through = new Map<BeanIndex, Link>();
  for (const scope of ['request', 'session']) {
    const reached = plan.beans.filter((bean) => bean.scope === scope).map((bean) => bean.index);
    for (const index of reached) {
      for (const link of holders.get(index) ?? []) {
        if (through.has(link.from)) continue;
        through.set(link.from, link);
        reached.push(link.from);
      }
    }
  }
  return through;
}

function helpFor(plan: Plan, edge: Edge): string {
  if (edge.when === 'during') return 'ask for it later, in a method that runs during a request';
  if (!edge.site) return `give ${plan.beans[edge.to]!.name} a longer scope`;
  const type = argumentsIf(edge.site.type, 'prewire#Lazy')?.[0] ?? edge.site.type;
  return `inject Provider<${printType(type)}>, and call get() each time that it is needed`;
}
