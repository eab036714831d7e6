import type { Closer, Run } from './start.js';

/**
 * Which beans must outlast which. A group is one bean, or those on a cycle, which close in the reverse of creation. It
 * has their names, and the positions of the groups that they use.
 */
export type Groups = readonly (readonly [names: readonly string[], uses: readonly number[]])[];

/**
 * Has a context, and its requests and sessions, close a bean after all that may use it, also where it was created
 * after them, as one behind a `Lazy` can be.
 */
export function closeInOrder(run: Run, groups: Groups): void {
  const groupOf = new Map(groups.flatMap(([names], group) => names.map((name) => [name, group])));

  /** Closers run last first, so each is moved ahead of the first whose bean uses its own. Nothing else moves. */
  const arranged = (closers: readonly Closer[]): Closer[] => {
    const members = new Map<number | undefined, Closer[]>();
    for (const closer of closers) {
      const group = groupOf.get(closer[0]);
      if (!members.get(group)?.push(closer)) members.set(group, [closer]);
    }
    const order = new Set<Closer>();
    const visited = new Set<number>();
    for (const closer of closers) {
      const own = groupOf.get(closer[0]);
      // A list, not the stack, since a chain of beans may be long. A negative entry places a group's closers.
      for (const pending = own === undefined ? [] : groups[own]![1].toReversed(); pending.length > 0;) {
        const group = pending.pop()!;
        if (group < 0) for (const member of members.get(~group) ?? []) order.add(member);
        else if (visited.size < visited.add(group).size) pending.push(~group, ...groups[group]![1].toReversed());
      }
      order.add(closer);
    }
    return [...order];
  };

  run.orderClosers = (owner) => {
    let left = 0;
    owner.arrange = () => {
      // A hook may create a bean, whose closer then has to find its place too.
      if (owner.closers.length > Math.max(left, 1))
        arranged(owner.closers).forEach((closer, i) => (owner.closers[i] = closer));
      left = owner.closers.length - 1;
    };
  };
  run.orderClosers(run);
}
