import { memberKey } from '../../model/hierarchy.js';
import type { AdvisedMethod, BeanIndex, Variant } from '../../plan/plan.js';
import type { CacheCall, CacheCallSite } from '../caching/call-site.js';
import { emitCacheCall } from '../caching/call.js';
import { postsOf } from '../classes/gates.js';
import { defaultsOf } from '../classes/names.js';
import { beanCode, type PlanScope } from '../plan/scope.js';
import { access, block, declared, quote } from '../text.js';

/** The parameters of the function that declares a proxy's class. */
export interface ProxyNames {
  readonly Base: string;
  readonly proxy: string;
}

/** The code for one advised method. */
export interface Wrapper {
  /** Statements that come before the proxy's class. */
  readonly setup: readonly string[];
  /** The override, unless the method has a gate. */
  readonly method: readonly string[];
}

/** One method while its code is written. */
interface WrappedMethod extends ProxyNames {
  readonly scope: PlanScope;
  readonly advised: AdvisedMethod;
  readonly label: string;
  readonly parameters: readonly string[];
  readonly setup: string[];
}

/** The advisors that a variant's wrappers use, in the order in which they are bound to each bean. */
export function advisorsOf({ advised }: Variant): BeanIndex[] {
  return [...new Set(advised.flatMap(({ advisors }) => advisors.map(({ bean }) => bean)))];
}

export function wrapperOf(scope: PlanScope, variant: Variant, advised: AdvisedMethod, names: ProxyNames): Wrapper {
  const { owner, method, gate, captured = [] } = advised;
  const parameters = method.parameters.map(
    ({ name, rest }, index) => (rest ? '...' : '') + scope.named(`parameter ${index} ${name}`, name),
  );
  const label = `${variant.declaration.name}.${method.name}`;
  const subject: WrappedMethod = { ...names, scope, advised, label, parameters, setup: [] };
  const { setup } = subject;
  const list = parameters.join(', ');
  const defaults = defaultsLines(subject);
  const chain = advised.advisors.length ? declareChain(subject, variant) : undefined;

  const override =
    chain && captured.length > 0 && callsBase(variant, method.name) && scope.local(`${method.name}Override`);
  if (override) setup.push(`const ${override} = ${scope.runtime('entries', 'overriding')}(${names.proxy});`);
  const marked = (call: string) => (override ? `${override}.run(() => ${call})` : call);

  // Behind a gate, each wrapper is handed what it wraps.
  const gated = (isBase = false) => {
    const [body, given] = [scope.named('body', 'body'), scope.named('given', 'given')];
    const head = (name: string) => `${name}(${[body, given, ...parameters].join(', ')}) {`;
    const invoke = `${body}.apply(this, ${counted(subject, given)})`;
    const goesOn = isBase && override ? [`if (${override}.isUnderWay()) return ${body}.apply(this, ${given});`] : [];
    const lines = chain && [...goesOn, ...defaults, ...throughAdvisors(subject, chain, [`return ${marked(invoke)};`])];
    return { head, invoke, advice: lines ? advising(subject, head('advice'), lines, '},') : [] };
  };
  const enter = ({ owner: holder }: NonNullable<typeof gate>, entries: readonly string[]) => {
    const args = [names.proxy, names.Base, quote(postsOf(holder)), quote(method.name)].join(', ');
    setup.push(...block(`${scope.runtime('entries', 'enter')}(${args}, {`, entries, '});'));
  };
  for (const member of chain ? captured : []) enter(member, gated(true).advice);

  if (gate) {
    const { head, invoke, advice } = gated();
    const cache = cacheOf(subject, invoke);
    enter(gate, [
      ...advice,
      ...(cache ? block(head('cache'), [...defaults, ...cached(subject, cache, invoke)], '},') : []),
      ...(cache && changesEntries(advised) ? block(head('evict'), [...defaults, ...cache.onCopy], '},') : []),
    ]);
    return { setup, method: [] };
  }

  const key = memberKey(owner, method.name);
  // A body that is not known, or another library's wrapper, may count its arguments.
  const mayCount = readsArguments(advised) || owner.origin === 'foreign' || method.isAbstract || method.decorators;
  const invoke = marked(`super${access(key)}(${mayCount ? `...${counted(subject, 'arguments')}` : list})`);
  const cache = cacheOf(subject, invoke);
  const inner = cache ? cached(subject, cache, invoke) : [`return ${invoke};`];
  const head = `${declared(key)}(${list}) {`;
  if (!chain) return { setup, method: block(head, cache ? [...defaults, ...inner] : inner) };
  return { setup, method: advising(subject, head, [...defaults, ...throughAdvisors(subject, chain, inner)]) };
}

/** An advisor that throws must reject an async method's promise, as the method itself would. */
function advising(
  { scope, advised: { method } }: WrappedMethod,
  head: string,
  lines: readonly string[],
  close = '}',
): string[] {
  if (method.timing !== 'async') return block(head, lines, close);
  if (!method.thenable) return block(`async ${head}`, lines, close);
  // An async function would run a lazy query, and give a promise without its methods.
  const error = scope.named('error', 'error');
  const caught = `} catch (${error}) { return ${scope.runtime('proxy', 'refusal')}(${error}); }`;
  return block(head, block('try {', lines, caught), close);
}

function callsBase({ chain }: Variant, name: string): boolean {
  return chain
    .flatMap(({ methods }) => methods.flatMap(({ uses }) => uses))
    .some((use) => use.kind === 'member' && use.name === name && use.receiver !== 'this');
}

function readsArguments({ method }: AdvisedMethod): boolean {
  return method.parameters.at(-1)?.name === 'arguments';
}

function changesEntries({ operations }: AdvisedMethod): boolean {
  return operations.some(({ kind }) => kind !== 'Cacheable');
}

/** An array of the parameters' values, for a function that can tell how many arguments were `given`. */
function counted({ scope, advised, parameters }: WrappedMethod, given: string): string {
  const values = `[${parameters.join(', ')}]`;
  if (readsArguments(advised)) return `${values}.slice(0, ${given}.length)`;
  const hasRest = advised.method.parameters.at(-1)?.rest ? ', true' : '';
  return `${scope.runtime('proxy', 'asGiven')}(${values}, ${given}${hasRest})`;
}

function held({ scope, Base }: WrappedMethod, holder: string): string {
  return `${scope.runtime('proxy', 'held')}(${Base}, ${quote(holder)})`;
}

function defaultsLines(subject: WrappedMethod): string[] {
  const { scope, advised, parameters, setup } = subject;
  const { owner, method } = advised;
  const omitted = method.parameters.flatMap(({ hasDefault }, index) =>
    hasDefault ? [`${parameters[index]} === undefined`] : [],
  );
  if (omitted.length === 0) return [];
  const plain = parameters.slice(0, method.parameters.findLastIndex(({ hasDefault }) => hasDefault) + 1);
  const apply = scope.local(`${method.name}Defaults`);
  setup.push(`const ${apply} = ${held(subject, defaultsOf(owner, method.name))};`);
  return [`if (${omitted.join(' || ')}) [${plain.join(', ')}] = ${apply}.call(${['this', ...plain].join(', ')});`];
}

/** One advisor of a method. */
interface Link {
  /** Its place among the advisors that are bound to the bean. */
  readonly place: number;
  /** The constant that holds its options. */
  readonly options: string;
  readonly isTransaction: boolean;
}

/** Declares the options of the method's advisors, outermost first. */
function declareChain(subject: WrappedMethod, variant: Variant): Link[] {
  const { scope, advised, setup } = subject;
  const order = advisorsOf(variant);
  return advised.advisors.map(({ bean, annotation, transaction }) => {
    const literal = annotation?.literal ? `globalThis.JSON.parse(${quote(annotation.literal)})` : '{}';
    const options = scope.local(`${advised.method.name}Options`);
    setup.push(`const ${options} = ${annotation?.holder ? `${held(subject, annotation.holder)}() ?? {}` : literal};`);
    return { place: order.indexOf(bean), options, isTransaction: Boolean(transaction) };
  });
}

/**
 * Statements that run `inner` inside the advisors, with the parameters as the last of them gives them. Each call of an
 * advisor is written out, so that the engine sees one advisor and one body there, and can inline both.
 */
function throughAdvisors(subject: WrappedMethod, chain: readonly Link[], inner: readonly string[]): string[] {
  const { scope, advised, proxy, label, parameters } = subject;
  const [advisors, args] = [scope.named('advisors', 'advisors'), scope.named('args', 'args')];
  const taken = parameters.map((name, index) =>
    name.startsWith('...') ? `${name.slice(3)} = ${args}.slice(${index})` : `${name} = ${args}[${index}]`,
  );
  const from = (depth: number): string[] => {
    const link = chain[depth];
    if (!link) return [...(taken.length > 0 ? [`const ${taken.join(', ')};`] : []), ...inner];
    const call = scope.named(`call ${depth}`, 'call');
    const given = depth === 0 ? parameters.join(', ') : `...${args}`;
    const fields = `bean: this, method: ${quote(advised.method.name)}, args: [${given}], options: ${link.options}`;
    const bound = `${advisors}[${link.place}]`;
    const advisor = link.isTransaction ? `${scope.runtime('transaction', 'transactional')}(${bound})` : bound;
    return [
      ...block(`const ${call} = { ${fields}, proceed: (${args} = ${call}.args) => {`, from(depth + 1), '} };'),
      `return ${advisor}.invoke(${call});`,
    ];
  };
  return [`const ${advisors} = ${scope.runtime('proxy', 'advisorsOf')}(${proxy}, this, ${quote(label)});`, ...from(0)];
}

function cacheOf(subject: WrappedMethod, invoke: string): CacheCall | undefined {
  const { scope, advised, label, parameters, setup } = subject;
  if (advised.operations.length === 0) return undefined;
  const site: CacheCallSite = {
    label,
    parameters,
    invoke,
    run: scope.run,
    runtime: (name) => scope.runtime('cache', name),
    local: scope.local,
    bean: (index) => beanCode(scope, index, false),
    option: (name, value) =>
      value.kind === 'static' ? JSON.stringify(value.value) : `${held(subject, value.holder)}()${access(name)}`,
  };
  const cache = emitCacheCall(advised, site, scope.survey);
  setup.push(...cache.setup);
  return cache;
}

/** The cache is the bean's own: a copy, or an object that borrows the method, may hold other state. It still evicts. */
function cached({ advised, proxy }: WrappedMethod, cache: CacheCall, invoke: string): string[] {
  const test = `if (this !== ${proxy}.bean && !${proxy}.of(this))`;
  if (!changesEntries(advised)) return [`${test} return ${invoke};`, ...cache.body];
  // A key function cannot be run on an object that is still under construction.
  return [...block(`${test} {`, [`if (${proxy}.constructing) return ${invoke};`, ...cache.onCopy]), ...cache.body];
}
