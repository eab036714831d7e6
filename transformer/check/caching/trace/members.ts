import { nameOfId } from '../../../model/type-refs.js';
import type { DeclarationId } from '../../../model/types.js';
import { callAll } from './invoke.js';
import { methodOf } from './methods.js';
import { newInstance, resolved } from './objects.js';
import { isChanged } from './state.js';
import {
  contentsOf,
  isScoped,
  isSingleton,
  ofKind,
  serialOf,
  sourceOf,
  union,
  VARYING,
  type Frame,
  type Instance,
  type Tracer,
  type Value,
  type Values,
} from './values.js';

/** Reads a property; without a name, any property. `idle` says that no result depends on it. */
export function readMember(frame: Frame, values: Values, name: string | undefined, idle = false): Values {
  const { tracer } = frame;
  const read = (value: Value): Values => {
    switch (value.kind) {
      case 'instance':
        return ofInstance(frame, value, name, idle);
      case 'class': {
        const { declaration } = value;
        if (name === 'prototype') return [newInstance(tracer.code.chainOf(declaration))];
        const found = name ? methodOf(tracer, value, tracer.code.chainOf(declaration), name) : [];
        const isMethod = found.some(({ kind }) => kind === 'closure');
        return union(bound(frame, value, found), isMethod ? [] : globalSource(tracer, declaration.id));
      }
      case 'list':
        return value.opaque ? [value] : name === undefined ? value.items : ofKind(value.items, 'varying');
      case 'handle':
        return name === 'get' || name === 'create' ? [value] : [];
      case 'varying':
        return [value];
      default:
        return [];
    }
  };
  return union(...resolved(tracer, values).map(read));
}

function ofInstance(frame: Frame, instance: Instance, name: string | undefined, idle: boolean): Values {
  const { tracer, run, span } = frame;
  const { bean, variant, chain, fields } = instance;
  if (isScoped(bean) && bean.marks.infrastructure) return [];
  if (isScoped(bean)) run.facts.push({ kind: 'scoped', instance, bean, member: name, span });
  if (name === undefined) {
    if (chain.length > 0) run.facts.push({ kind: 'field', instance, span });
    return union(...fields.values());
  }

  const advised = variant?.advised.find(({ method }) => method.name === name);
  if (advised) run.facts.push({ kind: 'advised', advised, label: `${variant!.declaration.name}.${name}`, span });
  const override = bean?.overrides.find(({ method }) => method.name === name);
  if (override) return [{ kind: 'handle', supply: override.supply, promised: false }];
  const methods = fields.has(name) ? [] : methodOf(tracer, instance, chain, name, run.home.owner);
  if (methods.length > 0) return bound(frame, instance, methods);
  const isForeignMethod =
    name in Object.prototype ||
    chain.some((owner) =>
      owner.methods.some((method) => method.name === name && (method.form === 'method' || method.form === 'generator')),
    );
  if (isForeignMethod && !fields.has(name)) return isScoped(bean) ? [VARYING] : [];

  if (!idle && (chain.length > 0 || bean)) run.facts.push({ kind: 'field', instance, name, span });
  const held = bound(frame, instance, union(fields.get(name) ?? [], fields.get('') ?? []));
  return union(held, isScoped(bean) ? [VARYING] : fieldSource(tracer, instance, name));
}

/** Marks a field that all code shares, and that some code changes. */
export function fieldSource(tracer: Tracer, instance: Instance, name: string): Values {
  const isShared = instance.global !== undefined || isSingleton(instance.bean);
  if (!isShared || !isChanged(tracer.code, instance, name)) return [];
  const label = `${instance.global ?? instance.chain[0]?.name ?? instance.bean!.name}.${name}`;
  return [sourceOf(tracer, `${serialOf(tracer, instance)}.${name}`, label)];
}

/** What a property gives: a function gets its object as `this`, and a getter is called. */
function bound(frame: Frame, self: Value, values: Values): Values {
  return union(
    ...values.map((value) => {
      if (value.kind !== 'closure') return [value];
      const closure = value.self.length > 0 || value.term.arrow ? value : { ...value, self: [self] };
      return value.term.getter ? callAll(frame, [closure], []) : [closure];
    }),
  );
}

/** Notes that values go where they cannot be followed, or into a result. Gives the marks of what varies among them. */
export function consume(frame: Frame, values: Values): Values {
  const { tracer, run, span } = frame;
  const marks = contentsOf(values, ({ bean }) => !bean).flatMap((value): Values => {
    if (value.kind === 'varying') return [value];
    // To make a singleton would only show that it is one.
    if (value.kind === 'reference' && isSingleton(value.bean)) return [];
    return ofKind(resolved(tracer, [value]), 'instance').flatMap((instance) => {
      const { bean } = instance;
      if (isScoped(bean) && bean.marks.infrastructure) return [];
      if (instance.chain.length > 0) run.facts.push({ kind: 'field', instance, span });
      if (isScoped(bean)) run.facts.push({ kind: 'scoped', instance, bean, span });
      return isScoped(bean) ? [VARYING] : [];
    });
  });
  // Each mark makes a call one more case to follow.
  return marks.length > 1 ? [...new Set(marks)].slice(0, 4) : marks;
}

/** Marks a global that some code changes. */
export function globalSource(tracer: Tracer, id: DeclarationId): Values {
  return tracer.code.changedGlobals.has(id) ? [sourceOf(tracer, id, nameOfId(id))] : [];
}

/** Notes that some objects are changed. */
export function noteChange({ tracer, run, span }: Frame, objects: Values): void {
  for (const object of objects) {
    if (object.kind === 'varying' && object.source) run.facts.push({ kind: 'write', key: object.source.key, span });
    if ((object.kind === 'list' || object.kind === 'instance') && tracer.making > 0) object.isEmpty = false;
  }
}
