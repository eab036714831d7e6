import type { Shape } from '../model/caching.js';
import type { Method } from '../model/declarations.js';
import type { AdvisedMethod, Bean, CacheOperation, Plan } from '../plan/plan.js';

/** What the code for one cached method needs to know about the rest of the plan. */
export interface CachingSurvey {
  /** Whether a load may come to call its own method, and so could end up waiting for itself. */
  isReentrant(advised: AdvisedMethod): boolean;
  /** The value types written to an operation's caches; absent where these are in memory, and no other deploy's. */
  writersOf(operation: CacheOperation): readonly Shape[] | undefined;
}

export function surveyCaching(plan: Plan): CachingSurvey {
  const reentrant = new Set<AdvisedMethod>();
  const writers = new Map<string, Set<Shape>>();
  const cachesOf = ({ manager, names }: CacheOperation): string[] => names.map((name) => `${manager} ${name}`);
  let cycles: readonly number[] | undefined;

  for (const bean of plan.beans) {
    for (const { declaration, advised } of bean.variants) {
      for (const method of advised) {
        if (!method.signature) continue;
        const stores = method.operations.filter(({ kind }) => kind !== 'CacheEvict');
        for (const cache of stores.flatMap(cachesOf)) {
          writers.set(cache, (writers.get(cache) ?? new Set<Shape>()).add(method.signature.value));
        }
        if (method.signature.timing === 'sync') continue;
        const cycle = (cycles ??= components(plan.beans));
        const back = bean.edges.filter(({ to }) => cycle[to] === cycle[bean.index]);
        const methods = [...new Set([declaration, ...advised.map(({ owner }) => owner)])].flatMap((c) => c.methods);
        const fields = back.map(({ site }) => site?.field);
        if (reachesItself(method, methods, fields)) reentrant.add(method);
      }
    }
  }

  return {
    isReentrant: (advised) => reentrant.has(advised),
    writersOf(operation) {
      const manager = operation.manager === undefined ? undefined : plan.beans[operation.manager];
      const inMemory = manager?.managers?.length && manager.managers.every(({ store }) => store === 'memory');
      if (inMemory || manager?.source.kind === 'default-caches') return undefined;
      return cachesOf(operation).flatMap((cache) => [...(writers.get(cache) ?? [])]);
    },
  };
}

/**
 * Follows a method's uses of `this` through its class. `fields` hold beans that lead back to this one; an absent
 * name stands for a way back that is not a field, such as a look-up.
 */
export function reachesItself(
  { method, signature }: AdvisedMethod,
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
      if ((use.name === method.name && use.receiver === 'this') || fields.includes(use.name)) return true;
      for (const other of methods) if (other.name === use.name) reached.add(other);
    }
  }
  return false;
}

/** For each bean, a number that it shares with the beans on a cycle with it (Kosaraju's method, without recursion). */
function components(beans: readonly Bean[]): number[] {
  const users = beans.map((): number[] => []);
  const nextEdge = beans.map(() => -1);
  const finished: number[] = [];
  for (const { index: root, edges } of beans) {
    for (const { to } of edges) users[to]!.push(root);
    if (nextEdge[root]! >= 0) continue;
    nextEdge[root] = 0;
    for (const path = [root]; path.length > 0;) {
      const bean = path.at(-1)!;
      const to = beans[bean]!.edges[nextEdge[bean]!++]?.to;
      if (to === undefined) finished.push(path.pop()!);
      else if (nextEdge[to]! < 0) {
        nextEdge[to] = 0;
        path.push(to);
      }
    }
  }
  const component = beans.map(() => -1);
  for (const root of finished.reverse()) {
    for (let pending = [root], bean; (bean = pending.pop()) !== undefined;) {
      if (component[bean]! >= 0) continue;
      component[bean] = root;
      for (const user of users[bean]!) pending.push(user);
    }
  }
  return component;
}
