import type { Diagnostic, Note } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { Declaration } from '../../model/declarations.js';
import { memberKey } from '../../model/hierarchy.js';
import type { Model } from '../../model/program.js';
import type { Span } from '../../model/types.js';
import { runs, type Traced } from '../../plan/order/tracing.js';
import type { AdvisedMethod, Bean, Plan, Variant } from '../../plan/plan.js';
import { duringConstruction, insideFactory, placeOf } from '../construction.js';

const IN_FACTORY = 'in the @Bean method';

/** Every way of reaching an advised method that goes around the proxy is reported where it stands. */
export function bypassingCalls(_model: Model, plan: Plan): Diagnostic[] {
  return plan.beans.flatMap((bean) =>
    bean.variants
      .filter(({ advised }) => advised.length > 0)
      .flatMap((variant) => [
        ...beforeProxy(bean, variant, duringConstruction(variant), 'during construction'),
        ...beforeProxy(bean, variant, insideFactory(bean, variant), IN_FACTORY),
        ...throughSuper(variant),
      ]),
  );
}

/** Reports a call that goes around a method's wrappers. */
export function bypass(
  advised: AdvisedMethod,
  span: Span,
  why: string,
  help: string,
  notes: readonly Note[] = [],
): Diagnostic {
  const name = advised.advisors.length + advised.advice.length > 0 ? 'skipped-advice' : 'uncached-call';
  return report(name, span, { method: advised.method.name, why, help }, { notes });
}

function advisedAs(variant: Variant, caller: Declaration, name: string): AdvisedMethod | undefined {
  return variant.advised.find(({ owner, method }) => memberKey(owner, method.name) === memberKey(caller, name));
}

function beforeProxy(bean: Bean, variant: Variant, uses: readonly Traced[], where: string): Diagnostic[] {
  const getsProxyLate = bean.source.kind !== 'class' || variant.advised.some(({ own, gate }) => own && !gate);
  const reported = new Set<unknown>();
  return uses.flatMap((traced) => {
    const { use, owner } = traced;
    const advised = use.kind === 'member' && use.receiver !== 'class' && advisedAs(variant, owner, use.name);
    if (!advised || traced.path.some((each) => reported.has(each))) return [];
    const { span, notes } = placeOf(traced);
    if (runs(traced)) {
      reported.add(use);
      return bypass(
        advised,
        span,
        `it is called ${where}, before the proxy is bound`,
        'move the call to a @PostConstruct method',
        notes,
      );
    }
    // Only inside the class is `bind` rewritten to find the wrapper later.
    const inFactory = where === IN_FACTORY && traced.path.length === 0;
    const keepsBody = use.how === 'read' || use.how === 'take' || (use.how === 'bind' && inFactory);
    if (!getsProxyLate || advised.gate || !keepsBody || use.name.startsWith('#')) return [];
    const help = inFactory
      ? 'pass an arrow function that calls it'
      : `write this.${use.name}.bind(this), or an arrow function that calls it`;
    return bypass(advised, span, 'the reference is taken before this object gets its proxy', help, notes);
  });
}

/** Inside the override itself, `super.m()` is the same call going on; anywhere else it is a new one, which nothing wraps. */
function throughSuper(variant: Variant): Diagnostic[] {
  return variant.chain.flatMap((owner, position) =>
    owner.methods.flatMap((method) =>
      method.uses.flatMap((use) => {
        if (
          use.kind !== 'member' ||
          use.receiver === 'this' ||
          use.receiver === 'class' ||
          use.name === method.name ||
          method.isStatic
        )
          return [];
        const advised = advisedAs(variant, owner, use.name);
        if (advised && use.receiver === 'prototype')
          return bypass(
            advised,
            use.span,
            "a class's prototype holds the method's body, not its wrapper",
            `call this.${use.name}() instead`,
          );
        if (!advised || variant.chain.indexOf(advised.owner) > position) return [];
        // Annotations that only the override has say nothing about the base's body.
        const isOwn = ({ span }: { span: Span }) =>
          [...advised.method.caching, ...advised.method.advice].some((each) => each.span === span);
        const baseHasOwn = variant.chain
          .slice(position + 1)
          .some((base) =>
            base.methods.some((each) => each.name === use.name && each.caching.length + each.advice.length > 0),
          );
        const annotations = [...advised.operations, ...advised.advice];
        if (!baseHasOwn && annotations.length > 0 && annotations.every(isOwn)) return [];
        return bypass(
          advised,
          use.span,
          `${advised.owner.name} overrides it, so super runs the base's body directly`,
          `call this.${use.name}() instead`,
        );
      }),
    ),
  );
}
