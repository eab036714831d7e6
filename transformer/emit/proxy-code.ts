import { memberKey } from '../model/hierarchy.js';
import type { AdvisedMethod, Bean, BeanIndex, Variant } from '../plan/plan.js';
import type { CacheCallSite } from './cache-call-site.js';
import { emitCacheCall } from './cache-call.js';
import { defaultsOf } from './class-names.js';
import { beanCode, type PlanScope } from './plan-scope.js';
import { access, block, declared, quote } from './text.js';

/** The advisors that a variant's wrappers use, in the order in which they are bound to each bean. */
export function advisorsOf({ advised }: Variant): BeanIndex[] {
  return [...new Set(advised.flatMap(({ advisors }) => advisors.map(({ bean }) => bean)))];
}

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
    const open = `const ${name} = ${scope.runtime('proxy', 'proxy')}(${scope.run}, ${bean.scope === 'singleton'}, (${names.Base}, ${names.proxy}) => {`;
    scope.shared.push(...block(open, body, '});'));
  });
}

function wrapperOf(
  scope: PlanScope,
  variant: Variant,
  advised: AdvisedMethod,
  { Base, proxy }: { Base: string; proxy: string },
): { setup: string[]; method: string[] } {
  const { owner, method } = advised;
  const key = memberKey(owner, method.name);
  const label = `${variant.declaration.name}.${method.name}`;
  const parameters = method.parameters.map(
    ({ name, rest }, index) => (rest ? '...' : '') + scope.named(`parameter ${index} ${name}`, name),
  );
  const list = parameters.join(', ');
  const counts = method.parameters.at(-1)?.name === 'arguments';
  const invoke = `super${access(key)}(${counts ? `...[${list}].slice(0, arguments.length)` : list})`;
  const held = (holder: string) => `${Base}[${quote(holder)}]()`;
  const site: CacheCallSite = {
    label,
    parameters,
    invoke,
    runtime: (name) => scope.runtime('cache', name),
    local: scope.local,
    bean: (index) => beanCode(scope, index, false),
    option: (name, value) =>
      value.kind === 'static' ? JSON.stringify(value.value) : held(value.holder) + access(name),
  };
  const cache = advised.operations.length ? emitCacheCall(advised, site, scope.survey) : undefined;
  const setup = [...(cache?.setup ?? [])];
  // The cache is the bean's own: a copy, or an object that borrows the method, may hold other state.
  const guard = cache ? [`if (this !== ${proxy}.bean && !${proxy}.of(this)) return ${invoke};`] : [];

  const plain = parameters.slice(0, method.parameters.findLastIndex(({ hasDefault }) => hasDefault) + 1);
  const omitted = method.parameters.flatMap(({ hasDefault }, index) =>
    hasDefault ? [`${parameters[index]} === undefined`] : [],
  );
  const defaults = omitted.length
    ? [
        `if (${omitted.join(' || ')}) [${plain.join(', ')}] = ${Base}[${quote(defaultsOf(owner, method.name))}].call(${['this', ...plain].join(', ')});`,
      ]
    : [];
  const head = `${declared(key)}(${list}) {`;
  if (advised.advisors.length === 0)
    return { setup, method: block(head, cache ? [...guard, ...defaults, ...cache.body] : [`return ${invoke};`]) };

  const chain = scope.local(`${method.name}Advice`);
  const order = advisorsOf(variant);
  const links = advised.advisors.map(({ bean, annotation }) => {
    const literal = annotation?.literal ? `globalThis.JSON.parse(${quote(annotation.literal)})` : '{}';
    return `[${order.indexOf(bean)}, ${annotation?.holder ? `${held(annotation.holder)} ?? {}` : literal}]`;
  });
  setup.push(`const ${chain} = [${links.join(', ')}];`);
  const advisors = `${scope.runtime('proxy', 'advisorsOf')}(${proxy}, this, ${quote(label)})`;
  const call = `return ${scope.runtime('proxy', 'advise')}(${advisors}, ${chain}, this, ${quote(method.name)}, [${list}], (${list}) =>`;
  const body = cache ? block(`${call} {`, [...guard, ...cache.body], '});') : [`${call} ${invoke});`];
  // An advisor that throws must reject an async method's promise, as the method itself would.
  return { setup, method: block(method.timing === 'async' ? `async ${head}` : head, [...defaults, ...body]) };
}
