import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { hasErrors } from '../../diagnostics/report.js';
import type { Model } from '../../model/program.js';
import type { Plan } from '../../plan/plan.js';
import { asyncStore } from './async-store.js';
import { cacheKeyMismatch } from './evictions/cache-key-mismatch.js';
import { undeclaredTransaction } from './evictions/undeclared-transaction.js';
import { unfilledCache } from './evictions/unfilled-cache.js';
import { invalidBatch } from './invalid-batch.js';
import { invalidCacheOption } from './invalid-cache-option.js';
import { invalidDuration } from './invalid-duration.js';
import { missingCacheName } from './missing-cache-name.js';
import { neverStale } from './never-stale.js';
import { whoseValue } from './ownership/index.js';
import { sharedEntries } from './ownership/shared-entries.js';
import { cacheValueMismatch } from './results/cache-value-mismatch.js';
import { cachedVoid } from './results/cached-void.js';
import { lostThenable } from './results/lost-thenable.js';
import { singleUseResult } from './results/single-use-result.js';
import { unstorableValue } from './results/unstorable-value.js';
import { lazyTracer } from './trace/index.js';
import { unknownCache } from './unknown-cache.js';
import { unusableKey } from './unusable-key.js';
import { usagesOf } from './usages.js';

/** The rules share one list of usages, since working out each key is most of their cost. */
function checkCaching(model: Model, plan: Plan): Diagnostic[] {
  const all = usagesOf(model, plan);
  // A class that merely fits a factory's type may never be the bean's, so it is blamed for nothing.
  const usages = all.filter(({ variant }) => variant.expected);
  const mismatches = cacheValueMismatch(usages);
  const tracer = lazyTracer(model, plan);
  const faults = [
    ...invalidCacheOption(model),
    ...invalidBatch(usages),
    ...invalidDuration(model, plan),
    ...missingCacheName(usages),
    ...unknownCache(usages),
    ...neverStale(usages),
    ...unusableKey(usages),
  ];
  return [
    ...faults,
    ...cachedVoid(usages),
    ...asyncStore(usages),
    ...unstorableValue(usages),
    ...singleUseResult(usages, tracer),
    ...lostThenable(usages),
    ...cacheKeyMismatch(model, all),
    // A reader that names no cache, or the wrong one, can be why nothing fills another.
    ...(hasErrors(faults) ? [] : unfilledCache(model, all)),
    ...undeclaredTransaction(model, plan, usages, tracer),
    ...mismatches,
    ...sharedEntries(model, usages, mismatches, tracer),
    ...whoseValue(model, plan, usages, tracer),
  ];
}

/** The rules about cache annotations. */
export const cachingRules: readonly ((model: Model, plan: Plan) => Diagnostic[])[] = [checkCaching];
