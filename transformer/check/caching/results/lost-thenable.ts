import type { Diagnostic } from '../../../diagnostics/diagnostic.js';
import { report } from '../../../diagnostics/report.js';
import { groupBy } from '../../../model/groups.js';
import { place, type Usage } from '../usages.js';

/** A cache awaits what a method returns, so its callers get a plain promise, whatever the method's type says. */
export function lostThenable(usages: readonly Usage[]): Diagnostic[] {
  const byMethod = groupBy(usages, ({ advised }) => (advised.signature!.thenable ? [place(advised.method.span)] : []));
  return [...byMethod.values()].map(([usage]) => {
    const { thenable, value } = usage!.advised.signature!;
    return report('lost-thenable', usage!.span, { method: usage!.label, ...thenable!, value: value.text });
  });
}
