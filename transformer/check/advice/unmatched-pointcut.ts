import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { Pointcut } from '../../model/declarations.js';
import { nameOfId } from '../../model/type-refs.js';
import type { Planning } from '../planning.js';

/** An advisor should wrap something in at least one plan. A library's advisor is there in case it is needed. */
export function unmatchedPointcut({ planned }: Planning): Diagnostic[] {
  const idle = new Map<Pointcut, string>();
  const matched = new Set<Pointcut>();
  for (const { plan } of planned) {
    const links = plan.beans
      .flatMap((bean) => bean.variants)
      .flatMap(({ advised }) => advised)
      .flatMap(({ advisors }) => advisors);
    const used = new Set(links.map(({ bean, annotation }) => `${bean} ${annotation?.id ?? ''}`));
    for (const { marks, index, name, source } of plan.beans) {
      const origin =
        source.kind === 'class' ? source.declaration.origin : source.kind === 'method' && source.owner.origin;
      for (const pointcut of origin === 'source' ? (marks.pointcuts ?? []) : []) {
        if (used.has(`${index} ${pointcut.kind === 'advice' ? pointcut.id : ''}`)) matched.add(pointcut);
        else idle.set(pointcut, name);
      }
    }
  }
  return [...idle]
    .filter(([pointcut]) => !matched.has(pointcut))
    .map(([pointcut, advisor]) => {
      const name = nameOfId(pointcut.id);
      const wanted =
        pointcut.kind === 'advice'
          ? `a method with @${name}`
          : `the type ${name} and a method named ${pointcut.methods.join(' or ')}`;
      return report('unmatched-pointcut', pointcut.span, { advisor, wanted });
    });
}
