import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import { oncePerPlace, type Usage } from './usages.js';

export function missingCacheName(usages: readonly Usage[]): Diagnostic[] {
  return oncePerPlace(
    usages.flatMap(({ operation: { kind, names, options, span } }) => {
      const empty = names.some((name) => !name.trim());
      const reachesAll =
        kind === 'CacheEvict' &&
        options.tags &&
        !['key', 'keyFromResult', 'each', 'allEntries'].some((name) => options[name]);
      return empty || (names.length === 0 && !reachesAll) ? [report('missing-cache-name', span, { kind, empty })] : [];
    }),
  );
}
