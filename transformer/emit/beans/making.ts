import { memberKey } from '../../model/hierarchy.js';
import type { Bean, Injection } from '../../plan/plan.js';
import { handedVariable } from '../plan/handed.js';
import { injectedCode } from '../plan/nest.js';
import { beanCode, variableOf, type PlanScope } from '../plan/scope.js';
import { supplyCode } from '../plan/supplies.js';
import { declareProxy } from '../proxies/code.js';
import { access, block, declared, quote } from '../text.js';

/** Whether a component is made as an instance of its proxy class. If not, it gets its wrappers afterwards. */
export function isBornProxied({ source, variants: [variant] }: Bean): boolean {
  return (
    source.kind === 'class' && variant!.advised.length > 0 && !variant!.advised.some(({ own, gate }) => own && !gate)
  );
}

/** The variable that holds a bean's own object. Where no hook can wrap it, that is the bean's variable. */
export function targetOf(scope: PlanScope, bean: Bean): string {
  return bean.processors.length
    ? scope.named(`target ${bean.index}`, `${bean.name}Target`)
    : variableOf(scope, bean.index);
}

/** The call that makes a bean's object. It may give a promise. */
export function makingCode(scope: PlanScope, bean: Bean, canWait: boolean): string {
  const { source } = bean;
  const args = bean.parameters.flatMap((injection) => argumentOf(scope, bean, injection, canWait));
  while (args.at(-1) === 'undefined') args.pop();
  switch (source.kind) {
    case 'class': {
      const Class = withOverrides(scope, bean) ?? scope.classOf(source.declaration);
      if (!isBornProxied(bean)) return `new ${Class}(${args.join(', ')})`;
      return `${scope.runtime('proxy', 'construct')}(${[declareProxy(scope, bean, bean.variants[0]!), Class, ...args].join(', ')})`;
    }
    case 'method': {
      const configuration = scope.plan.beans[source.configuration]!;
      const Class = classOfBean(scope, configuration);
      const member = access(memberKey(source.owner, source.method.name));
      const callOn = (method: string, receiver: string) => `${method}.call(${[receiver, ...args].join(', ')})`;
      if (source.method.isStatic) {
        const callsOthers = bean.edges.some(({ reason }) => reason === 'bean-call');
        return callsOthers
          ? callOn(Class + member, staticsOf(scope, configuration))
          : `${Class}${member}(${args.join(', ')})`;
      }
      const receiver = scope.cells.has(configuration.index)
        ? beanCode(scope, configuration.index, canWait)
        : targetOf(scope, configuration);
      return configuration.overrides.length
        ? callOn(`${Class}.prototype${member}`, receiver)
        : `${receiver}${member}(${args.join(', ')})`;
    }
    case 'product':
      return `${beanCode(scope, source.factory, canWait)}.getObject()`;
    case 'handed':
      if (source.handed.option === 'inject') return injectedCode(scope, source.handed);
      return handedVariable(scope, source.handed.option) + `[${quote(source.handed.name)}]`;
    case 'given':
      return scope.named('object', 'object');
    default:
      return `${scope.runtime('cache', 'memoryCaches')}()`;
  }
}

function argumentOf(scope: PlanScope, bean: Bean, { site, supply }: Injection, canWait: boolean): string[] {
  const code = supplyCode(scope, supply, canWait, { site, holder: bean.index });
  if (!site.rest) return [code];
  return supply.kind === 'absent' ? [] : [`...${code}`];
}

function classOfBean(scope: PlanScope, { source }: Bean): string {
  if (source.kind !== 'class') throw new Error('Only a class can have @Bean methods');
  return scope.classOf(source.declaration);
}

/** The methods that answer a call of a `@Bean` method with the bean. */
function overridesOf(scope: PlanScope, configuration: Bean, isStatic: boolean): string[] {
  return configuration.overrides
    .filter(({ method, supply }) => method.isStatic === isStatic && supply.kind !== 'failed')
    .map(({ owner, method, supply }) => {
      const isAsync = method.timing === 'async';
      return `${isAsync ? 'async ' : ''}${declared(memberKey(owner, method.name))}() { return ${supplyCode(scope, supply, isAsync)}; }`;
    });
}

function withOverrides(scope: PlanScope, configuration: Bean): string | undefined {
  if (configuration.overrides.length === 0) return undefined;
  const Class = classOfBean(scope, configuration);
  return scope.named(
    `overrides ${configuration.index}`,
    `${configuration.variants[0]!.declaration.name}$Beans`,
    (name) => {
      const members = overridesOf(scope, configuration, false);
      if (configuration.overrides.some(({ method }) => method.isStatic)) {
        members.push(`get [${scope.runtime('self', 'STATICS')}]() { return ${staticsOf(scope, configuration)}; }`);
      }
      const subclass = scope.helper(`${name}Class`, [], block(`return class extends ${Class} {`, members, '};'));
      scope.shared.push(`const ${name} = ${scope.runtime('proxy', 'disguise')}(${subclass}(), ${Class});`);
    },
  );
}

/** What a static `@Bean` method gets as `this`, since its class is shared between contexts. */
function staticsOf(scope: PlanScope, configuration: Bean): string {
  return scope.named(`statics ${configuration.index}`, `${configuration.name}Statics`, (name) => {
    const members = [
      `__proto__: ${classOfBean(scope, configuration)}`,
      `get [${scope.runtime('self', 'STATICS')}]() { return this; }`,
      ...overridesOf(scope, configuration, true),
    ];
    const lines = members.map((member) => `${member},`);
    scope.shared.push(`const ${name} = ${scope.helper(`${name}Object`, [], block('return {', lines, '};'))}();`);
  });
}
