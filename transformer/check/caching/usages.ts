import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { entrySignature } from '../../model/caching/entries.js';
import type { CacheFacts, CacheSignature, ManagerFacts } from '../../model/caching/index.js';
import { groupBy } from '../../model/groups.js';
import type { Model } from '../../model/program.js';
import type { Span } from '../../model/types.js';
import { canCoexist } from '../../plan/conditions/decide.js';
import type { AdvisedMethod, Bean, CacheOperation, Plan, Variant } from '../../plan/plan.js';
import { createKeyReader, type Key } from './keys.js';

/** One cache annotation as it applies to one method of one bean. */
export interface Usage {
  readonly bean: Bean;
  readonly variant: Variant;
  readonly advised: AdvisedMethod;
  readonly operation: CacheOperation;
  /** Of one entry: under `each`, of one member. */
  readonly signature: CacheSignature;
  readonly manager?: Bean;
  /** `Class.method`, by the bean's class. */
  readonly label: string;
  /** Where to report a fault of this method: the annotation, or the method where the annotation is on a whole class. */
  readonly span: Span;
  /** Absent for an eviction that names no single entry. */
  readonly key?: Key;
}

export function usagesOf(model: Model, plan: Plan): Usage[] {
  const keyOf = createKeyReader();
  const onClasses = new Set(
    [...model.declarations.values()].flatMap(({ caching }) => caching.map(({ span }) => place(span))),
  );
  const usages: Usage[] = [];
  for (const bean of plan.beans) {
    if (bean.alias) continue;
    for (const variant of bean.variants) {
      for (const advised of variant.advised) {
        const { method } = advised;
        if (!advised.signature) continue;
        for (const operation of advised.operations) {
          const signature = entrySignature(operation, advised.signature);
          usages.push({
            bean,
            variant,
            advised,
            operation,
            signature,
            manager: operation.manager === undefined ? undefined : plan.beans[operation.manager],
            label: `${variant.declaration.name}.${method.name}`,
            span: onClasses.has(place(operation.span)) ? method.span : operation.span,
            key: keyOf(operation, method.parameters, signature),
          });
        }
      }
    }
  }
  return usages;
}

/** Equal for spans that start at one spot. */
export function place({ file, start }: Span): string {
  return `${start} ${file}`;
}

/** Keeps the first diagnostic at each spot: an annotation that many beans inherit is still one fault. */
export function oncePerPlace(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return [...groupBy(diagnostics, ({ span }) => [span ? place(span) : '']).values()].map(([first]) => first!);
}

/** The usages of each cache. Two managers' caches of one name are different caches. */
export function byCache(usages: readonly Usage[]): { cache: string; usages: Usage[] }[] {
  const groups = groupBy(usages, ({ manager, operation }) =>
    manager ? [...new Set(operation.names)].map((name) => `${manager.index} ${name}`) : [],
  );
  return Array.from(groups, ([id, group]) => ({ cache: id.slice(id.indexOf(' ') + 1), usages: group }));
}

/** Sets of usages that certainly can name one entry of one cache. */
export function sharingKeys(usages: readonly Usage[]): Usage[][] {
  return [...groupBy(usages, ({ key }) => key?.forms ?? []).values()].filter((group) => group.length > 1);
}

/** Whether two usages that have a key in common can both use it, in one run of the program. */
export function canMeet(a: Usage, b: Usage): boolean {
  if (a.bean === b.bean ? a.variant !== b.variant : !canCoexist(a.bean, b.bean)) return false;
  // Two conditions may divide the keys between them.
  const [first, second] = [a.operation.options.condition, b.operation.options.condition];
  return !first || !second || place(first.span) === place(second.span);
}

/** Whether a manager is certain to keep its entries in this process alone. */
export function isInMemory(manager: Bean | undefined): boolean {
  if (!manager?.managers) return manager?.source.kind === 'default-caches';
  const returned = manager.source.kind === 'method' ? manager.source.method.returned : undefined;
  const mayBeOther = returned !== undefined && returned.classes.length + returned.unknown.length > 0;
  return !mayBeOther && manager.managers.every(({ store }) => store === 'memory');
}

/** Finds what a manager says about a cache, its defaults included; nothing where it has no such cache. */
export function createCacheFinder(): (manager: ManagerFacts, name: string) => CacheFacts | undefined {
  const indexes = new Map<ManagerFacts, ReadonlyMap<string, CacheFacts>>();
  return (manager, name) => {
    const { caches, defaults } = manager;
    if (!indexes.has(manager)) indexes.set(manager, new Map(caches?.map((cache) => [cache.name, cache])));
    const own = indexes.get(manager)!.get(name);
    if (!own && caches && !defaults) return undefined;
    return { hasCodec: Boolean(own?.hasCodec || defaults?.hasCodec), hasTtl: Boolean(own?.hasTtl || defaults?.hasTtl) };
  };
}
