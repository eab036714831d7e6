import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import { groupBy } from '../../model/groups.js';
import { place, type Usage } from './usages.js';

/** One for each method or annotation, however many annotations are stacked on the same parameters. */
export function unusableKey(usages: readonly Usage[]): Diagnostic[] {
  const flawed = usages.filter(({ key }) => key?.flaw);
  const byMethod = groupBy(flawed, ({ key, span, advised }) => [place(key!.custom ? span : advised.method.span)]);
  const worst = (group: readonly Usage[]) => group.find(({ key }) => key!.flaw!.certain) ?? group[0]!;
  const bySpot = groupBy([...byMethod.values()].map(worst), ({ span }) => [place(span)]);
  return [...bySpot.values()].map(worst).map(({ key, span, label }) => {
    const facts = { method: label, custom: key!.custom, ...key!.flaw! };
    return report('unusable-key', span, facts, { severity: facts.certain ? 'error' : 'warning' });
  });
}
