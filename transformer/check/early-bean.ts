import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { report } from '../diagnostics/report.js';
import type { Model } from '../model/program.js';
import type { Plan } from '../plan/plan.js';
import { chainFinder, chainNotes } from './chains.js';
import { earlyFacts, missTest } from './missed.js';
import { remediesFor } from './remedies.js';

/** A bean must not be created before a processor that it requires. */
export function earlyBean(_model: Model, plan: Plan): Diagnostic[] {
  const misses = missTest(plan);
  const chainTo = chainFinder(plan);
  return plan.steps.flatMap((step) => {
    const bean = plan.beans[step.bean]!;
    const missed = bean.requirements.filter(({ processor }) => processor !== undefined && misses(step, processor));
    if (step.starting === undefined || !missed[0]) return [];
    const chain = chainTo(step.starting, bean.index);
    const help = remediesFor(plan, step, chain, missed).map((line, index) => (index ? `or ${line}` : line));
    const facts = { ...earlyFacts(plan, bean, missed[0]), help };
    return report('early-bean', chain[0]?.edge.span ?? bean.span, facts, { notes: chainNotes(plan, chain) });
  });
}
