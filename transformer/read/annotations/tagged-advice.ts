import { distance } from 'fastest-levenshtein';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { AdviceAnnotation, Declaration } from '../../model/declarations.js';
import type { SourceModel } from '../../model/source.js';
import { nameOfId } from '../../model/type-refs.js';
import type { DeclarationId } from '../../model/types.js';
import { reportLooseTags } from '../ledger/loose-tags.js';
import { NOT_LITERAL, TAGGED } from './advising-tags.js';
import { isStandardTag } from './doc-tags.js';

/** Gives each advice doc tag the advice of that name. A tag that names none, nor nearly, is mere documentation. */
export function resolveTaggedAdvice(
  declarations: Map<DeclarationId, Declaration>,
  sources: readonly SourceModel[],
): Diagnostic[] {
  const isTagged = ({ advice }: Pick<Declaration, 'advice'>) => advice.some(({ id }) => id.startsWith(TAGGED));
  const tagged = [...declarations.values()].filter((each) => isTagged(each) || each.methods.some(isTagged));
  const loose = sources.flatMap(({ looseTags }) => looseTags);
  if (tagged.length + loose.length === 0) return [];

  const advices = new Set(sources.flatMap((source) => source.advices));
  const used = new Set<DeclarationId>();
  for (const declaration of declarations.values()) {
    for (const marks of [declaration.marks, ...declaration.methods.map((method) => method.factory?.marks)]) {
      for (const pointcut of marks?.pointcuts ?? []) if (pointcut.kind === 'advice') advices.add(pointcut.id);
    }
    for (const { advice } of [declaration, ...declaration.methods])
      for (const { id } of advice) if (!id.startsWith(TAGGED)) used.add(id);
  }
  // A package's advice that has no advisor is known only by its uses.
  const names = new Set([...advices].map(nameOfId));
  for (const id of used) if (!names.has(nameOfId(id))) advices.add(id);
  for (const id of used) names.add(nameOfId(id));

  const diagnostics = reportLooseTags(loose, names);
  const own = new Set(sources.map(({ file }) => file));
  const resolve = (annotation: AdviceAnnotation): AdviceAnnotation[] => {
    if (!annotation.id.startsWith(TAGGED)) return [annotation];
    const name = nameOfId(annotation.id);
    const [id, another] = [...advices].filter((each) => nameOfId(each) === name);
    if (!id) {
      const meant = own.has(annotation.span.file) && meantBy(name, names);
      if (meant) diagnostics.push(report('misspelt-tag', annotation.span, { name, meant }));
      return [];
    }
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

/** Stricter than a suggestion after an error, since here the likeness is all the evidence. */
function meantBy(name: string, advices: ReadonlySet<string>): string | undefined {
  if (isStandardTag(name)) return undefined;
  const apart = (other: string) => distance(name.toLowerCase(), other.toLowerCase());
  const isSwap = (other: string) => apart(other) === 2 && [...name].sort().join() === [...other].sort().join();
  return ['Cacheable', 'CachePut', 'CacheEvict', 'CacheConfig', ...advices]
    .filter((other) => apart(other) <= Math.min(2, Math.floor(other.length / 4)) || isSwap(other))
    .sort((a, b) => apart(a) - apart(b))[0];
}
