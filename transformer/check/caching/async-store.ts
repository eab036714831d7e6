import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import { groupBy } from '../../model/groups.js';
import { oncePerPlace, place, type Usage } from './usages.js';

/** A method whose type admits no promise, on Redis. A result of `any` or `T` gives its callers no reason to await. */
export function asyncStore(usages: readonly Usage[]): Diagnostic[] {
  const redisOf = ({ manager }: Usage) => manager?.managers?.find(({ store }) => store === 'redis');
  const stuck = usages.filter((usage) => redisOf(usage) && !canWait(usage));
  const byMethod = groupBy(stuck, ({ advised }) => [place(advised.method.span)]);
  return oncePerPlace(
    [...byMethod.values()].map(([usage]) => {
      const notes = [{ text: 'the caches are made at', span: redisOf(usage!)!.span }];
      return report('async-store', usage!.span, { method: usage!.label, manager: usage!.manager!.name }, { notes });
    }),
  );
}

function canWait({ advised }: Usage): boolean {
  const { timing, value } = advised.signature!;
  if (advised.method.timing === 'async' || timing === 'async') return true;
  return timing === 'either' && value.nodes[0]!.kind !== 'unknown';
}
