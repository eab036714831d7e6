import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { Declaration } from '../../model/declarations.js';
import type { Model } from '../../model/program.js';
import type { Plan } from '../../plan/plan.js';

/** Generated code must be able to name each class that it constructs. */
export function unreachableClass(_model: Model, plan: Plan): Diagnostic[] {
  return plan.beans.flatMap(({ source }) => {
    if (source.kind !== 'class' || isReachable(plan, source.declaration)) return [];
    const { name, span, origin, id } = source.declaration;
    return report('unreachable-class', origin === 'source' ? span : plan.reached.get(id)!.mention.span, { name });
  });
}

function isReachable(plan: Plan, { id, span, origin, visibleIn }: Declaration): boolean {
  const call = plan.call.span;
  if (visibleIn) return span.file === call.file && visibleIn.start <= call.start && call.end <= visibleIn.end;
  const { mention, from } = plan.reached.get(id)!;
  return origin === 'source' || from?.owner.origin === 'library' || mention.imported !== undefined;
}
