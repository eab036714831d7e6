import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { Model } from '../../model/program.js';
import { nameOfId } from '../../model/type-refs.js';
import { lossOf } from '../../plan/order/missed.js';
import type { AdvisedMethod, Bean, Plan } from '../../plan/plan.js';

/** A required processor, or an advice's advisor, must exist. One lack is one report, however many beans it affects. */
export function missingProcessor(model: Model, plan: Plan): Diagnostic[] {
  const first = new Map<string, Diagnostic>();
  for (const bean of plan.beans) {
    for (const { processor, reason } of bean.requirements) {
      if (reason.kind === 'advice') {
        for (const [lack, diagnostic] of lacksOf(model, plan, bean, reason.advised))
          if (!first.has(lack)) first.set(lack, diagnostic);
      } else if (reason.kind === 'declared' && processor === undefined) {
        const name = nameOfId(reason.id);
        const help = `make ${name} a bean that implements BeanPostProcessor, and scan or import it`;
        const facts = {
          bean: bean.name,
          loss: `@RequiresProcessor(${name}) cannot hold`,
          lack: 'the context has no such processor',
          help,
        };
        first.set(`${bean.index} ${reason.id}`, report('missing-processor', reason.span, facts));
      }
    }
  }
  return [...first.values()];
}

/** What the plan lacks for one method's annotations to take effect, by the thing that is lacking. */
function lacksOf(model: Model, plan: Plan, bean: Bean, advised: AdvisedMethod): [string, Diagnostic][] {
  const lacks: [string, Diagnostic][] = [];
  const [operation] = advised.operations;
  if (operation && !plan.caching) {
    const help = `add @EnableCaching() to ${model.declarations.get(plan.call.root.id)?.name}`;
    lacks.push([
      'caching',
      report('missing-processor', operation.span, {
        bean: bean.name,
        loss: lossOf(advised),
        lack: 'the context has no @EnableCaching()',
        help,
      }),
    ]);
  }
  for (const annotation of advised.advice.filter(
    (each) => !advised.advisors.some((link) => link.annotation === each),
  )) {
    const name = nameOfId(annotation.id);
    const loss = lossOf({ ...advised, operations: [], advice: [annotation] });
    const help = `add a class marked @Advisor({ on: ${name} }), and scan or import it`;
    lacks.push([
      annotation.id,
      report('missing-processor', annotation.span, {
        bean: bean.name,
        loss,
        lack: `the context has no advisor for @${name}`,
        help,
      }),
    ]);
  }
  return lacks;
}
