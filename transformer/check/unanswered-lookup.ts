import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Program } from './rules.js';

/** A look-up on a context that nobody can identify must have an answer in at least one of the program's plans. */
export function unansweredLookup({ planner: { model }, planned }: Program): Diagnostic[] {
  if (planned.length === 0) return [];
  return model.lookups.flatMap((lookup) => {
    const holder = lookup.holder && model.declarations.get(lookup.holder.id);
    // A bean class that no plan uses never makes its look-ups, and a library's are for other programs too.
    const isIdle = holder?.role !== undefined || lookup.shipped;
    if (lookup.root || isIdle || !planned.every(({ doubts }) => doubts.has(lookup))) return [];
    return planned[0]!.doubts.get(lookup)!();
  });
}
