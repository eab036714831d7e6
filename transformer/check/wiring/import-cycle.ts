import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { Model } from '../../model/program.js';
import type { Plan } from '../../plan/plan.js';

/** The imports that the plan adds must not make a class load before its base. */
export function importCycle(_model: Model, plan: Plan): Diagnostic[] {
  const { file } = plan.call.span;
  return plan.beans.flatMap(({ source, variants }) => {
    const chain = source.kind === 'class' ? variants[0]!.chain : [];
    const at = chain.findIndex(
      (base, index) => index > 0 && base.span.file === file && chain[index - 1]!.span.file !== file,
    );
    return at < 0
      ? []
      : report('import-cycle', chain[at - 1]!.span, { name: chain[at - 1]!.name, base: chain[at]!.name });
  });
}
