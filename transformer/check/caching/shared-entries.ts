import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import { byCache, groupBy, oncePerPlace, place, sharingKeys, type Usage } from './usages.js';

/** One `@Cacheable` that gives several methods or beans the same keys, unless `mismatches` already blame it. */
export function sharedEntries(all: readonly Usage[], mismatches: readonly Diagnostic[]): Diagnostic[] {
  const blamed = new Set(mismatches.map(({ span }) => place(span!)));
  const readers = all.filter(({ operation }) => operation.kind === 'Cacheable' && !blamed.has(place(operation.span)));
  const diagnostics = byCache(readers).flatMap(({ cache, usages }) =>
    [...groupBy(usages, ({ operation }) => [place(operation.span)]).values()].flatMap(sharingKeys).flatMap((group) => {
      const first = group[0]!;
      const second = group.find(
        ({ bean, variant, advised }) => bean !== first.bean || (variant === first.variant && advised !== first.advised),
      );
      if (!second) return [];
      const beans = first.advised.method.name === second.advised.method.name;
      const name = ({ bean, advised, label }: Usage) => (beans ? `${bean.name}.${advised.method.name}` : label);
      const notes = [first, second].map((usage) => ({
        text: `covers ${name(usage)}`,
        span: beans ? usage.bean.span : usage.advised.method.span,
      }));
      const facts = { cache, first: name(first), second: name(second), beans };
      return [report('shared-entries', first.operation.span, facts, { notes })];
    }),
  );
  return oncePerPlace(diagnostics);
}
