import type { Declaration, Use } from '../../model/declarations.js';
import { findMethod, type Member } from '../../model/hierarchy.js';

/** Some code of a class. */
export interface Body {
  readonly owner: Declaration;
  readonly uses: readonly Use[];
  readonly isStatic?: boolean;
}

/** A use that running a body leads to. */
export interface Traced {
  readonly use: Use;
  readonly owner: Declaration;
  /** The calls that lead to it, beginning in the body itself. */
  readonly path: readonly Use[];
  /** Whether it stands in a function that is only kept for later. */
  readonly deferred: boolean;
  /** The method that it names. */
  readonly target?: Member;
}

/** Follows a body's calls of its own object's methods, nearest first. `enters` says which methods to go into. */
export function trace(
  chain: readonly Declaration[],
  body: Body,
  enters: (traced: Traced) => boolean = () => true,
): Traced[] {
  const found: Traced[] = [];
  const entered = [new Set<unknown>(), new Set<unknown>()];
  const pending = [{ ...body, path: [] as readonly Use[], deferred: false }];
  for (const { owner, uses, isStatic, path, deferred } of pending) {
    for (const use of uses) {
      const target = use.kind === 'member' ? targetOf(chain, owner, use, isStatic ?? false) : undefined;
      const traced = { use, owner, path, deferred: deferred || use.deferred, target };
      found.push(traced);
      if (!target || !runs(traced) || !enters(traced)) continue;
      const seen = entered[Number(traced.deferred)]!;
      if (seen.size === seen.add(target.method).size) continue;
      pending.push({
        owner: target.owner,
        uses: target.method.uses,
        isStatic: target.method.isStatic,
        path: [...path, use],
        deferred: traced.deferred,
      });
    }
  }
  return found;
}

/** Whether a use runs the member that it names. Any use of an accessor does. */
export function runs({ use, target }: Traced): boolean {
  return use.kind === 'member' && (use.how === 'call' || use.how === 'apply' || target?.method.form === 'accessor');
}

function targetOf(
  chain: readonly Declaration[],
  owner: Declaration,
  use: Extract<Use, { kind: 'member' }>,
  isStatic: boolean,
): Member | undefined {
  if (use.receiver === 'this') return findMethod(chain, use.name, isStatic, owner);
  const position = chain.indexOf(owner) + (use.receiver === 'super' ? 1 : 0);
  return findMethod(chain.slice(position), use.name, isStatic || use.receiver === 'class', owner);
}

/** The constructors and field initialisers of a chain, in the order in which they run. */
export function constructionOf(chain: readonly Declaration[]): Body[] {
  return chain.toReversed().map((owner) => ({ owner, uses: owner.constructorUses }));
}
