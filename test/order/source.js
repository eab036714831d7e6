// A graph as a TypeScript program. It starts each profile, and prints what the processors and proxies really did.
import { isFetch, isFromMethod, profiles } from './graphs.js';

export const classOf = (name) => name.toUpperCase();

/** Whether an edge belongs to the bean's class. The others belong to what makes it: a constructor or a factory. */
export const isMemberEdge = ({ how, when }) => how === 'field' || when === 'init' || when === 'late';

const preamble = `
import * as p from 'prewire';

interface Red { readonly red?: true }
interface Blue { readonly blue?: true }

let instances: Recorded[] = [];
abstract class Recorded {
  readonly hooks: string[] = [];
  loads = 0;
  advised = 0;
  constructor(readonly name: string) { instances.push(this); }
  find(): number { return 0; }
  save(): void {}
}
function record(bean: object, hook: string): void {
  if (bean instanceof Recorded) bean.hooks.push(hook);
}
`;

/** Whether some bean collects a bean's marked method. Each bean has a marker of its own. */
export const isMarked = ({ name }, beans) =>
  beans.some(({ edges }) => edges.some(({ how, to }) => how === 'marked' && to === name));

export function sourceOf({ beans, caching, bySetting }) {
  const source = programOf(beans, caching, bySetting ? 'env: { MODE: profile }' : 'profile');
  return bySetting ? source.replaceAll('@p.Profile(', "@p.ConditionalOnSetting('mode', ") : source;
}

function programOf(beans, caching, choice) {
  const markers = beans
    .filter((bean) => isMarked(bean, beans))
    .map(({ name }) => `const Mark${name} = p.defineMarker();`);
  const replacements = beans.filter(({ replaced }) => replaced).map(({ name }) => `${name}: {} as ${classOf(name)}`);
  const advice = beans
    .filter(({ role }) => role === 'advisor')
    .map(({ name }) => `const On${name} = p.defineAdvice();`);
  const imported = beans
    .filter((bean) => !isFromMethod(bean) && bean.origin !== 'configurable')
    .map(({ name, origin }) => classOf(name) + (origin === 'product' ? 'Factory' : ''));
  const fetches = beans.map(({ name, origin, profile }) => {
    if (origin === 'configurable') return `app.autowire(new ${classOf(name)}());`;
    return profile ? '' : `app.get(${classOf(name)});`;
  });
  return `${preamble}
${[...advice, ...markers].join('\n')}
${beans.map((bean) => classesOf(bean, beans)).join('\n')}

@p.Configuration() @p.Import(${imported.join(', ')}) ${caching ? '@p.EnableCaching()' : ''}
class App {
  @p.Bean() @p.Profile('live') static live(): string { return ''; }
}

for (const profile of ${JSON.stringify(profiles)} as const) {
  instances = [];
  const app = await p.createContext(App, { ${choice}, replace: { ${replacements.join(', ')} } });
  ${fetches.join(' ')}
  for (const bean of instances) {
    bean.find();
    bean.find();
    bean.save();
  }
  console.log(JSON.stringify(instances.map(({ name, hooks, loads, advised }) => ({ name, hooks, loads, advised }))));
  await app.close();
}
`;
}

function classesOf(bean, beans) {
  const name = classOf(bean.name);
  const interfaces = [
    bean.colour,
    bean.role === 'processor' && `p.BeanPostProcessor<${bean.takes}>`,
    bean.role === 'advisor' && 'p.MethodInterceptor',
    bean.role === 'manager' && 'p.CacheManager',
  ].filter(Boolean);
  const decorator = { component: 'Component', configuration: 'Configuration', configurable: 'Configurable' }[
    bean.origin
  ];
  const made = making(bean, beans);
  const own = `
${decorator ? `@p.${decorator}() ${marksOf(bean)}` : ''} ${bean.requires ? `@p.RequiresProcessor(${classOf(bean.requires)})` : ''}
class ${name} extends Recorded ${interfaces.length > 0 ? `implements ${interfaces.join(', ')}` : ''} {
  constructor(${decorator ? made.parameters : ''}) { super('${bean.name}'); ${decorator ? made.statements : ''} }
  ${[...membersOf(bean), ...(isMarked(bean, beans) ? [`@Mark${bean.name}() marked(): void {}`] : []), ...beans.filter(({ host }) => host === bean.name).map((each) => factoryOf(each, beans))].join('\n  ')}
}`;
  if (bean.origin !== 'product') return own;
  return `${own}
@p.Component('${bean.name}') ${marksOf(bean)}
class ${name}Factory extends Recorded implements p.FactoryBean<${name}> {
  constructor(${made.parameters}) { super('&${bean.name}'); ${made.statements} }
  getObject(): ${name} { return new ${name}(); }
}`;
}

function marksOf(bean) {
  const dependsOn = bean.edges.filter(({ how }) => how === 'dependsOn').map(({ to }) => `'${to}'`);
  const marks = [
    bean.lifetime === 'lazy' && 'Lazy()',
    bean.lifetime === 'prototype' && bean.origin !== 'configurable' && "Scope('prototype')",
    bean.phase === 'priority' && `PriorityOrdered(${bean.order})`,
    bean.phase === 'ordered' && `Order(${bean.order})`,
    bean.role === 'advisor' && `Advisor({ on: On${bean.name} })`,
    bean.profile && `Profile('${bean.profile}')`,
    bean.infrastructure && 'Infrastructure()',
    dependsOn.length > 0 && `DependsOn(${dependsOn.join(', ')})`,
  ];
  return marks.flatMap((mark) => (mark ? `@p.${mark}` : [])).join(' ');
}

function typeOf({ how, to }) {
  if (how === 'lazy') return `p.Lazy<${classOf(to)}>`;
  if (how === 'provider') return `p.Provider<${classOf(to)}>`;
  if (how === 'factory') return `p.Factory<${classOf(to)}>`;
  if (how === 'marked') return `p.Marked<typeof Mark${to}>[]`;
  if (how === 'destructured') return `{ part: ${classOf(to)} }`;
  if (how === 'optional') return `${classOf(to)} | undefined`;
  return isFetch({ how }) ? 'p.Context' : classOf(to);
}

function fetchOf({ how, to }, receiver) {
  if (how === 'autowire') return `${receiver}.autowire(new ${classOf(to)}());`;
  if (how === 'factory') return `${receiver}.create();`;
  return `${receiver}.get(${how === 'context' ? classOf(to) : ''});`;
}

/** The edges that arrive as parameters of a bean's constructor or factory. */
export function parametersOf(bean) {
  return bean.edges.filter((edge) => !isMemberEdge(edge) && edge.how !== 'dependsOn' && edge.how !== 'call');
}

function making(bean, beans) {
  const parameters = parametersOf(bean);
  const calls = bean.edges
    .filter(({ how }) => how === 'call')
    .map(({ to }) => {
      const callee = beans.find(({ name }) => name === to);
      const placeholders = parametersOf(callee).map(() => 'undefined!');
      return `${callee.origin === bean.origin ? 'this' : classOf(bean.host)}.${to}(${placeholders.join(', ')});`;
    });
  const fetches = parameters.flatMap((edge, index) => (isFetch(edge) ? fetchOf(edge, `p${index}`) : []));
  return {
    parameters: [
      ...parameters.map(
        (edge, index) => `${edge.how === 'destructured' ? `{ part: p${index} }` : `p${index}`}: ${typeOf(edge)}`,
      ),
      ...(bean.lifetime === 'prototype' && bean.origin !== 'configurable'
        ? ['point?: p.InjectionPoint', 'argument?: p.Arg<number>']
        : []),
    ].join(', '),
    statements: [...fetches, ...calls].join(' '),
  };
}

function factoryOf(bean, beans) {
  const { parameters, statements } = making(bean, beans);
  const head = `@p.Bean() ${marksOf(bean)} ${bean.origin === 'static' ? 'static ' : ''}${bean.name}`;
  return `${head}(${parameters}): ${classOf(bean.name)} { ${statements} return new ${classOf(bean.name)}(); }`;
}

function membersOf(bean) {
  const fields = bean.edges.filter(isMemberEdge);
  const fetches = (when) =>
    fields.flatMap((edge, index) => (edge.when === when ? fetchOf(edge, `this.field${index}`) : []));
  const hook = (when) =>
    `postProcess${when}Initialization(bean: object): void { record(bean, '${when} ${bean.name}'); }`;
  return [
    ...fields.map((edge, index) => `@p.Autowired() field${index}!: ${typeOf(edge)};`),
    `@p.PostConstruct() init(): void { ${fetches('init').join(' ')} }`,
    `later(): void { ${fetches('late').join(' ')} }`,
    // A key for each instance, since a prototype's instances share their cache.
    bean.cached &&
      `@p.Cacheable('${bean.name}', { key() { return instances.indexOf(this); } }) find(): number { return ++this.loads; }`,
    bean.advisor && `@On${bean.advisor}() save(): void {}`,
    bean.role === 'processor' && `${hook('Before')} ${hook('After')}`,
    bean.role === 'advisor' &&
      'invoke(call: p.MethodCall) { (call.bean as Recorded).advised++; return call.proceed(); }',
    bean.role === 'manager' &&
      'caches = p.memoryCaches(); getCache(name: string) { return this.caches.getCache(name); } getCacheNames() { return []; }',
  ].filter(Boolean);
}
