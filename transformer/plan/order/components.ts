import type { Bean } from '../plan.js';

/** For each bean, a number that it shares with the beans on a cycle with it (Kosaraju's method, without recursion). */
export function components(beans: readonly Bean[]): number[] {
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
