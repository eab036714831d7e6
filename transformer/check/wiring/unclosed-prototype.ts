import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { Model } from '../../model/program.js';
import { isClosed } from '../../plan/nest/hosted.js';
import type { Plan } from '../../plan/plan.js';

/** A prototype's shutdown hook is never called. A disposal method is left alone: its holder can use `using`. */
export function unclosedPrototype(_model: Model, plan: Plan): Diagnostic[] {
  return plan.beans
    .filter((bean) => bean.scope === 'prototype' && !isClosed(bean))
    .flatMap(({ name, source, variants }) => {
      const annotated = variants
        .flatMap((each) => (each.expected ? each.destroys : []))
        .filter(({ method }) => !method.name.startsWith('[Symbol.') || method.lifecycle);
      const hooks = annotated.map(({ method }) => ({ hook: `@PreDestroy ${method.name}`, span: method.span }));
      const named = source.kind === 'method' && source.method.factory!.destroyMethod;
      if (named) hooks.push({ hook: `the destroyMethod ${named.name}`, span: named.span });
      return hooks.map(({ hook, span }) => report('unclosed-prototype', span, { bean: name, hook }));
    });
}
