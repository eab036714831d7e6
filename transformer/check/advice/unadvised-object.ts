import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { Made } from '../../model/declarations.js';
import { chainOf, findMethod, type Hierarchy } from '../../model/hierarchy.js';
import { hasAdvising, inheritedMethods } from '../../model/inheritance.js';
import { named, nameOfId } from '../../model/type-refs.js';
import type { Bean, Plan } from '../../plan/plan.js';
import type { Planning } from '../planning.js';
import { expectedVariants, firstAnnotation } from './annotated.js';
import { mixedInto } from './hidden-mixin.js';

/** The code that makes a bean must not make other objects that need a proxy, nor show the bean to others without one. */
export function unadvisedObject({ planner: { hierarchy }, planned }: Planning): Diagnostic[] {
  return planned.flatMap(({ plan }) => [
    ...plan.beans.flatMap((bean) => madeBeside(plan, bean).flatMap((made) => plainObject(hierarchy, made))),
    ...seenEarly(plan),
  ]);
}

function madeBeside(plan: Plan, { source, variants, open }: Bean): Made[] {
  const factory =
    source.kind === 'method'
      ? source
      : source.kind === 'product'
        ? findMethod(plan.beans[source.factory]!.variants[0]?.chain ?? [], 'getObject')
        : undefined;
  const inFactory = (factory?.owner.origin === 'source' && factory.method.returned?.made) || [];
  // Where the result cannot be followed, an object of a class that it may have is taken to be it.
  const mayBeResult = ({ id, isResult }: Made) =>
    isResult || (open && variants.some(({ declaration }) => declaration.id === id));
  const chains = variants.flatMap(({ chain, expected }) => (expected ? chain : []));
  return [
    ...inFactory.filter((made) => !mayBeResult(made)),
    ...chains.flatMap(({ origin, made = [] }) => (origin === 'source' ? made : [])),
  ];
}

function plainObject(hierarchy: Hierarchy, { id, span }: Made): Diagnostic[] {
  const lineage = hierarchy.lineage(named(id));
  const isWiredLater = lineage.some(({ declaration }) => declaration.role === 'configurable');
  const annotation = hasAdvising(lineage) && !isWiredLater && firstAnnotation(inheritedMethods(lineage));
  const chain = chainOf(lineage);
  if (!annotation)
    return chain[0]
      ? mixedInto(hierarchy, { declaration: chain[0], chain, advised: [] }).map(({ diagnostic }) => diagnostic)
      : [];
  const name = nameOfId(id);
  const help = [
    `make it a bean, with @Component() or a @Bean method of its own, and inject it`,
    `or mark ${name} @Configurable(), and pass the object to context.autowire()`,
  ];
  return [report('unadvised-object', span, { annotation, name, why: 'on this object, which is not a bean', help })];
}

/** A class of the program gets gates for this. A library's has been built without them. */
function seenEarly(plan: Plan): Diagnostic[] {
  return expectedVariants(plan).flatMap(({ bean: { source, span }, variant }) => {
    if (source.kind !== 'method' || source.owner.origin !== 'source' || !source.method.returned?.escapes) return [];
    const ungated = variant.advised.filter(
      ({ owner, gate, exposed }) => owner.origin === 'library' && exposed && !gate,
    );
    const annotation = firstAnnotation(ungated.map(({ advice, operations }) => ({ advice, caching: operations })));
    if (!annotation) return [];
    const why = 'on a method that is called or bound before this @Bean method has returned';
    const help = ['return the object at once, and hand it on from another bean that injects it'];
    return report('unadvised-object', span, { annotation, name: variant.declaration.name, why, help });
  });
}
