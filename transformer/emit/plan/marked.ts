import { memberKey } from '../../model/hierarchy.js';
import type { Bean, BeanIndex, Supply } from '../../plan/plan.js';
import { quote } from '../text.js';
import type { PlanScope } from './scope.js';

/** An expression for the methods that have a marker. `beanCode` gives one for a bean. */
export function markedCode(
  scope: PlanScope,
  { marker, beans }: Extract<Supply, { kind: 'marked' }>,
  beanCode: (index: BeanIndex) => string,
): string {
  const all = beans.map((index) => scope.plan.beans[index]!);
  const candidates = all.map(({ index, name, marked }) => {
    const marks = marked
      .filter(({ annotation }) => annotation.id === marker)
      .map(({ owner, method, annotation }) => [
        method.name,
        memberKey(owner, method.name),
        annotation.holder,
        method.visibility === 'public',
      ]);
    return `[${beanCode(index)}, ${quote(name)}, ${JSON.stringify(marks)}]`;
  });
  const args = [`[${candidates.join(', ')}]`, ...(all.some(mayBeWrapped) ? [originalsOf(scope)] : [])];
  return `${scope.runtime('marked', 'marked')}(${args.join(', ')})`;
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
