import { spanAt, type Term } from '../../../model/flows.js';
import { nameOfId } from '../../../model/type-refs.js';
import type { DeclarationId } from '../../../model/types.js';
import { evaluateCall } from './calls.js';
import { consume, fieldSource, globalSource, noteChange, readMember } from './members.js';
import { superMember } from './methods.js';
import { newInstance, resolved, supplied } from './objects.js';
import { apart, elementsOf, ofKind, union, type Frame, type Values, type Variables } from './values.js';

/**
 * Follows a term, notes in the frame's run what it does, and gives all that it may be. Every branch is taken, once, and
 * a variable holds all that it has been given so far.
 */
export function evaluate(frame: Frame, term: Term): Values {
  frame.tracer.depth++;
  const values = valuesOf(frame, term);
  frame.tracer.depth--;
  return values;
}

function valuesOf(frame: Frame, term: Term): Values {
  const { tracer, run } = frame;
  const all = (terms: readonly Term[]) => union(...terms.map((part) => evaluate(frame, part)));
  switch (term.kind) {
    case 'this':
    case 'super':
      return frame.self;
    case 'local':
      return holderOf(frame.variables, term.slot)?.slots.get(term.slot) ?? [];
    case 'bind': {
      const values = evaluate(frame, term.value);
      const { slots } = holderOf(frame.variables, term.slot) ?? frame.variables;
      slots.set(term.slot, union(slots.get(term.slot) ?? [], values));
      return values;
    }
    case 'default':
      return term.position < (frame.given ?? 0) ? [] : evaluate(frame, term.value);
    case 'global':
      return union(
        globalValues(frame, term.id),
        tracer.code.declarations.has(term.id) ? [] : globalSource(tracer, term.id),
      );
    case 'platform':
      return [];
    case 'lookup':
      frame.span = spanAt(run.home.file, term.at);
      return term.keys.flatMap((key) => supplied(tracer, tracer.answers.get(key) ?? { kind: 'absent' }, frame));
    case 'member': {
      if (term.at) frame.span = spanAt(run.home.file, term.at);
      const { span } = frame;
      const objects = evaluate(frame, term.of);
      frame.span = span;
      if (term.of.kind !== 'super' || !term.name) return readMember(frame, objects, term.name, term.idle);
      return superMember(frame, term.name);
    }
    case 'call':
    case 'new':
      return evaluateCall(frame, term);
    case 'any':
      return all(term.parts);
    case 'list':
      return [{ kind: 'list', items: elementsOf(all(term.parts)), isEmpty: term.isEmpty }];
    case 'data':
      return union(...term.parts.map((part) => consume(frame, evaluate(frame, part))));
    case 'record':
      return [recordOf(frame, term)];
    case 'element':
    case 'spread':
      return elementsOf(evaluate(frame, term.of));
    case 'return': {
      const values = evaluate(frame, term.of);
      run.result = union(run.result, values);
      return [];
    }
    case 'guard':
      for (const { source } of ofKind(evaluate(frame, term.of), 'varying')) {
        if (source) run.facts.push({ kind: 'guard', source, span: frame.span });
      }
      return [];
    case 'write':
      return write(frame, term);
    case 'function':
      return [
        { kind: 'closure', term, home: run.home, self: term.arrow ? frame.self : [], variables: frame.variables },
      ];
  }
}

function holderOf(variables: Variables | undefined, slot: number): Variables | undefined {
  while (variables && !variables.slots.has(slot)) variables = variables.outer;
  return variables;
}

function globalValues({ tracer, span }: Frame, id: DeclarationId): Values {
  const { code, globals } = tracer;
  if (globals.has(id)) return globals.get(id)!;
  const [global, declaration] = [code.globals.get(id), code.declarations.get(id)];
  globals.set(
    id,
    declaration && declaration.kind !== 'interface' && code.classOf(declaration)
      ? [{ kind: 'class', declaration }]
      : [],
  );
  if (!global) return globals.get(id)!;
  const values = evaluate(apart(tracer, { file: global.file, label: nameOfId(id) }, span), global.value);
  for (const object of [...ofKind(values, 'instance'), ...ofKind(values, 'list')]) object.global ??= nameOfId(id);
  // A constant is worked out once, so it is the same for all, whatever it was made from.
  return globals
    .set(
      id,
      values.filter(({ kind }) => kind !== 'varying'),
    )
    .get(id)!;
}

function recordOf(frame: Frame, { fields, isEmpty }: Extract<Term, { kind: 'record' }>) {
  const record = { ...newInstance([]), isEmpty };
  const add = (name: string, values: Values) => record.fields.set(name, union(record.fields.get(name) ?? [], values));
  for (const { name = '', value } of fields) {
    const values = evaluate(frame, value);
    if (value.kind !== 'spread') add(name, values);
    else {
      add(
        '',
        consume(
          frame,
          values.filter((each) => each.kind !== 'instance' || each.chain.length > 0 || each.bean),
        ),
      );
      for (const other of ofKind(values, 'instance')) other.fields.forEach((held, field) => add(field, held));
    }
  }
  return record;
}

function write(frame: Frame, { of, name, value }: Extract<Term, { kind: 'write' }>): Values {
  const { tracer } = frame;
  const values = value ? evaluate(frame, value) : [];
  const objects = resolved(tracer, evaluate(frame, of));
  noteChange(frame, objects);
  if (of.kind === 'global' && name === undefined) return values;
  for (const object of objects) {
    if (object.kind === 'list') object.items = union(object.items, values);
    if (object.kind === 'class') noteChange(frame, globalSource(tracer, object.declaration.id));
    if (object.kind !== 'instance') continue;
    if (name) noteChange(frame, fieldSource(tracer, object, name));
    // What one call leaves in a bean is not there for every other, unless it is a way to more code.
    const isLasting = tracer.making > 0 || !object.bean;
    const kept = isLasting ? values : values.filter(({ kind }) => kind !== 'varying');
    if (isLasting || kept.length > 0) object.fields.set(name ?? '', union(object.fields.get(name ?? '') ?? [], kept));
  }
  return values;
}
