import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import { chainOf, findMethod, instanceType, type Hierarchy } from '../../model/hierarchy.js';
import { hasAdvising, inheritedMethods } from '../../model/inheritance.js';
import { named } from '../../model/type-refs.js';
import type { Variant } from '../../plan/plan.js';
import type { Planning } from '../planning.js';
import { expectedVariants, firstAnnotation } from './annotated.js';

/** A bean must get annotated methods only from classes that the compiler knows as its bases. */
export function hiddenMixin({ planner: { hierarchy }, planned }: Planning): Diagnostic[] {
  return planned.flatMap(({ plan }) => expectedVariants(plan)).flatMap(({ variant }) => mixedInto(hierarchy, variant));
}

/** A class, with its bases and the methods that are wrapped for it. */
type Subject = Pick<Variant, 'declaration' | 'chain' | 'advised'>;

/** Reports the annotations that a class may get from elsewhere than its known bases. */
export function mixedInto(hierarchy: Hierarchy, subject: Subject): Diagnostic[] {
  const { origin, kind } = subject.declaration;
  return origin === 'source' && kind === 'class'
    ? [...behindType(hierarchy, subject), ...copiedIn(hierarchy, subject)]
    : [];
}

function behindType(hierarchy: Hierarchy, { chain, declaration }: Subject): Diagnostic[] {
  return chain
    .flatMap(({ mixed = [] }) => mixed)
    .flatMap(({ id, span }) => {
      const hidden = chainOf(hierarchy.lineage(named(id))).filter((each) => !chain.includes(each));
      const source = hidden.find((each) => firstAnnotation([each, ...each.methods]));
      if (!source) return [];
      return report('hidden-mixin', span, {
        annotation: firstAnnotation([source, ...source.methods])!,
        name: source.name,
        bean: declaration.name,
        why: 'the type of this base does not show that class',
        help: "let the mixin's result be inferred, as in <T extends Constructor>(Base: T) => class extends Base {}",
      });
    });
}

/** The bean's type has a class's annotated method, and no base of the bean has code for it. */
function copiedIn(hierarchy: Hierarchy, { chain, declaration, advised }: Subject): Diagnostic[] {
  return hierarchy
    .lineage(instanceType(declaration))
    .filter((each) => !each.inherited && each.declaration.kind !== 'interface')
    .flatMap(({ declaration: source }) => {
      const lineage = hierarchy.lineage(instanceType(source));
      const lost = (hasAdvising(lineage) ? inheritedMethods(lineage) : []).filter(
        ({ body, method: { name } }) =>
          body?.owner === source &&
          !name.startsWith('#') &&
          !findMethod(chain, name) &&
          !advised.some(({ method }) => method.name === name),
      );
      const first = lost.find((each) => firstAnnotation([each]));
      if (!first) return [];
      return report('hidden-mixin', declaration.span, {
        annotation: firstAnnotation([first])!,
        name: source.name,
        bean: declaration.name,
        why: `it has ${first.method.name} without extending that class`,
        help: `extend ${source.name}, or a mixin function that returns a subclass; or declare ${first.method.name} here, with its annotations`,
      });
    });
}
