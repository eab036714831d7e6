import { memberKey } from '../../model/hierarchy.js';
import type { DeclarationId } from '../../model/types.js';
import type { Bean, Supply } from '../../plan/plan.js';
import { quote } from '../text.js';
import type { PlanScope } from './scope.js';

/** An expression for the methods that have a marker, given one for the list of `candidates`. */
export function markedCode(
  scope: PlanScope,
  { beans }: Extract<Supply, { kind: 'marked' }>,
  candidates: string,
): string {
  const isWrapped = beans.some((index) => mayBeWrapped(scope.plan.beans[index]!));
  return `${scope.runtime('marked', 'marked')}(${candidates}${isWrapped ? `, ${originalsOf(scope)}` : ''})`;
}

/** One member of that list. `code` is an expression for the bean. */
export function candidateCode({ name, marked }: Bean, marker: DeclarationId, code: string): string {
  const marks = marked
    .filter(({ annotation }) => annotation.id === marker)
    .map(({ owner, method, annotation }) => [
      method.name,
      memberKey(owner, method.name),
      annotation.holder,
      method.visibility === 'public',
    ]);
  return `[${code}, ${quote(name)}, ${JSON.stringify(marks)}]`;
}

/** The statement that lets a marked method be found behind a processor's wrapper. */
export function noteOriginal(scope: PlanScope, bean: Bean, exposed: string, target: string): string[] {
  return mayBeWrapped(bean)
    ? [`${scope.runtime('marked', 'standsFor')}(${originalsOf(scope)}, ${exposed}, ${target});`]
    : [];
}

function mayBeWrapped({ marked, processors }: Bean): boolean {
  return marked.length > 0 && processors.length > 0;
}

function originalsOf(scope: PlanScope): string {
  return scope.named('originals', 'originals', (name) =>
    scope.shared.push(`const ${name} = new globalThis.WeakMap();`),
  );
}
