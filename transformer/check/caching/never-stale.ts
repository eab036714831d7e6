import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import { createCacheFinder, oncePerPlace, type Usage } from './usages.js';

/** An option about stale entries, where neither the annotation nor the cache has a `ttl` to make one stale. */
export function neverStale(usages: readonly Usage[]): Diagnostic[] {
  const find = createCacheFinder();
  return oncePerPlace(
    usages.flatMap(({ operation: { kind, names, options }, manager }) => {
      const option = ['staleWhileRevalidate', 'staleIfError'].find((name) => options[name]?.kind === 'static');
      if (kind !== 'Cacheable' || !option || options.ttl || !manager) return [];
      const cache = names.find(
        (name) =>
          manager.source.kind === 'default-caches' ||
          manager.managers?.some((facts) => find(facts, name)?.hasTtl === false),
      );
      if (cache === undefined) return [];
      const problem = `${option} has no effect, because the entries of '${cache}' never get stale`;
      const help = "give the annotation or the cache a ttl, as in { ttl: '5m' }";
      return [report('invalid-cache-option', options[option]!.span, { problem, help })];
    }),
  );
}
