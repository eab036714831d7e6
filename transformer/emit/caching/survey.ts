import { batchOf, entrySignature } from '../../model/caching/entries.js';
import type { Shape } from '../../model/caching/index.js';
import type { Method } from '../../model/declarations.js';
import { components } from '../../plan/order/components.js';
import type { AdvisedMethod, Bean, CacheOperation, Plan, Variant } from '../../plan/plan.js';

/** What the code for one cached method needs to know about the rest of the plan. */
export interface CachingSurvey {
  /** Whether a load may come to call its own method, and so could end up waiting for itself. */
  isReentrant(advised: AdvisedMethod): boolean;
  /** Whether a load may come to call another reader of its caches, where one of those is a batch. */
  nests(advised: AdvisedMethod): boolean;
  /** The value types written to an operation's caches; absent where these are in memory, and no other deploy's. */
  writersOf(operation: CacheOperation): readonly Shape[] | undefined;
}

/** A cached method where it stands in a plan. */
interface Reader {
  readonly bean: Bean;
  readonly variant: Variant;
  readonly advised: AdvisedMethod;
}

export function surveyCaching(plan: Plan): CachingSurvey {
  const reentrant = new Set<AdvisedMethod>();
  const writers = new Map<string, Set<Shape>>();
  const readers = new Map<string, Reader[]>();
  const batched = new Set<string>();
  let cycles: readonly number[] | undefined;

  for (const bean of plan.beans) {
    for (const variant of bean.variants) {
      for (const advised of variant.advised) {
        if (!advised.signature) continue;
        for (const operation of advised.operations.filter(({ kind }) => kind !== 'CacheEvict')) {
          const { value } = entrySignature(operation, advised.signature);
          for (const cache of cachesOf(operation)) {
            writers.set(cache, (writers.get(cache) ?? new Set<Shape>()).add(value));
            if (operation.kind !== 'Cacheable') continue;
            if (!readers.get(cache)?.push({ bean, variant, advised })) readers.set(cache, [{ bean, variant, advised }]);
            if (batchOf(operation)) batched.add(cache);
          }
        }
        if (advised.signature.timing === 'sync') continue;
        const cycle = (cycles ??= components(plan.beans));
        const fields = bean.edges.filter(({ to }) => cycle[to] === cycle[bean.index]).map(({ site }) => site?.field);
        if (reaches(advised, [advised.method.name], methodsOf(variant), fields)) reentrant.add(advised);
      }
    }
  }
  const nesting = new Set([...batched].flatMap((cache) => nestingAmong(plan, readers.get(cache)!)));

  return {
    isReentrant: (advised) => reentrant.has(advised),
    nests: (advised) => nesting.has(advised),
    writersOf(operation) {
      const manager = operation.manager === undefined ? undefined : plan.beans[operation.manager];
      const inMemory = manager?.managers?.length && manager.managers.every(({ store }) => store === 'memory');
      if (inMemory || manager?.source.kind === 'default-caches') return undefined;
      return cachesOf(operation).flatMap((cache) => [...(writers.get(cache) ?? [])]);
    },
  };
}

function cachesOf({ manager, names }: CacheOperation): string[] {
  return names.map((name) => `${manager} ${name}`);
}

function methodsOf({ declaration, advised }: Variant): Method[] {
  return [...new Set([declaration, ...advised.map(({ owner }) => owner)])].flatMap(({ methods }) => methods);
}

/** The readers of one cache that may call one another: through `this`, or through a bean that leads to one. */
function nestingAmong(plan: Plan, readers: readonly Reader[]): AdvisedMethod[] {
  const users = plan.beans.map((): number[] => []);
  for (const { index, edges } of plan.beans) for (const { to } of edges) users[to]!.push(index);
  const leading = new Set(readers.map(({ bean }) => bean.index));
  for (const index of leading) for (const user of users[index]!) leading.add(user);
  return readers.flatMap(({ bean, variant, advised }) => {
    const names = readers.filter((other) => other.variant === variant).map((other) => other.advised.method.name);
    const fields = bean.edges.filter(({ to }) => leading.has(to)).map(({ site }) => site?.field);
    return reaches(advised, names, methodsOf(variant), fields) ? advised : [];
  });
}

/**
 * Follows a method's uses of `this` through its class, to see if it may call one of `names`. `fields` hold beans that
 * lead there; an absent name stands for a way that is not a field, such as a look-up.
 */
export function reaches(
  { method, signature }: AdvisedMethod,
  names: readonly string[],
  methods: readonly Method[],
  fields: readonly (string | undefined)[] = [],
): boolean {
  // A callback is the caller's code, run by the load.
  const takesCallback = signature?.parameters.some(({ nodes }) => {
    const root = nodes[0]!;
    return (root.kind === 'union' ? root.members : [0]).some((member) => nodes[member]!.kind === 'function');
  });
  if (takesCallback) return true;
  const reached = new Set([method]);
  for (const { uses } of reached) {
    for (const use of uses) {
      if (use.kind === 'lookup' && fields.length > 0) return true;
      if (use.kind !== 'member') continue;
      if ((names.includes(use.name) && use.receiver === 'this') || fields.includes(use.name)) return true;
      for (const other of methods) if (other.name === use.name) reached.add(other);
    }
  }
  return false;
}
