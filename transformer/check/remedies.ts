import { printType } from '../model/type-refs.js';
import type { Plan, Requirement, Step } from '../plan/plan.js';
import type { Link } from './chains.js';

/** Ways to keep a bean from being created early. */
export function remediesFor(plan: Plan, step: Step, chain: readonly Link[], missed: readonly Requirement[]): string[] {
  const remedies: string[] = [];
  const nameOf = (index: number) => plan.beans[index]!.name;
  for (const { from, edge } of chain) {
    if (edge.reason === 'configuration')
      remedies.push(`make the @Bean method ${nameOf(from)} static, or move it to a class that injects nothing`);
  }
  const call = chain.find(({ edge }) => edge.reason === 'get');
  const site = chain.find(({ edge }) => edge.site && edge.when === 'before');
  if (call)
    remedies.push(`call get() later, outside of the constructor, factory and init methods of ${nameOf(call.from)}`);
  else if (site) remedies.push(`inject Lazy<${printType(site.edge.site!.type)}> in ${nameOf(site.from)}`);

  const starting = plan.beans[step.starting!]!;
  const last = plan.beans[plan.processors.findLast((index) => missed.some(({ processor }) => processor === index))!]!;
  if (starting !== last && starting.source.kind !== 'proxy-processor') {
    const { phase, order } = last.processor!;
    if (phase === 'regular')
      remedies.push(`start ${last.name} before ${starting.name}, with @Order or @PriorityOrdered`);
    else
      remedies.push(
        `start ${starting.name} later, with @${phase === 'priority' ? 'PriorityOrdered' : 'Order'}(${order + 1})`,
      );
  }
  return remedies.length
    ? remedies
    : [`remove the dependency of ${nameOf(chain[0]?.from ?? step.bean)} on ${nameOf(step.bean)}`];
}
