import { spanAt, type CallTerm, type Term } from '../../../model/flows.js';
import { nameOfId } from '../../../model/type-refs.js';
import { basesOf, evaluate, noteChange, superMember } from './evaluate.js';
import { readMember } from './members.js';
import { construct, newInstance, resolved, supplied } from './objects.js';
import { callList, callOutside, newOutside } from './outside.js';
import { elementsOf, ofKind, serialOf, union } from './values.js';
import type { Closure, Frame, Run, Tracer, Value, Values } from './values.js';

/** Terms nested deeper than this, through all the calls under way, could overflow the stack. */
const MAX_DEPTH = 300;

export function evaluateCall(frame: Frame, term: CallTerm): Values {
  const { tracer } = frame;
  const { callee } = term;
  const isMethod = term.kind === 'call' && callee.kind === 'member';
  const span = (frame.span = spanAt(frame.run.home.file, term.at));
  const targets = resolved(tracer, evaluate(frame, isMethod ? callee.of : callee));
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
  if (argument.kind !== 'spread') return [evaluate(frame, argument)];
  const values = evaluate(frame, argument.of);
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

/** Calls the functions among some values. */
export function callAll(frame: Frame, callees: Values, args: readonly Values[]): Values {
  return union(
    ...callees.map((callee) => {
      if (callee.kind === 'handle') return callee.kept ?? supplied(frame.tracer, callee.supply, frame);
      return callee.kind === 'closure' ? invoke(frame, callee, args) : [];
    }),
  );
}

/** Follows a function, unless that has been done for the same object and arguments. */
export function invoke(frame: Frame, closure: Closure, given: readonly Values[]): Values {
  const { tracer, span } = frame;
  const { term, home, variables: outer } = closure;
  // Recursion can make new objects without end, and helpers that call helpers can multiply the cases.
  const isBlurred = tracer.fuel <= 0 || timesUnderWay(frame.run, closure) > 1;
  const isOne = (value: Value) => value.kind === 'instance' && value.bean && value.bean.scope !== 'prototype';
  const self = isBlurred ? closure.self.filter(isOne) : closure.self;
  const args = isBlurred ? [] : term.rest ? given : given.slice(0, term.parameters.length);
  const key = [
    serialOf(tracer, term),
    outer && serialOf(tracer, outer),
    ...[self, ...args].map((values) => keyOf(tracer, values)),
  ].join(' ');

  let run = tracer.runs.get(key);
  if (!run) {
    tracer.fuel--;
    tracer.runs.set(key, (run = { home, term, caller: frame.run, facts: [], calls: [], result: [] }));
    const slots = new Map(term.parameters.map((slot, position) => [slot, args[position] ?? []]));
    if (term.rest) {
      const positions = args.slice(term.parameters.length - 1);
      slots.set(term.parameters.at(-1)!, [{ kind: 'list', items: union(...positions), positions }]);
    }
    const inner: Frame = { tracer, run, self, variables: { slots, outer }, given: args.length, span };
    const follow = () => term.body.forEach((statement) => evaluate(inner, statement));
    if (tracer.depth < MAX_DEPTH) follow();
    else tracer.postponed.push(follow);
  }
  frame.run.calls.push({ run, span });
  return run.result;
}

function timesUnderWay(from: Run | undefined, { term }: Closure): number {
  let times = 0;
  for (let links = 0; from && links < 100; from = from.caller, links++) if (from.term === term) times++;
  return times;
}

function keyOf(tracer: Tracer, values: Values): string {
  return values.map((value) => serialOf(tracer, value)).join();
}
