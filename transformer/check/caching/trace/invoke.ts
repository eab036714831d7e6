import {
  isPrototype,
  serialOf,
  union,
  type Closure,
  type Frame,
  type Run,
  type Tracer,
  type Value,
  type Values,
} from './values.js';

/** Terms nested deeper than this, through all the calls under way, could overflow the stack. */
const MAX_DEPTH = 300;

/** Calls the functions among some values. */
export function callAll(frame: Frame, callees: Values, args: readonly Values[]): Values {
  return union(
    ...callees.map((callee) => {
      if (callee.kind === 'handle')
        return callee.kept ?? frame.tracer.supplied(frame.tracer, callee.supply, frame, args);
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
  const isOne = (value: Value) => value.kind === 'instance' && value.bean && !isPrototype(value.bean);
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
    const follow = () => term.body.forEach((statement) => tracer.evaluate(inner, statement));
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
