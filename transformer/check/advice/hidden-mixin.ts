import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { Declaration } from '../../model/declarations.js';
import { chainOf, findMethod, instanceType, type Hierarchy } from '../../model/hierarchy.js';
import { hasAdvising, inheritedMethods } from '../../model/inheritance.js';
import { named } from '../../model/type-refs.js';
import type { Variant } from '../../plan/plan.js';
import type { Planning } from '../planning.js';
import { expectedVariants, firstAnnotation } from './annotated.js';

/** A bean must get annotated methods only from classes that the compiler knows as its bases. */
export function hiddenMixin(planning: Planning): Diagnostic[] {
  return hiddenFromBeans(planning).map(({ diagnostic }) => diagnostic);
}

/** A class whose annotations another may get from elsewhere than its known bases, with the report of that. */
export interface Hidden {
  readonly source: Declaration;
  readonly diagnostic: Diagnostic;
}

export function hiddenFromBeans({ planner: { hierarchy }, planned }: Planning): Hidden[] {
  return planned.flatMap(({ plan }) => expectedVariants(plan)).flatMap(({ variant }) => mixedInto(hierarchy, variant));
}

/** A class, with its bases and the methods that are wrapped for it. */
type Mixing = Pick<Variant, 'declaration' | 'chain' | 'advised'>;

export function mixedInto(hierarchy: Hierarchy, subject: Mixing): Hidden[] {
  const { origin, kind } = subject.declaration;
  return origin === 'source' && kind === 'class'
    ? [...behindType(hierarchy, subject), ...copiedIn(hierarchy, subject)]
    : [];
}

function behindType(hierarchy: Hierarchy, { chain, declaration }: Mixing): Hidden[] {
  return chain
    .flatMap(({ mixed = [] }) => mixed)
    .flatMap(({ id, span }) => {
      const hidden = chainOf(hierarchy.lineage(named(id))).filter((each) => !chain.includes(each));
      const source = hidden.find((each) => firstAnnotation([each, ...each.methods]));
      if (!source) return [];
      const diagnostic = report('hidden-mixin', span, {
        annotation: firstAnnotation([source, ...source.methods])!,
        name: source.name,
        bean: declaration.name,
        why: 'the type of this base does not show that class',
        help: "let the mixin's result be inferred, as in <T extends Constructor>(Base: T) => class extends Base {}",
      });
      return { source, diagnostic };
    });
}

/** The bean's type has a class's annotated method, and no base of the bean has code for it. */
function copiedIn(hierarchy: Hierarchy, { chain, declaration, advised }: Mixing): Hidden[] {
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
      const diagnostic = report('hidden-mixin', declaration.span, {
        annotation: firstAnnotation([first])!,
        name: source.name,
        bean: declaration.name,
        why: `it has ${first.method.name} without extending that class`,
        help: `extend ${source.name}, or a mixin function that returns a subclass; or declare ${first.method.name} here, with its annotations`,
      });
      return { source, diagnostic };
    });
}
