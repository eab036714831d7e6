import type { BeanId, BeanView, DependencyView, Place, PlanView, ProxyView, SelfCallView } from './format.js';
import { stagesOf } from './words.js';

/** One fact about a bean. */
export interface Line {
  readonly subject: string;
  /** The bean that `subject` names. */
  readonly bean?: BeanId;
  readonly remark?: string;
  readonly at?: Place;
  /** Whether it tells of something that does not take effect. */
  readonly fault?: boolean;
}

export interface Section {
  readonly title: string;
  /** A sentence before the lines, or in place of them. */
  readonly lead?: string;
  readonly lines: readonly Line[];
}

/** All that a plan says of one bean. `prewire why` and the graph's page both show this. */
export function explain(plan: PlanView, bean: BeanView): Section[] {
  const about = (id: BeanId) => ({ subject: plan.beans[id]!.name, bean: id });
  const users = plan.beans.flatMap(({ id, dependencies }) =>
    dependencies
      .filter((each) => each.bean === bean.id)
      .map((each) => ({ ...about(id), remark: how(each), at: each.at })),
  );
  const isListed = (at: Place) =>
    users.some((user) => user.at.file === at.file && user.at.line === at.line && user.at.column === at.column);
  const lookups = bean.lookups.filter((at) => !isListed(at)).map((at) => ({ subject: 'a look-up', at }));
  const needs = bean.dependencies.map((each) => ({ ...about(each.bean), remark: how(each), at: each.at }));
  const processors = bean.processedBy.map(({ bean: id, required, inTime }) => ({
    ...about(id),
    remark: `${inTime ? 'sees it' : 'misses it: starts too late'}${required ? ' (required)' : ''}`,
    fault: !inTime,
  }));
  return [
    creationOf(plan, bean),
    ...roleOf(plan, bean),
    section('Needed by', [...users, ...lookups], 'Nothing injects it or looks it up.'),
    section('Needs', needs, 'No other bean.'),
    ...inputsOf(bean),
    ...settingsOf(bean),
    ...markedOf(bean),
    section('Processors', processors, 'None takes it.'),
    ...(bean.proxy ? proxyOf(plan, bean.proxy) : [section('Proxy', [], 'None: no method is cached or advised.')]),
  ];
}

function section(title: string, lines: readonly Line[], ifEmpty: string): Section {
  return { title, lines, ...(lines.length === 0 && { lead: ifEmpty }) };
}

function inputsOf({ inputs }: BeanView): Section[] {
  const lines = inputs.map(({ kind, site, type, at }) => ({
    subject: `${site}: ${type}`,
    remark: kind === 'argument' ? 'an argument of create()' : 'describes its holder',
    at,
  }));
  return lines.length > 0 ? [{ title: 'Is given', lines }] : [];
}

function settingsOf({ settings }: BeanView): Section[] {
  const lines = settings.map(({ key, group, site, at }) => ({
    subject: group ? `${key}.*` : key,
    remark: `as ${site}`,
    at,
  }));
  return lines.length > 0 ? [{ title: 'Settings', lines }] : [];
}

function markedOf({ marked }: BeanView): Section[] {
  const lines = marked.map(({ marker, method, at }) => ({ subject: `${method}()`, remark: `@${marker}`, at }));
  return lines.length > 0 ? [{ title: 'Marked methods', lines }] : [];
}

function how({ reason, when, site, through }: DependencyView): string {
  const time = when === 'during' ? 'during creation' : 'later';
  switch (reason) {
    case 'parameter':
    case 'field':
      return `${reason} ${site}${through === 'marker' ? ', for marked methods' : ''}`;
    case 'get':
      return `${site === null ? 'a look-up' : `${site}.${through === 'factory' ? 'create' : 'get'}()`}, ${time}`;
    case 'bean-call':
      return `a call of the @Bean method, ${time}`;
    case 'depends-on':
      return '@DependsOn';
    case 'configuration':
      return 'for its @Bean method';
    case 'factory':
      return 'for getObject()';
    case 'advisor':
      return 'as an advisor';
    case 'cache':
      return 'for caching';
  }
}

const ON_DEMAND: Readonly<Record<BeanView['scope'], string>> = {
  singleton: 'On first use.',
  prototype: 'Anew for each site and each look-up.',
  request: 'Once in each request, on first use.',
  session: 'Once in each session, on first use.',
};

function creationOf(plan: PlanView, bean: BeanView): Section {
  const title = 'Created';
  const position = plan.steps.findIndex((step) => step.bean === bean.id);
  const step = plan.steps[position];
  const onDemand = bean.source === 'configurable' ? 'Elsewhere; autowire() wires each object.' : ON_DEMAND[bean.scope];
  if (bean.source === 'nest-class') return { title, lead: 'By Nest, which hands each object to the plan.', lines: [] };
  if (bean.source === 'nest-provider')
    return { title, lead: 'By Nest; the start waits for it, and does not close it.', lines: [] };
  if (bean.source === 'handed' || bean.source === 'replacement') {
    const option = bean.source === 'handed' ? 'beans' : 'replace';
    return { title, lead: `Elsewhere; createContext is given it in ${option}, and does not close it.`, lines: [] };
  }
  if (!step) return { title, lead: onDemand, lines: [] };

  const chain = chainFrom(plan, bean.id);
  const lines = chain.slice(1).map((id, index) => ({
    subject: plan.beans[id]!.name,
    bean: id,
    remark: `needs ${plan.beans[chain[index]!]!.name}`,
    at: plan.beans[id]!.dependencies.find((each) => each.bean === chain[index] && each.when !== 'later')?.at,
    fault: bean.early,
  }));
  const phase =
    step.phase !== 'beans'
      ? `in the ${step.phase} phase`
      : stagesOf(plan)[0]!.key === 'beans'
        ? 'with no processor before it'
        : 'after all processors';
  const lead = [
    bean.scope === 'singleton' ? 'At' : `${onDemand} First at`,
    ` step ${position + 1} of ${plan.steps.length}, ${phase}`,
    step.conditional ? ', if the call that asks for it is made' : '',
    lines.length > 0 ? `, because the processor ${lines.at(-1)!.subject} needs it.` : '.',
    step.after
      ? ` Under parallel, it waits ${step.after.length > 0 ? `for ${step.after.map((id) => plan.beans[id]!.name).join(', ')}` : 'only for the steps that run in turn'}.`
      : '',
    bean.early ? ' That is too early for a processor that it requires.' : '',
  ].join('');
  return { title, lead, lines };
}

/** A bean, and then the shortest chain to the processor whose start creates it. */
export function chainFrom({ steps }: PlanView, id: BeanId): BeanId[] {
  const neededBy = new Map(steps.map((step) => [step.bean, step.neededBy]));
  const chain: BeanId[] = [];
  for (let link: BeanId | null = id; link !== null; link = neededBy.get(link) ?? null) chain.push(link);
  return chain;
}

function roleOf({ beans }: PlanView, { id, processor, source }: BeanView): Section[] {
  if (!processor) return [];
  const lines = beans.flatMap((bean) =>
    bean.processedBy
      .filter((each) => each.bean === id)
      .map(({ inTime }) => ({ subject: bean.name, bean: bean.id, remark: inTime ? '' : 'missed', fault: !inTime })),
  );
  const takes = source === 'built-in' ? 'beans with cached or advised methods' : `every ${processor.target ?? 'bean'}`;
  const order = processor.phase === 'regular' ? '' : ` at order ${processor.order}`;
  const lead = `A processor of the ${processor.phase} phase${order}, for ${takes}.`;
  return [{ title: 'Processes', lead, lines: lines.toSorted((a, b) => Number(b.fault) - Number(a.fault)) }];
}

const PROXIED: Readonly<Record<SelfCallView['proxied'], string>> = {
  always: 'through the proxy',
  'after-construction': 'through the proxy, except while the object is being made',
  never: 'not through the proxy',
};

function proxyOf({ beans }: PlanView, { applied, methods, selfCalls }: ProxyView): Section[] {
  const wrapped = methods.map(({ name, at, advisors, caching }) => ({
    subject: `${name}()`,
    remark: [
      ...advisors.map(({ bean, annotation }) => `${annotation ? `@${annotation}` : 'advised'} by ${beans[bean]!.name}`),
      ...caching.map(({ annotation, caches }) => `@${annotation}(${caches.map((cache) => `'${cache}'`).join(', ')})`),
    ].join(', then '),
    at,
    fault: !applied,
  }));
  const calls = selfCalls.map(({ caller, receiver, method, at, proxied }) => ({
    subject: `${receiver}.${method} in ${caller}`,
    remark: PROXIED[proxied],
    at,
    fault: proxied !== 'always',
  }));
  return [
    { title: 'Proxy', lines: wrapped, ...(!applied && { lead: 'It gets no proxy, so these would not take effect.' }) },
    section('Self-calls', calls, 'Its methods call none of these on this or super.'),
  ];
}
