import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Planning } from '../planning.js';

/**
 * A look-up on a context that nobody can identify must have an answer in at least one of the program's plans. So must
 * each thing that an argument may be, in one plan of its context: the choice may go with the profile.
 */
export function unansweredLookup({ planner: { model }, planned }: Planning): Diagnostic[] {
  if (planned.length === 0) return [];
  const certain = planned.map(({ plan }) => new Set(plan.lookups.flatMap((each) => (each.certain ? each.lookup : []))));
  return model.lookups.flatMap((lookup) => {
    const holder = lookup.holder && model.declarations.get(lookup.holder.id);
    // A bean class that no plan uses never makes its look-ups, and a library's are for other programs too.
    const isIdle = holder?.role !== undefined || lookup.shipped;
    const known = planned.filter((_, index) => certain[index]!.has(lookup));
    const asked = known.length > 0 || lookup.root || isIdle ? known : planned;
    return asked.length > 0 && asked.every(({ doubts }) => doubts.has(lookup)) ? asked[0]!.doubts.get(lookup)!() : [];
  });
}
