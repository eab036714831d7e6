import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { report } from '../diagnostics/report.js';
import type { AdviceAnnotation, Declaration } from '../model/declarations.js';
import { nameOfId } from '../model/type-refs.js';
import type { DeclarationId } from '../model/types.js';
import { NOT_LITERAL, TAGGED } from './advising-tags.js';

/** Gives each advice doc tag the advice of that name, and drops the tags that name none: they are mere documentation. */
export function resolveTaggedAdvice(
  declarations: Map<DeclarationId, Declaration>,
  defined: readonly DeclarationId[],
): Diagnostic[] {
  const isTagged = ({ advice }: Pick<Declaration, 'advice'>) => advice.some(({ id }) => id.startsWith(TAGGED));
  const tagged = [...declarations.values()].filter((each) => isTagged(each) || each.methods.some(isTagged));
  if (tagged.length === 0) return [];

  const advices = new Set(defined);
  for (const declaration of declarations.values()) {
    for (const marks of [declaration.marks, ...declaration.methods.map((method) => method.factory?.marks)]) {
      for (const pointcut of marks?.pointcuts ?? []) if (pointcut.kind === 'advice') advices.add(pointcut.id);
    }
  }
  const diagnostics: Diagnostic[] = [];
  const resolve = (annotation: AdviceAnnotation): AdviceAnnotation[] => {
    if (!annotation.id.startsWith(TAGGED)) return [annotation];
    const name = nameOfId(annotation.id);
    const [id, another] = [...advices].filter((each) => nameOfId(each) === name);
    if (!id) return [];
    const subject = `@${name}`;
    if (another)
      diagnostics.push(
        report('invalid-argument', annotation.span, {
          subject,
          expected: 'a name that only one advice has, to be used as a doc tag',
        }),
      );
    else if (!annotation.literal) diagnostics.push(report('not-static', annotation.span, { subject, ...NOT_LITERAL }));
    return [{ ...annotation, id }];
  };
  for (const declaration of tagged) {
    const methods = declaration.methods.map((method) => ({ ...method, advice: method.advice.flatMap(resolve) }));
    declarations.set(declaration.id, { ...declaration, methods, advice: declaration.advice.flatMap(resolve) });
  }
  return diagnostics;
}
