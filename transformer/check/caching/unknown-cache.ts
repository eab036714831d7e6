import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { nearest } from '../../diagnostics/nearest.js';
import { report } from '../../diagnostics/report.js';
import { byCache, createCacheFinder, oncePerPlace, type Usage } from './usages.js';

const MAX_LISTED = 10;

/** A name that the manager does not have. Where a factory can return several managers, each must have it. */
export function unknownCache(all: readonly Usage[]): Diagnostic[] {
  const find = createCacheFinder();
  return byCache(all).flatMap(({ cache, usages }) => {
    const manager = usages[0]!.manager!;
    const lacking = cache.trim() ? manager.managers?.find((facts) => !find(facts, cache)) : undefined;
    if (!lacking) return [];
    const names = lacking.caches!.map(({ name }) => name);
    const listed = names.slice(0, MAX_LISTED).map((name) => `'${name}'`);
    if (names.length > MAX_LISTED) listed.push(`and ${names.length - MAX_LISTED} more`);
    const notes = [{ text: 'its caches are listed at', span: lacking.span, detail: listed.join(', ') || 'none' }];
    const facts = { cache, manager: manager.name, nearest: nearest(cache, names)[0] };
    return oncePerPlace(usages.map(({ operation }) => report('unknown-cache', operation.span, facts, { notes })));
  });
}
