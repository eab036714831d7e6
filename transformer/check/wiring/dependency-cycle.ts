import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { Model } from '../../model/program.js';
import { printType } from '../../model/type-refs.js';
import type { Edge, Plan } from '../../plan/plan.js';
import { fetchOf, markerOf } from '../../plan/typing/demands.js';
import { chainNotes, type Link } from '../chains.js';

/** No bean may need itself, however indirectly, in order to finish starting. */
export function dependencyCycle(_model: Model, plan: Plan): Diagnostic[] {
  return plan.cycles.map((cycle) => {
    const weakest =
      cycle.findLast(({ edge }) => edge.reason === 'get') ??
      cycle.findLast(({ edge }) => collects(edge)) ??
      cycle.findLast(({ edge }) => edge.site) ??
      cycle.at(-1)!;
    const names = cycle.map(({ from }) => plan.beans[from]!.name);
    const notes = cycle.length > 1 ? chainNotes(plan, cycle.toReversed()) : [];
    return report('dependency-cycle', weakest.edge.span, { names, help: helpFor(plan, cycle, weakest) }, { notes });
  });
}

function collects({ site }: Edge): boolean {
  return site !== undefined && markerOf(site.type) !== undefined;
}

function helpFor(plan: Plan, cycle: readonly Link[], { from, edge }: Link): string[] {
  const { name, source } = plan.beans[from]!;
  if (cycle.length === 1 && source.kind === 'class' && (edge.site || edge.reason === 'get') && !collects(edge)) {
    return ['use `this`: it is enough, since calls through `this` are cached and advised too'];
  }
  const method = cycle.find((link) => link.edge.reason === 'configuration');
  const first =
    edge.reason === 'get'
      ? `call ${fetchOf(edge.site)}() later, outside of the constructor, factory and init methods of ${name}`
      : edge.site
        ? `inject Lazy<${printType(edge.site.type)}> in ${name}, and call get() after the start`
        : `remove this dependency of ${name}, or give it a Lazy parameter instead`;
  return method ? [first, `or make the @Bean method ${plan.beans[method.from]!.name} static`] : [first];
}
