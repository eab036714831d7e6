import type { Declaration } from '../../../model/declarations.js';
import { spotOf, type FunctionTerm, type Term } from '../../../model/flows.js';
import { argumentSites } from '../../../plan/beans/injections.js';
import type { Bean, Injection, MarkedMethod, Supply, Variant } from '../../../plan/plan.js';
import { callAll, invoke } from './invoke.js';
import { methodOf } from './methods.js';
import {
  apart,
  isPrototype,
  isScoped,
  ofKind,
  union,
  VARYING,
  type Frame,
  type Instance,
  type Reference,
  type Tracer,
  type Values,
} from './values.js';

/** The one reference to a bean, or else to the prototype whose own methods are being followed. */
export function referenceTo({ references }: Tracer, bean: Bean): Reference {
  return references.get(bean) ?? references.set(bean, { kind: 'reference', bean }).get(bean)!;
}

/** What a site or a look-up gets. A prototype that `asker` asks for is made then and there, as a part of its run. */
export function supplied(tracer: Tracer, supply: Supply, asker?: Frame, args?: readonly Values[]): Values {
  const one = (index: number): Values => {
    const bean = tracer.plan.beans[index]!;
    if (!isPrototype(bean)) return [referenceTo(tracer, bean)];
    const reference: Reference = { kind: 'reference', bean, args: args ?? [] };
    return asker ? make(asker, reference) : [reference];
  };
  switch (supply.kind) {
    case 'bean':
      return one(supply.bean);
    case 'list':
    case 'map':
      return [{ kind: 'list', items: supply.beans.flatMap(one) }];
    case 'marked': {
      const items = supply.beans.flatMap((index) =>
        tracer.plan.beans[index]!.marked.flatMap((each) =>
          each.annotation.id === supply.marker ? entryOf(each, one(index)) : [],
        ),
      );
      return [{ kind: 'list', items }];
    }
    case 'handle': {
      const kept = supply.once ? supplied(tracer, supply.supply) : undefined;
      return [{ kind: 'handle', supply: supply.supply, promised: supply.promised, kept }];
    }
    case 'context':
    case 'setting':
      return [{ kind: supply.kind }];
    case 'either':
      return union(...[supply.yes, supply.no].map((each) => supplied(tracer, each, asker, args)));
    case 'absent':
    case 'unmet':
    case 'failed':
      return [];
    default:
      return [VARYING];
  }
}

/** One member of a `Marked` list, whose `invoke` is `(...args) => bean.method(...args)`. */
function entryOf({ owner, method, annotation: { span } }: MarkedMethod, bean: Values): Instance {
  const at = spotOf(span);
  const callee: Term = { kind: 'member', of: { kind: 'this' }, name: method.name, at };
  const call: Term = { kind: 'call', callee, args: [{ kind: 'spread', of: { kind: 'local', slot: 0 } }], at };
  const term: FunctionTerm = {
    kind: 'function',
    parameters: [0],
    rest: true,
    arrow: true,
    body: [{ kind: 'return', of: call }],
  };
  const home = { file: span.file, label: `${owner.name}.${method.name}`, owner };
  const fields = new Map<string, Values>()
    .set('bean', bean)
    .set('invoke', [{ kind: 'closure', term, home, self: bean }]);
  return { ...newInstance([]), fields };
}

function injected(tracer: Tracer, injection: Injection): Values {
  const known = tracer.injected;
  if (!known.has(injection)) {
    const { supply, site } = injection;
    const values = supplied(tracer, supply);
    known.set(
      injection,
      values.map((value) => (value.kind === 'handle' ? { ...value, optional: site.optional } : value)),
    );
  }
  return known.get(injection)!;
}

/** Some values, with the beans among them made. */
export function resolved(tracer: Tracer, values: Values): Values {
  if (!values.some(({ kind }) => kind === 'reference')) return values;
  return union(
    ...values.map((value) => {
      if (value.kind !== 'reference') return [value];
      const { span, name } = value.bean;
      return value.objects ?? make(apart(tracer, { file: span.file, label: name }, span), value);
    }),
  );
}

/** Makes a bean as the plan does: by its constructor or its factory, then its fields, then its init methods. */
function make(frame: Frame, reference: Reference): Values {
  const { tracer } = frame;
  const { bean } = reference;
  const { source } = bean;
  // A parameter that nothing fills gets its default.
  const filled = bean.parameters.findLastIndex(({ supply }) => supply.kind !== 'absent') + 1;
  const sites = argumentSites(bean);
  const valuesOf = (injection: Injection): Values => {
    const { supply } = injection;
    if (supply.kind === 'object')
      return [{ ...newInstance([]), fields: new Map(supply.parts.map((part) => [part.site.name, valuesOf(part)])) }];
    // These vary between a bean's objects, but not for one holder or one call.
    if (reference.args && supply.kind === 'point') return [{ kind: 'setting' }];
    if (reference.args && supply.kind === 'argument') return reference.args[sites.indexOf(injection)] ?? [];
    return injected(tracer, injection);
  };
  const args = bean.parameters.slice(0, filled).map(valuesOf);
  const blank = (variant?: Variant): Instance => ({ ...newInstance(variant?.chain ?? []), bean, variant });
  let own: Instance[];
  reference.objects = [];
  tracer.making++;
  if (source.kind === 'class' || source.kind === 'given') {
    reference.objects = own = [blank(bean.variants[0])];
    const fromNest = bean.hosted?.args.map((each): Values =>
      typeof each === 'number'
        ? supplied(tracer, { kind: 'bean', bean: each })
        : [each === 'shared' ? { kind: 'setting' } : VARYING],
    );
    const given = source.kind === 'given' ? (fromNest ?? Array.from({ length: 16 }, () => [VARYING])) : args;
    construct(frame, own, own[0]!.chain, given);
  } else {
    const results = resolved(tracer, produce(frame, bean, args));
    own = ofKind(results, 'instance').filter((result) => !result.bean && !result.global);
    for (const result of own) {
      result.bean = bean;
      result.variant = bean.variants.find(({ declaration }) => declaration === result.chain[0]);
    }
    // Whatever a request's factory hands on, it has chosen that for the request.
    const usable = results.filter((result) =>
      isScoped(bean) ? result.kind === 'instance' && result.bean === bean : result.kind !== 'varying',
    );
    if (usable.length === 0) {
      const expected = bean.variants.filter((variant) => variant.expected);
      own = expected.length > 0 ? expected.map(blank) : [blank()];
    }
    reference.objects = union(usable, own);
  }
  for (const instance of own) {
    for (const field of instance.variant?.fields ?? []) instance.fields.set(field.site.name, valuesOf(field));
    for (const { owner, method } of instance.variant?.inits ?? []) {
      callAll(frame, methodOf(tracer, instance, instance.chain, method.name, owner), []);
    }
  }
  tracer.making--;
  return reference.objects;
}

function produce(frame: Frame, { source }: Bean, args: readonly Values[]): Values {
  const { tracer } = frame;
  if (source.kind !== 'method' && source.kind !== 'product') return [];
  const maker = tracer.plan.beans[source.kind === 'method' ? source.configuration : source.factory]!;
  const name = source.kind === 'method' ? source.method.name : 'getObject';
  const owner = source.kind === 'method' ? source.owner : undefined;
  const functions =
    owner && source.kind === 'method' && source.method.isStatic
      ? methodOf(tracer, { kind: 'class', declaration: owner }, [owner], name)
      : ofKind(resolved(tracer, [referenceTo(tracer, maker)]), 'instance').flatMap((instance) =>
          methodOf(tracer, instance, instance.chain, name, owner),
        );
  return callAll(frame, functions, args);
}

export function newInstance(chain: readonly Declaration[]): Instance {
  return { kind: 'instance', chain, fields: new Map() };
}

/** Runs the first constructor of a chain, which calls the others. */
export function construct(frame: Frame, self: Values, chain: readonly Declaration[], args: readonly Values[]): void {
  const [owner] = chain;
  const flow = owner && frame.tracer.code.classOf(owner);
  if (!flow) return;
  const home = { file: flow.file, label: `new ${owner.name}`, owner };
  invoke(frame, { kind: 'closure', term: flow.construct, home, self }, args);
}
