import type { Bean, Variant } from '../../plan/plan.js';
import type { PlanScope } from '../plan/scope.js';
import { block } from '../text.js';
import { wrapperOf } from './wrappers.js';

/** Declares the subclass that holds a variant's wrappers. Returns the name of its proxy. */
export function declareProxy(scope: PlanScope, bean: Bean, variant: Variant): string {
  return scope.named(`proxy ${bean.index} ${variant.declaration.id}`, `${variant.declaration.name}$Proxy`, (name) => {
    const names = { Base: scope.named('Base', 'Base'), proxy: scope.named('proxy', 'state') };
    const wrappers = variant.advised.map((advised) => wrapperOf(scope, variant, advised, names));
    const body = [
      ...wrappers.flatMap(({ setup }) => setup),
      ...block(
        `return class extends ${names.Base} {`,
        wrappers.flatMap(({ method }) => method),
        '};',
      ),
    ];
    const wrap = scope.helper(`wrap${variant.declaration.name}`, [names.Base, names.proxy], body);
    const args = [scope.run, bean.scope === 'singleton', wrap].join(', ');
    scope.shared.push(`const ${name} = ${scope.runtime('proxy', 'proxy')}(${args});`);
  });
}
