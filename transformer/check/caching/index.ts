import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Model } from '../../model/program.js';
import type { Plan } from '../../plan/plan.js';
import { asyncStore } from './async-store.js';
import { cacheKeyMismatch } from './cache-key-mismatch.js';
import { cacheValueMismatch } from './cache-value-mismatch.js';
import { cachedVoid } from './cached-void.js';
import { invalidBatch } from './invalid-batch.js';
import { invalidCacheOption } from './invalid-cache-option.js';
import { invalidDuration } from './invalid-duration.js';
import { missingCacheName } from './missing-cache-name.js';
import { neverStale } from './never-stale.js';
import { sharedEntries } from './shared-entries.js';
import { unknownCache } from './unknown-cache.js';
import { unstorableValue } from './unstorable-value.js';
import { unusableKey } from './unusable-key.js';
import { usagesOf } from './usages.js';

/** The rules share one list of usages, since working out each key is most of their cost. */
function checkCaching(model: Model, plan: Plan): Diagnostic[] {
  const all = usagesOf(model, plan);
  // A class that merely fits a factory's type may never be the bean's, so it is blamed for nothing.
  const usages = all.filter(({ variant }) => variant.expected);
  const mismatches = cacheValueMismatch(usages);
  return [
    ...invalidCacheOption(model),
    ...invalidBatch(usages),
    ...invalidDuration(model, plan),
    ...missingCacheName(usages),
    ...unknownCache(usages),
    ...neverStale(usages),
    ...unusableKey(usages),
    ...cachedVoid(usages),
    ...asyncStore(usages),
    ...unstorableValue(usages),
    ...cacheKeyMismatch(model, all),
    ...mismatches,
    ...sharedEntries(usages, mismatches),
  ];
}

/** The rules about cache annotations. */
export const cachingRules: readonly ((model: Model, plan: Plan) => Diagnostic[])[] = [checkCaching];
