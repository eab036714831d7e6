import { not } from '../../model/conditions.js';
import { memberKey, type Member } from '../../model/hierarchy.js';
import { present } from '../../model/type-refs.js';
import type { Span } from '../../model/types.js';
import type { Defined } from '../beans/definitions.js';
import type { Draft } from '../beans/draft.js';
import type { Complain, Pool } from '../matching/pool.js';
import { beansOf, resolve } from '../matching/resolve.js';
import type { Bean, BeanIndex, Edge, Supply, Variant } from '../plan.js';
import { constructionOf, runs, trace, type Body } from './tracing.js';

/** The calls that a class makes of its own `@Bean` methods. */
export interface BeanCalls {
  /** By the bean whose creation, or later use, makes the call. */
  readonly edges: ReadonlyMap<BeanIndex, readonly Edge[]>;
  readonly overrides: Bean['overrides'];
}

/** Finds `this.other()` in a configuration. `methods` are the drafts of its `@Bean` methods, kept or not. */
export function beanCallsOf(
  pool: Pool,
  configuration: Defined,
  variant: Variant,
  methods: readonly Draft[],
  indexes: ReadonlyMap<Draft, BeanIndex>,
  complain: Complain,
): BeanCalls {
  const keyOf = ({ owner, method }: Member) => `${method.isStatic} ${memberKey(owner, method.name)}`;
  const drafts = new Map(methods.map((draft) => [keyOf({ owner: draft.declaration, method: draft.method! }), draft]));
  const supplyOf = (draft: Draft, span: Span, tell: Complain): Supply => {
    const bean = indexes.get(draft) ?? indexes.get(pool.selection.replaced.get(draft)!);
    const request = {
      type: present(draft.type),
      span,
      asker: `the call of ${draft.method!.name}()`,
      absence: 'fails-the-call',
    } as const;
    if (bean === undefined) return resolve(pool, request, tell);
    const { when } = pool.definitions[bean]!;
    // Where no other bean takes its place, its own cell says why it does not exist.
    const other = when && resolve(pool, { ...request, where: not(when) }, () => {});
    const own: Supply = { kind: 'bean', bean };
    return other && beansOf(other).length > 0 ? { kind: 'either', when, yes: own, no: other } : own;
  };

  const edges = new Map<BeanIndex, Edge[]>();
  const scan = (from: BeanIndex, body: Body, starts: boolean) => {
    // `super.other()` asks for the base's body, not for the bean.
    const draftOf = ({ use, target }: Parameters<typeof runs>[0]) =>
      target && use.kind === 'member' && use.receiver !== 'super' ? drafts.get(keyOf(target)) : undefined;
    for (const traced of trace(variant.chain, body, (each) => starts && !draftOf(each))) {
      const draft = draftOf(traced);
      if (!draft) continue;
      const { span } = traced.use;
      const when = starts && !traced.deferred && runs(traced) ? 'during' : 'later';
      const promised = draft.method!.timing === 'async';
      const found = beansOf(supplyOf(draft, span, starts ? complain : () => {})).map((to): Edge => ({
        to,
        span,
        reason: 'bean-call',
        when,
        promised,
      }));
      edges.set(from, [...(edges.get(from) ?? []), ...found]);
    }
  };
  const bodyOf = ({ owner, method }: Member): Body => ({ owner, uses: method.uses, isStatic: method.isStatic });
  for (const draft of methods) {
    const index = indexes.get(draft);
    if (index !== undefined) scan(index, bodyOf({ owner: draft.declaration, method: draft.method! }), true);
  }
  for (const body of [...constructionOf(variant.chain), ...variant.inits.map(bodyOf)])
    scan(configuration.index, body, true);
  for (const owner of variant.chain) {
    const callable = owner.methods.filter(
      (method) => !drafts.has(keyOf({ owner, method })) && method.visibility === 'public' && !method.isStatic,
    );
    for (const method of callable) scan(configuration.index, bodyOf({ owner, method }), false);
  }
  const overrides = methods.map((draft) => ({
    owner: draft.declaration,
    method: draft.method!,
    supply: supplyOf(draft, draft.span, () => {}),
  }));
  return { edges, overrides };
}
