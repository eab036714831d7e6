import type { Note } from '../../../diagnostics/diagnostic.js';
import { nameOfId } from '../../../model/type-refs.js';
import type { Span } from '../../../model/types.js';
import type { AdvisedMethod, Bean } from '../../../plan/plan.js';
import {
  chainTo,
  decoratorAt,
  followMethod,
  objectOf,
  only,
  reach,
  type Reached,
  type Tracer,
} from '../trace/index.js';
import type { Usage } from '../usages.js';

type Link = AdvisedMethod['advisors'][number];

/** An advisor that a hit would skip, and that decides by who is calling. */
export interface SkippedCheck {
  readonly facts: {
    readonly inner: string;
    readonly advisor: string;
    readonly reads: string;
    readonly advice?: string;
  };
  readonly notes: readonly Note[];
  /** Whether it reads a request or session bean, which a key could name. */
  readonly scoped: boolean;
  readonly reads: readonly Reached[];
}

/** Below the advisor's own class, a test that ends in a throw is more often about a connection than about access. */
const ABOUT_ACCESS = /auth|secur|role|permi|guard|admin|access|principal|allow|user|tenant/i;

export interface CheckFinder {
  /** Whether an advisor decides by who is calling. */
  decides(link: Link): boolean;
  /** The checks among what a cached method reaches. Its key names the `covered` beans. */
  skippedBy(usage: Usage, reached: readonly Reached[], covered: ReadonlySet<Bean>): SkippedCheck[];
}

export function createCheckFinder(tracer: Tracer, isCut: (span: Span) => boolean): CheckFinder {
  const known = new Map<Bean, { all: Reached[]; scoped: Reached<'scoped'>[]; guard?: Reached<'guard'> }>();

  function readsOf(advisor: Bean) {
    if (!known.has(advisor)) {
      const object = objectOf(tracer, advisor);
      const all = reach(object && followMethod(tracer, object, 'invoke', advisor.span), isCut);
      // What an advisor keeps for itself, as a rate limit does, says nothing of the caller.
      const written = new Set(only(all, 'write').map(({ fact }) => fact.key));
      const guard = only(all, 'guard').find(({ fact: { source }, way: { run } }) => {
        const isOwn = object!.chain.includes(run.home.owner!);
        return !written.has(source.key) && (isOwn || ABOUT_ACCESS.test(`${run.home.label} ${source.label}`));
      });
      const isTransaction = advisor.marks.pointcuts?.some(({ transaction }) => transaction);
      known.set(advisor, { all, scoped: only(all, 'scoped'), guard: isTransaction ? undefined : guard });
    }
    return known.get(advisor)!;
  }

  /** Whether the cached method has the same advice, which runs on a hit too. */
  function isRepeated({ advised, variant }: Usage, link: Link, inner: AdvisedMethod): boolean {
    const classes = [...variant.chain, ...tracer.code.chainOf(inner.owner)];
    const optionsOf = ({ annotation }: Link) =>
      annotation?.holder
        ? (decoratorAt(tracer, classes, annotation.span)?.written ?? annotation.holder)
        : (annotation?.literal ?? '{}');
    return advised.advisors.some((own) => own.bean === link.bean && optionsOf(own) === optionsOf(link));
  }

  const skippedBy: CheckFinder['skippedBy'] = (usage, reached, covered) =>
    only(reached, 'advised').flatMap((call) =>
      call.fact.advised.advisors.flatMap((link): SkippedCheck[] => {
        const advisor = tracer.plan.beans[link.bean]!;
        const { all, scoped, guard } = readsOf(advisor);
        const requests = scoped.filter(({ fact }) => !covered.has(fact.bean));
        // A key that names the caller keeps each caller to the results that it was allowed to load.
        const cause = requests[0] ?? (covered.size > 1 ? undefined : guard);
        if (!cause || isRepeated(usage, link, call.fact.advised)) return [];
        const { fact } = cause;
        const reads = fact.kind === 'scoped' ? `the ${fact.bean.scope} bean '${fact.bean.name}'` : fact.source.label;
        const advice = link.annotation && nameOfId(link.annotation.id);
        const inner = call.fact.label;
        return [
          {
            facts: { inner, advisor: advisor.name, reads, advice },
            notes: [...chainTo(call, `calls ${inner}`), ...chainTo(cause, `reads ${reads}`)],
            scoped: requests.length > 0,
            reads: [...requests, ...only(all, 'field')],
          },
        ];
      }),
    );

  function decides({ bean }: Link): boolean {
    const { scoped, guard } = readsOf(tracer.plan.beans[bean]!);
    return scoped.length > 0 || guard !== undefined;
  }

  return { decides, skippedBy };
}
