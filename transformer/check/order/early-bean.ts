import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { Model } from '../../model/program.js';
import { earlyFacts, missTest, titleOf } from '../../plan/order/missed.js';
import type { Bean, BeanIndex, Plan, Requirement } from '../../plan/plan.js';
import { chainFinder, chainNotes, type Link } from '../chains.js';

/** A bean that is created before a processor that it requires. */
export interface Early {
  readonly plan: Plan;
  readonly bean: Bean;
  /** The processor whose start creates it. */
  readonly starting: BeanIndex;
  /** Never empty. */
  readonly missed: readonly Requirement[];
  /** The shortest way to `starting`, the bean's own link first. */
  chain(): Link[];
}

export function earlyBeansOf(plan: Plan): Early[] {
  const misses = missTest(plan);
  const chainTo = chainFinder(plan);
  return plan.steps.flatMap((step) => {
    const { starting } = step;
    if (starting === undefined) return [];
    const bean = plan.beans[step.bean]!;
    const missed = bean.requirements.filter(({ processor }) => processor !== undefined && misses(step, processor));
    return missed.length > 0 ? { plan, bean, starting, missed, chain: () => chainTo(starting, bean.index) } : [];
  });
}

/**
 * A bean must not be created before a processor that it requires. The help given here promises nothing;
 * `withRemedies` replaces it where it can show that a change works.
 */
export function earlyBean(_model: Model, plan: Plan): Diagnostic[] {
  return earlyBeansOf(plan).map((early) => {
    const { bean, missed } = early;
    const chain = early.chain();
    const facts = { ...earlyFacts(plan, bean, missed[0]!), help: [nextStep(early, chain[0])] };
    return report('early-bean', chain[0]?.edge.span ?? bean.span, facts, { notes: chainNotes(plan, chain) });
  });
}

function nextStep({ plan, bean }: Early, link: Link | undefined): string {
  if (!link) return `${bean.name} is itself a processor: move the part that requires another one into an ordinary bean`;
  const holder = plan.beans[link.from]!;
  const name = holder.source.kind === 'proxy-processor' ? titleOf(holder) : holder.name;
  return `let ${name} start without ${bean.name}, or move what it needs of ${bean.name} into a bean that requires no processor`;
}
