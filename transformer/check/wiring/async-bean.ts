import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { Model } from '../../model/program.js';
import { nameOfId, printType } from '../../model/type-refs.js';
import type { Span } from '../../model/types.js';
import { beansOf, canAwait } from '../../plan/matching/resolve.js';
import { waitsOf } from '../../plan/order/timing.js';
import type { BeanIndex, Edge, Plan } from '../../plan/plan.js';
import { fetchOf } from '../../plan/typing/demands.js';
import { chainNotes, type Link } from '../chains.js';

/** A sync call must never have to create a bean that needs an `await`. */
export function asyncBean(_model: Model, plan: Plan): Diagnostic[] {
  const { started, waits } = waitsOf(plan);
  const check = (index: BeanIndex, span: Span, help: () => string): Diagnostic[] => {
    if (started.has(index) || !waits.has(index)) return [];
    const chain: Link[] = [];
    let at = index;
    let wait = waits.get(at)!;
    for (; 'edge' in wait; wait = waits.get(at)!) {
      chain.push({ from: at, edge: wait.edge });
      at = wait.edge.to;
    }
    const cause =
      at === index ? `its ${wait.own} is async` : `it needs '${plan.beans[at]!.name}', whose ${wait.own} is async`;
    return [
      report(
        'async-bean',
        span,
        { bean: plan.beans[index]!.name, cause, help: help() },
        { notes: chainNotes(plan, chain.reverse()) },
      ),
    ];
  };

  const sites = plan.beans.flatMap((bean) =>
    bean.edges.filter(
      (edge) =>
        edge.when !== 'before' &&
        !edge.promised &&
        edge.to !== bean.index &&
        (edge.site || edge.reason === 'bean-call'),
    ),
  );
  const lookups = plan.lookups.filter((answer) => !canAwait(answer) && (answer.certain || !answer.lookup.root));
  return [
    ...sites.flatMap((edge) => check(edge.to, edge.site?.span ?? edge.span, () => helpFor(edge))),
    ...plan.beans.flatMap(({ hosted, index, span }) =>
      hosted ? check(index, span, () => 'do that in onModuleInit: Nest cannot wait while it makes an object') : [],
    ),
    ...lookups.flatMap(({ lookup, supply }) =>
      beansOf(supply).flatMap((index) =>
        check(index, lookup.span, () =>
          lookup.kind === 'autowire'
            ? 'make that step sync: autowire cannot wait'
            : `await get<Promise<${printType(plan.beans[index]!.type)}>>() instead`,
        ),
      ),
    ),
  ];
}

function helpFor({ site }: Edge): string {
  if (site?.type.kind !== 'named') return 'inject the bean instead of calling its @Bean method';
  const [bean, ...rest] = site.type.args.map((each) => printType(each));
  return `declare it as ${nameOfId(site.type.id)}<${[`Promise<${bean}>`, ...rest].join(', ')}>, and await ${fetchOf(site)}()`;
}
