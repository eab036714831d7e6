import { spanAt, type CallTerm, type Term } from '../../../model/flows.js';
import { nameOfId } from '../../../model/type-refs.js';
import { callAll, invoke } from './invoke.js';
import { noteChange, readMember } from './members.js';
import { basesOf, superMember } from './methods.js';
import { construct, newInstance, resolved } from './objects.js';
import { callList, callOutside, newOutside } from './outside.js';
import { elementsOf, ofKind, union, type Frame, type Value, type Values } from './values.js';

export function evaluateCall(frame: Frame, term: CallTerm): Values {
  const { tracer } = frame;
  const { callee } = term;
  const isMethod = term.kind === 'call' && callee.kind === 'member';
  const span = (frame.span = spanAt(frame.run.home.file, term.at));
  const targets = resolved(tracer, tracer.evaluate(frame, isMethod ? callee.of : callee));
  const args = term.args.flatMap((argument) => argumentsOf(frame, argument));
  frame.span = span;
  const name = nameOf(callee);

  if (callee.kind === 'super') {
    construct(frame, frame.self, basesOf(frame), args);
    return [];
  }
  if (term.kind === 'new') {
    const classes = ofKind(targets, 'class');
    if (classes.length === 0) return newOutside(frame, name, args);
    return classes.map(({ declaration }) => {
      const instance = newInstance(tracer.code.chainOf(declaration));
      construct(frame, [instance], instance.chain, args);
      return instance;
    });
  }
  if (!isMethod) return callOrLeave(frame, targets, [], name, args);
  if (callee.of.kind === 'super') return callOrLeave(frame, superMember(frame, name), [], name, args);
  if (term.changes) noteChange(frame, targets);
  // A promise stands for what it resolves to.
  if (/^(?:then|catch|finally)$/.test(name)) {
    return union(callAll(frame, args.flat(), name === 'then' ? [targets] : []), name === 'then' ? [] : targets);
  }
  const results = targets.map((target) => callMethod(frame, target, callee.name, args));
  return targets.length > 0 ? union(...results) : callOutside(frame, name, [], args);
}

function argumentsOf(frame: Frame, argument: Term): readonly Values[] {
  if (argument.kind !== 'spread') return [frame.tracer.evaluate(frame, argument)];
  const values = frame.tracer.evaluate(frame, argument.of);
  return ofKind(values, 'list')[0]?.positions ?? [elementsOf(values)];
}

function nameOf(callee: Term): string {
  if (callee.kind === 'global') return nameOfId(callee.id);
  return ((callee.kind === 'member' || callee.kind === 'platform') && callee.name) || '';
}

function callMethod(frame: Frame, target: Value, name: string | undefined, args: readonly Values[]): Values {
  if (target.kind === 'list' && !target.opaque && name) return callList(frame, target, name, args);
  if (target.kind === 'closure' && /^(?:call|apply|bind)$/.test(name ?? '')) {
    const [self = [], ...rest] = args;
    const closure = target.term.arrow ? target : { ...target, self };
    if (name === 'bind') return [closure];
    const list = ofKind(rest[0] ?? [], 'list')[0];
    return invoke(frame, closure, name === 'call' ? rest : (list?.positions ?? [list?.items ?? []]));
  }
  if (target.kind === 'handle' && name === 'bind') return [target];
  const members = readMember(frame, [target], name);
  return callOrLeave(frame, members, members, name ?? '', args);
}

function callOrLeave(frame: Frame, callees: Values, objects: Values, name: string, args: readonly Values[]): Values {
  const functions = resolved(frame.tracer, callees).filter(({ kind }) => kind === 'closure' || kind === 'handle');
  if (functions.length > 0) return callAll(frame, functions, args);
  // A request bean may itself be a function.
  return callOutside(frame, name, union(objects, callees), args);
}
