import type { Note } from '../../../diagnostics/diagnostic.js';
import type { Declaration } from '../../../model/declarations.js';
import type { Model } from '../../../model/program.js';
import type { Span } from '../../../model/types.js';
import type { Bean, Plan, Variant } from '../../../plan/plan.js';
import { indexCode } from './code.js';
import { evaluate } from './evaluate.js';
import { callAll } from './invoke.js';
import { consume, readMember } from './members.js';
import { referenceTo, resolved, supplied } from './objects.js';
import { apart, ofKind, type Fact, type Frame, type Instance, type Run, type Tracer, type Values } from './values.js';

export type { Fact, Instance, Run, Tracer };

/** For each method that is followed from its start. Real ones need a few hundred. */
const FUEL = 5000;

/** Gives the plan's tracer, which is made when a rule first needs it. */
export function lazyTracer(model: Model, plan: Plan): () => Tracer {
  let tracer: Tracer | undefined;
  return () =>
    (tracer ??= {
      plan,
      code: indexCode(model, plan.hierarchy),
      evaluate,
      supplied,
      // A look-up whose argument is known only at run time is answered with every bean.
      answers: new Map(plan.lookups.flatMap(({ lookup, supply }) => (lookup.open ? [] : [[lookup.key, supply]]))),
      runs: new Map(),
      references: new Map(),
      injected: new Map(),
      globals: new Map(),
      sources: new Map(),
      serials: new Map(),
      postponed: [],
      depth: 0,
      making: 0,
      fuel: FUEL,
    });
}

/** A bean's object, of the given class where it can have several. */
export function objectOf(tracer: Tracer, bean: Bean, variant?: Variant): Instance | undefined {
  tracer.fuel = FUEL;
  const objects = ofKind(resolved(tracer, [referenceTo(tracer, bean)]), 'instance');
  return objects.find((object) => object.variant === variant) ?? objects[0];
}

/** Follows a method of an object, from inside its proxy. Nothing where its code is not known. */
export function followMethod(
  tracer: Tracer,
  object: Instance,
  name: string,
  span: Span,
  owner?: Declaration,
  args: readonly Values[] = [],
): Run | undefined {
  const home = { file: span.file, label: `${object.chain[0]?.name ?? object.bean?.name}.${name}`, owner };
  const functions = readMember(apart(tracer, home, span), [object], name);
  return follow(apart(tracer, home, span), functions, args);
}

/** Follows a function among the options of the decorator at `span`, with the object as `this`. */
export function followOption(tracer: Tracer, object: Instance, span: Span, option: string): Run | undefined {
  const found = decoratorAt(tracer, object.chain, span);
  if (!found?.value) return undefined;
  const home = { file: span.file, label: option, owner: found.owner };
  const frame = apart(tracer, home, span);
  const functions = ofKind(evaluate(frame, found.value), 'instance').flatMap(({ fields }) => fields.get(option) ?? []);
  const bound = ofKind(functions, 'closure').map((each) => (each.term.arrow ? each : { ...each, self: [object] }));
  return follow(apart(tracer, home, span), bound);
}

/** What was read of a decorator in one of some classes. */
export function decoratorAt({ code }: Tracer, classes: readonly Declaration[], { file, start }: Span) {
  for (const owner of classes) {
    const flow = code.classOf(owner);
    const decorator = flow?.file === file ? flow.decorators.find((each) => each.start === start) : undefined;
    if (decorator) return { ...decorator, owner };
  }
  return undefined;
}

function follow(frame: Frame, functions: Values, args: readonly Values[] = []): Run | undefined {
  const { tracer } = frame;
  if (functions.length === 0) return undefined;
  tracer.fuel = FUEL;
  // The proxy has applied the defaults before it makes the key, so all arguments are there.
  consume(
    frame,
    callAll(
      frame,
      functions,
      Array.from({ length: 16 }, (_, position) => args[position] ?? []),
    ),
  );
  for (let next; (next = tracer.postponed.shift());) next();
  return frame.run;
}

/** A fact, with the shortest way to it. */
export interface Reached<Kind extends Fact['kind'] = Fact['kind']> {
  readonly fact: Fact & { readonly kind: Kind };
  readonly way: Way;
}

/** A run, and the call that led to it. */
export interface Way {
  readonly run: Run;
  readonly call?: { readonly span: Span; readonly from: Way };
}

/** All that a run can come to do, nearest first. It goes no further at a place that `isCut`. */
export function reach(start: Run | undefined, isCut: (span: Span) => boolean = () => false): Reached[] {
  const ways = new Map<Run, Way>(start && [[start, { run: start }]]);
  const reached: Reached[] = [];
  for (const way of ways.values()) {
    for (const fact of way.run.facts) if (!isCut(fact.span)) reached.push({ fact, way });
    for (const { run, span } of way.run.calls) {
      if (!ways.has(run) && !isCut(span)) ways.set(run, { run, call: { span, from: way } });
    }
  }
  return reached;
}

/**
 * Returns a test of whether a run can come to a fact that `matters`. Runs that cannot are not searched again, so a
 * program with nothing to report is searched once, and not once for each method.
 */
export function createSearch(matters: (fact: Fact) => boolean): (start: Run | undefined) => boolean {
  const barren = new Set<Run>();
  return (start) => {
    const runs = new Set(start && [start]);
    for (const { facts, calls } of runs) {
      if (facts.some(matters)) return true;
      for (const { run } of calls) if (!barren.has(run)) runs.add(run);
    }
    for (const run of runs) barren.add(run);
    return false;
  };
}

export function only<Kind extends Fact['kind']>(reached: readonly Reached[], kind: Kind): Reached<Kind>[] {
  return reached.filter((each): each is Reached<Kind> => each.fact.kind === kind);
}

const LONGEST_CHAIN = 12;

/** The calls that lead to a fact, and then the fact in the words of `does`. The middle of a long chain is left out. */
export function chainTo({ fact, way }: Reached, does: string): Note[] {
  const notes: Note[] = [{ text: `${way.run.home.label} ${does}`, span: fact.span }];
  for (let { run, call } = way; call; { run, call } = call.from) {
    const [caller, callee] = [call.from.run.home.label, run.home.label];
    if (caller !== callee) notes.push({ text: `${caller} calls ${callee}`, span: call.span });
  }
  const hidden = notes.length - LONGEST_CHAIN;
  if (hidden > 1) notes.splice(LONGEST_CHAIN / 2, hidden, { text: `and ${hidden} more calls` });
  return notes.reverse();
}
