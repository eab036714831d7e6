import type { Diagnostic } from '../../../diagnostics/diagnostic.js';
import { silenceTest } from '../../../diagnostics/finish.js';
import { catalogue, report } from '../../../diagnostics/report.js';
import type { Method } from '../../../model/declarations.js';
import { findMethod } from '../../../model/hierarchy.js';
import type { Model } from '../../../model/program.js';
import { nameOfId } from '../../../model/type-refs.js';
import type { Span } from '../../../model/types.js';
import type { AdvisedMethod, Bean, Plan, Variant } from '../../../plan/plan.js';
import { chainTo, followMethod, objectOf, only, reach, type Tracer } from '../trace/index.js';
import { oncePerPlace, place, type Usage } from '../usages.js';

const NAMED = /transaction/i;

/** Something around a method that looks like a transaction, and that the caches do not know of. */
interface Suspect {
  readonly method: Method;
  readonly name: string;
  /** Where it is used, and where it is reported. */
  readonly use: Span;
  readonly span: Span;
  readonly advisor?: Bean;
  /** Whether the method's own puts and evictions happen inside it. */
  readonly holdsOwn: boolean;
}

/** A put or an eviction that takes effect before the commit, or in spite of a rollback. */
export function undeclaredTransaction(
  model: Model,
  plan: Plan,
  usages: readonly Usage[],
  tracerOf: () => Tracer,
): Diagnostic[] {
  if (usages.every(({ operation }) => operation.kind === 'Cacheable')) return [];
  const isSilenced = silenceTest(model.silences);
  const isCut = (span: Span) =>
    isSilenced(span, { name: 'undeclared-transaction', code: catalogue['undeclared-transaction'].code });
  const wraps = new Map<Bean, boolean>();
  /** An advisor may also call `cacheTransaction` itself. */
  const opensOne = (advisor: Bean) => {
    if (!wraps.has(advisor)) {
      const object = objectOf(tracerOf(), advisor);
      const reached = reach(object && followMethod(tracerOf(), object, 'invoke', advisor.span));
      wraps.set(
        advisor,
        only(reached, 'outside').some(({ fact }) => fact.name === 'cacheTransaction'),
      );
    }
    return wraps.get(advisor)!;
  };

  const reported = new Set<string>();
  const diagnostics: Diagnostic[] = [];
  for (const bean of plan.beans.filter(({ alias }) => !alias)) {
    for (const variant of bean.variants.filter(({ expected }) => expected)) {
      for (const { method, name, use, span, advisor, holdsOwn } of suspectsOf(plan, variant, opensOne)) {
        if (reported.has(place(span)) || isCut(use)) continue;
        const label = `${variant.declaration.name}.${method.name}`;
        const own = holdsOwn ? writeOf(variant.advised.find((each) => each.method.name === method.name)) : undefined;
        const object = own ? undefined : objectOf(tracerOf(), bean, variant);
        const reached = reach(object && followMethod(tracerOf(), object, method.name, method.span), isCut);
        const call = only(reached, 'advised').find(({ fact }) => writeOf(fact.advised));
        const write = own ?? writeOf(call?.fact.advised);
        if (!write) continue;
        const [writer, evicts] = [call?.fact.label ?? label, write.kind === 'CacheEvict'];
        const notes = [
          ...(advisor ? [{ text: `it wraps ${label}`, span: use }] : []),
          ...(call ? chainTo(call, `calls ${writer}`) : []),
          { text: `${writer} ${evicts ? 'evicts' : 'puts'}`, span: write.span },
        ];
        reported.add(place(span));
        diagnostics.push(
          report('undeclared-transaction', span, { name, writer, evicts, isAdvisor: Boolean(advisor) }, { notes }),
        );
      }
    }
  }
  return oncePerPlace(diagnostics);
}

function writeOf(advised: AdvisedMethod | undefined) {
  return advised?.operations.find(({ kind }) => kind !== 'Cacheable');
}

function suspectsOf(plan: Plan, { advised, chain }: Variant, opensOne: (advisor: Bean) => boolean): Suspect[] {
  const pointcutOf = ({ bean, annotation }: AdvisedMethod['advisors'][number]) =>
    plan.beans[bean]!.marks.pointcuts!.find(({ id, kind }) => (annotation ? id === annotation.id : kind === 'type'))!;
  const declares = (link: AdvisedMethod['advisors'][number]) =>
    pointcutOf(link).transaction ?? opensOne(plan.beans[link.bean]!);

  const ofAdvice = advised.flatMap(({ method, advisors }) =>
    advisors.flatMap((link, position): Suspect[] => {
      const advisor = plan.beans[link.bean]!;
      const advice = link.annotation && nameOfId(link.annotation.id);
      const name = advice && NAMED.test(advice) ? `@${advice}` : `the advisor '${advisor.name}'`;
      if (!NAMED.test(name) || pointcutOf(link).transaction !== undefined) return [];
      // One that is declared may stand around it, or be the one that does the work of this advice.
      const isHeld = advisors.some(
        (other, at) => (at <= position || (advice && other.annotation?.id === link.annotation!.id)) && declares(other),
      );
      return isHeld
        ? []
        : [
            {
              method,
              name,
              use: link.annotation?.span ?? method.span,
              span: pointcutOf(link).span,
              advisor,
              holdsOwn: true,
            },
          ];
    }),
  );

  const ofDecorators = chain.flatMap((owner) =>
    owner.methods.flatMap((method) => {
      const decorators = [
        ...(method.decorators ?? []),
        ...(method.visibility === 'public' ? (owner.decorators ?? []) : []),
      ];
      return decorators.flatMap((decorator): Suspect[] => {
        if (
          !NAMED.test(decorator.name) ||
          method.isStatic ||
          findMethod(chain, method.name, false, owner)?.method !== method
        )
          return [];
        // On a class, it wraps the methods as they are written, and Prewire's annotations stand around that.
        const isInside = decorator.position !== 'above' || !method.decorators?.includes(decorator);
        const links = advised.find((each) => each.method.name === method.name)?.advisors ?? [];
        if (isInside && links.some(declares)) return [];
        return [{ method, name: `@${decorator.name}`, use: decorator.span, span: decorator.span, holdsOwn: !isInside }];
      });
    }),
  );
  return [...ofAdvice, ...ofDecorators];
}
