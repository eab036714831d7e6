import type { Diagnostic } from '../../../diagnostics/diagnostic.js';
import { report } from '../../../diagnostics/report.js';
import { findFlaw, unstorable } from '../flaws.js';
import { createCacheFinder, oncePerPlace, type Usage } from '../usages.js';

/** A result that Redis would not give back equal, in a cache without a codec. */
export function unstorableValue(usages: readonly Usage[]): Diagnostic[] {
  const find = createCacheFinder();
  return oncePerPlace(
    usages.flatMap(({ operation, manager, signature, span, label }) => {
      if (operation.kind === 'CacheEvict') return [];
      for (const facts of manager?.managers ?? []) {
        const cache = operation.names.find((name) => facts.store === 'redis' && find(facts, name)?.hasCodec === false);
        const flaw = cache === undefined ? undefined : findFlaw(signature.value, 'result', unstorable);
        if (!flaw) continue;
        const notes = [{ text: 'the caches are made at', span: facts.span }];
        const path = flaw.path === 'result' ? 'it' : flaw.path;
        return [report('unstorable-value', span, { method: label, cache: cache!, path, what: flaw.what }, { notes })];
      }
      return [];
    }),
  );
}
