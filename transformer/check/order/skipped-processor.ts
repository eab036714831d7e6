import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { Model } from '../../model/program.js';
import { missTest } from '../../plan/order/missed.js';
import type { Bean, Plan } from '../../plan/plan.js';
import { chainFinder, chainNotes } from '../chains.js';

/** A processor that takes every bean should see every ordinary one. */
export function skippedProcessor(_model: Model, plan: Plan): Diagnostic[] {
  const misses = missTest(plan);
  const chainTo = chainFinder(plan);
  return plan.steps.flatMap((step) => {
    const bean = plan.beans[step.bean]!;
    if (step.starting === undefined || isExempt(plan, bean)) return [];
    // An error about the same bean says it already.
    if (bean.requirements.some(({ processor }) => processor !== undefined && misses(step, processor))) return [];
    const processors = bean.processors
      .filter((index) => !plan.beans[index]!.processor!.target && misses(step, index))
      .map((index) => plan.beans[index]!.name);
    if (processors.length === 0) return [];
    const chain = chainTo(step.starting, bean.index);
    return report(
      'skipped-processor',
      chain[0]?.edge.span ?? bean.span,
      { bean: bean.name, processors },
      { notes: chainNotes(plan, chain) },
    );
  });
}

function isExempt(plan: Plan, { processor, marks, source }: Bean): boolean {
  const isConfiguration =
    source.kind === 'class' &&
    (source.declaration.role === 'configuration' || source.declaration.id === plan.call.root.id);
  return processor !== undefined || marks.infrastructure === true || isConfiguration;
}
