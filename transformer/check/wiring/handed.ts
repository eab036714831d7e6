import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { nearest } from '../../diagnostics/nearest.js';
import { hasErrors, report } from '../../diagnostics/report.js';
import type { FitTest } from '../../model/fit.js';
import { groupBy } from '../../model/groups.js';
import { chainOf, type Ancestor } from '../../model/hierarchy.js';
import { inheritedMethods } from '../../model/inheritance.js';
import { named, present, printType } from '../../model/type-refs.js';
import { provides } from '../../plan/matching/index.js';
import { beansOf } from '../../plan/matching/resolve.js';
import type { Plan } from '../../plan/plan.js';
import { elementOf } from '../../plan/typing/demands.js';
import { firstAnnotation } from '../advice/annotated.js';
import { surveyOf } from '../intent/asks.js';
import type { Planning } from '../planning.js';

/** Each name in `replace` must be that of a bean, in one of the call's plans at least. */
export function unknownReplacement({ planned, diagnostics }: Planning): Diagnostic[] {
  return [...groupBy(planned, ({ plan }) => [plan.call])].flatMap(([{ handed = [] }, all]) => {
    const beans = all.flatMap(({ plan }) => plan.beans);
    const used = new Set(beans.flatMap(({ source }) => (source.kind === 'handed' ? source.handed : [])));
    const names = beans.flatMap(({ name, source }) =>
      source.kind === 'class' || source.kind === 'method' || source.kind === 'product' ? name : [],
    );
    const isReported = (span: object) => hasErrors(diagnostics.filter((each) => each.span === span));
    return handed
      .filter((each) => each.option === 'replace' && !used.has(each) && !isReported(each.span))
      .map(({ name, span }) => {
        const byType = beans.find(({ type }) =>
          all[0]!.plan.hierarchy
            .lineage(type)
            .some(({ declaration }) => declaration.name.toLowerCase() === name.toLowerCase()),
        );
        const meant = byType?.name ?? nearest(name, names)[0];
        const help = meant
          ? `did you mean '${meant}'?`
          : 'name a bean that `prewire plan` lists, or add this one with `beans`';
        return report('invalid-replacement', span, {
          bean: name,
          problem: 'the context has no bean of that name',
          help,
        });
      });
  });
}

/** An object in `replace` must fit each site and each look-up that gets it. */
export function unfitReplacement(plan: Plan, misfitOf: FitTest): Diagnostic[] {
  const { call, hierarchy, beans } = plan;
  if (!call.handed?.some(({ option }) => option === 'replace')) return [];
  const reported = new Set<number>();
  return surveyOf(hierarchy, plan).asks.flatMap(({ label, span, type, supply, site }) =>
    beansOf(supply).flatMap((index) => {
      const { source, name } = beans[index]!;
      if (source.kind !== 'handed' || source.handed.option !== 'replace' || reported.has(index)) return [];
      const element = 'beans' in supply ? elementOf(type) : undefined;
      const wanted = { type: element ?? type, written: site?.typeSpan, part: element ? 'element' : 'bean' } as const;
      const reason = misfitOf({ call, name: source.handed.name }, wanted);
      if (!reason) return [];
      reported.add(index);
      const text = printType(wanted.type);
      const help = `give it all of ${text}; or, if the rest is never used, write \`as ${text}\` after it`;
      const notes = [{ text: `${site ? label : 'a look-up'} needs ${text}`, span }];
      const problem = `the object is no ${text}, since ${reason}`;
      return report('invalid-replacement', source.handed.span, { bean: name, problem, help }, { notes });
    }),
  );
}

/** An object in `beans` is taken as it is, so its annotations and the processors for its type miss it, unless another context has made it. */
export function unwiredHanded({ planner: { model, hierarchy }, planned }: Planning): Diagnostic[] {
  const objects = model.contexts.flatMap(({ handed = [] }) => handed.filter(({ option }) => option === 'beans'));
  if (objects.length === 0) return [];
  const made = new Set(
    planned
      .flatMap(({ plan }) => plan.beans.flatMap(({ variants }) => variants))
      .flatMap(({ declaration: { id } }) => hierarchy.lineage(named(id)).map(({ declaration }) => declaration)),
  );
  const help = ['let the context make it, as a @Component() or in a @Bean method; hand in what it needs instead'];
  return objects.flatMap((object) => {
    const { name, type, span, isNew } = object;
    const lineage = hierarchy.lineage(present(type));
    const own = lineage[0]?.declaration;
    if (!isNew && own && (made.has(own) || own.origin === 'library')) return [];
    const annotation = annotationOf(lineage);
    const why = 'on an object in `beans`, which the context takes as it is';
    if (annotation) return report('unadvised-object', span, { annotation, name: own!.name, why, help });

    const processors = planned
      .flatMap(({ plan }) => (plan.call.handed?.includes(object) ? plan.beans : []))
      .filter(({ processor }) => processor?.target && provides(hierarchy, type, processor.target))
      .map((processor) => processor.name);
    const facts = { bean: name, processors: [...new Set(processors)] };
    return processors.length > 0 ? { ...report('skipped-processor', span, facts), help } : [];
  });
}

/** The name of one annotation that an object loses if no plan wires it. */
export function annotationOf(lineage: readonly Ancestor[]): string | undefined {
  const chain = chainOf(lineage);
  const field = chain.flatMap(({ fields }) => fields)[0];
  const hasInit = chain.some(({ methods }) => methods.some(({ lifecycle }) => lifecycle === 'init'));
  return (
    firstAnnotation(inheritedMethods(lineage)) ??
    (chain.some(({ marks }) => marks.requires) ? 'RequiresProcessor' : undefined) ??
    (field ? (field.setting ? 'Value' : 'Autowired') : hasInit ? 'PostConstruct' : undefined)
  );
}
