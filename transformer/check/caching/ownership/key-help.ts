import { batchOf, signalPositions } from '../../../model/caching/entries.js';
import type { Term } from '../../../model/flows.js';
import { printType } from '../../../model/type-refs.js';
import { beansOf } from '../../../plan/matching/resolve.js';
import { only, type Instance, type Reached, type Tracer } from '../trace/index.js';
import { isState } from '../trace/state.js';
import { ofKind, type Values } from '../trace/values.js';
import type { Usage } from '../usages.js';
import { accessOf, fieldsOf, isPublic, type StateRead } from './state-reads.js';

/** What a key lacks: some state, and the request and session beans among `reached`. */
interface Missing {
  readonly state: readonly StateRead[];
  readonly reached: readonly Reached[];
}

/** The help that gives a key with all that is missing. Nothing where a key function has no way to something of it. */
export function keyHelp(tracer: Tracer, usage: Usage, object: Instance, missing: Missing): string | undefined {
  const beans = new Map(only(missing.reached, 'scoped').map(({ fact }) => [fact.bean, fact.instance]));
  const injections: string[] = [];
  const used = missing.state.map(({ path }) => /^this\.(#?[\w$]+)/.exec(path)?.[1]);
  const parts = missing.state.map(({ path, instance, holder, name }) => {
    if (instance === object || isPublic(tracer, instance, name)) return path;
    return holder + (readerOf(tracer, instance, name) ?? '');
  });
  for (const [bean, instance] of beans) {
    const members = identifying(tracer, instance, missing.reached);
    if (members.length === 0 || isAsync(object, instance)) return undefined;
    let [field, way] = wayTo(object, instance) ?? [];
    if (way === undefined) {
      field = bean.name.replace(/[^\w$]/g, '');
      while (object.fields.has(field)) field += 'Provider';
      injections.push(`${field}: Provider<${printType(bean.type)}>`);
      way = `this.${field}.get()`;
    } else used.push(field);
    parts.push(...members.map((member) => way + member));
  }

  const { advised, variant, span, operation } = usage;
  const owner = variant.chain.findIndex(({ methods }) =>
    methods.some(({ caching }) => caching.some((each) => each.span === operation.span)),
  );
  const isVisible = (name: string | undefined) =>
    variant.chain.slice(owner).some((each) => tracer.code.classOf(each)?.fields.some((field) => field.name === name));
  const isHere = owner === 0 || (owner > 0 && variant.chain[owner]!.origin === 'source' && used.every(isVisible));
  const place = isHere
    ? 'put it into the key'
    : `give ${span === operation.span && advised.owner !== variant.declaration ? 'an override of ' : ''}${usage.label} a @Cacheable of its own with`;
  const inject = injections.length > 0 ? `inject ${injections.join(' and ')}, and ` : '';
  return `${inject}${place}: { ${keyFunction(usage, [...new Set(parts)])} }`;
}

function keyFunction({ operation, advised, signature }: Usage, parts: readonly string[]): string {
  const { key } = operation.options;
  const written = key?.kind === 'runtime' ? key.written : undefined;
  if (written) return `key(${written.parameters}) { return [${[...parts, written.result].join(', ')}]; }`;
  if (key) return `key(...args) { return [${parts.join(', ')}, /* what it returns now */]; }`;
  const signals = signalPositions(signature);
  const names = advised.method.parameters.map(({ name, rest }, position) => {
    if (position === 0 && batchOf(operation)) return 'member';
    return rest ? `...${name === 'arguments' ? 'more' : name}` : name;
  });
  const keyed = names.filter((_, position) => !signals.includes(position));
  const head = names.slice(0, names.indexOf(keyed.at(-1)!) + 1);
  const all = [...parts, ...keyed];
  return `key(${head.join(', ')}) { return ${all.length === 1 ? all[0] : `[${all.join(', ')}]`}; }`;
}

/** Whether a bean has to be waited for, which a key function cannot do. */
function isAsync({ fields }: Instance, { bean, variant }: Instance): boolean {
  const handles = ofKind([...fields.values()].flat(), 'handle');
  const isPromised = handles.some(({ promised, supply }) => promised && beansOf(supply).includes(bean!.index));
  return (
    isPromised || [bean!, ...(variant?.inits ?? []).map(({ method }) => method)].some(({ timing }) => timing !== 'sync')
  );
}

/** The field by which an object gets a bean, and the expression that does so. */
function wayTo({ fields }: Instance, { bean }: Instance): [field: string, way: string] | undefined {
  const stepOf = (values: Values) =>
    values.flatMap((value) => {
      if (value.kind === 'reference') return value.bean === bean ? '' : [];
      if (value.kind === 'context')
        return bean!.source.kind === 'class' ? `.get(${bean!.source.declaration.name})` : [];
      const gives = value.kind === 'handle' && !value.promised && value.supply.kind === 'bean' && value.supply.bean;
      return gives !== bean!.index ? [] : value.kind === 'handle' && value.optional ? '?.get()' : '.get()';
    });
  const ways = [...fields].flatMap(([name, values]) => stepOf(values).map((step) => ({ name, step })));
  const [best] = ways.sort((a, b) => a.step.length - b.step.length);
  return best && [best.name, `this${accessOf(best.name)}${best.step}`];
}

/** The accesses, such as `.id`, that give what is read of a request bean. An empty one stands for all of it. */
function identifying(tracer: Tracer, instance: Instance, reached: readonly Reached[]): string[] {
  const read = only(reached, 'field').flatMap(({ fact }) => (fact.instance === instance ? [fact.name] : []));
  if (instance.chain.length === 0) {
    // A bean without a class may be a string, whose members are the platform's.
    const isObject = instance.fields.size > 0 || instance.bean!.type.kind === 'named';
    const members = read.filter(
      (name) => name !== undefined && !instance.fields.get(name)?.some(({ kind }) => kind === 'closure'),
    );
    return isObject && members.length > 0 ? members.map((name) => accessOf(name!)) : [''];
  }
  const stateAmong = (names: readonly string[]) => names.filter((name) => isState(tracer.code, instance, name));
  const named = stateAmong(read.flatMap((name) => name ?? fieldsOf(tracer, instance)));
  const accesses = named.map((name) =>
    isPublic(tracer, instance, name) ? accessOf(name) : readerOf(tracer, instance, name),
  );
  if (accesses.every((access) => access !== undefined)) return accesses;
  // What the method itself asks for will do, where that takes no arguments.
  const asked = only(reached, 'scoped').filter(
    ({ fact, way }) => fact.instance === instance && !instance.chain.includes(way.run.home.owner!),
  );
  const calls = asked.map(({ fact: { member = '' } }) =>
    fieldsOf(tracer, instance).includes(member)
      ? accessOf(member)
      : findReader(tracer, instance, (name) => name === member),
  );
  return calls.every((call) => call !== undefined) ? calls : [];
}

/** The public getter or method that does nothing but return a field. */
function readerOf(tracer: Tracer, instance: Instance, field: string): string | undefined {
  return findReader(tracer, instance, (_, of) => of.kind === 'member' && of.of.kind === 'this' && of.name === field);
}

function findReader(
  { code }: Tracer,
  { chain }: Instance,
  fits: (name: string, returned: Term) => boolean,
): string | undefined {
  for (const owner of chain) {
    for (const { name, value, isStatic } of code.classOf(owner)?.members ?? []) {
      const method = owner.methods.find((each) => each.name === name);
      const last = value.kind === 'function' && value.parameters.length === 0 ? value.body.at(-1) : undefined;
      if (isStatic || method?.visibility !== 'public' || method.timing !== 'sync' || last?.kind !== 'return') continue;
      if (fits(name, last.of)) return accessOf(name) + (method.form === 'accessor' ? '' : '()');
    }
  }
  return undefined;
}
