import type { Early } from '../check/order/early-bean.js';
import type { Diagnostic, Fix } from '../diagnostics/diagnostic.js';
import { catalogue } from '../diagnostics/report.js';
import type { Model } from '../model/program.js';
import { earlyFacts } from '../plan/order/missed.js';
import type { Plan } from '../plan/plan.js';
import {
  callLater,
  dropDependsOn,
  injectLazy,
  makeStatic,
  reorder,
  type Candidate,
  type Strategy,
} from './candidates.js';
import { placeKey, type SourceAccess } from './changes.js';
import { hookAsksEarly } from './lazy.js';
import { createTrials, type Outcome, type Trials } from './trials.js';

/** The early beans that one diagnostic stands for, each with the number of its plan. */
type Targets = readonly (readonly [plan: number, early: Early])[];

/** Changes that together remove an error. */
type Remedy = readonly Candidate[];

interface Progress {
  readonly made: Remedy;
  readonly outcome: Outcome;
}

/** In the order of the help, which ends with a new order. */
const STRATEGIES: readonly Strategy[] = [makeStatic, callLater, injectLazy, dropDependsOn];

/** A bean can be needed in several ways, each of which takes a change of its own. */
const MOST_CHANGES = 4;

/**
 * Gives each `early-bean` the help and the fixes that are shown to work: the program is planned again with the change,
 * the error is gone, and there is no new one. The first diagnostics are served first, since the trials are limited.
 */
export function withRemedies(
  diagnostics: readonly Diagnostic[],
  model: Model,
  plans: readonly Plan[],
  access: SourceAccess,
): readonly Diagnostic[] {
  if (!diagnostics.some(({ name }) => name === 'early-bean')) return diagnostics;
  const trials = createTrials(model, plans, diagnostics);
  const targetsOf = targetFinder(trials.unchanged);
  const fixes = new Map<string, readonly Fix[]>();

  function fixesFor(remedy: Remedy): readonly Fix[] {
    const key = remedy.map((each) => each.key).join('\n');
    if (!fixes.has(key)) {
      const edits = access.editsFor(remedy.map(({ change }) => change));
      fixes.set(key, edits ? [{ title: textOf(remedy).replace(/^./, (letter) => letter.toUpperCase()), edits }] : []);
    }
    return fixes.get(key)!;
  }

  return diagnostics.map((diagnostic) => {
    if (diagnostic.name !== 'early-bean') return diagnostic;
    const targets = targetsOf(diagnostic);
    // A new order is tried first, and also when the trials are spent: one trial of it often answers for many errors.
    const reordered = search(trials, access, reorder, targets);
    const others = STRATEGIES.flatMap((strategy) =>
      trials.isSpent() ? [] : search(trials, access, strategy, targets),
    );
    const remedies = [...others, ...reordered];
    if (remedies.length > 0) return { ...diagnostic, help: remedies.map(helpOf), fixes: remedies.flatMap(fixesFor) };
    const verdict = trials.isSpent()
      ? 'the program is too large to try every remedy'
      : 'no simple change removes this error';
    return { ...diagnostic, notes: [...diagnostic.notes, { text: verdict }] };
  });
}

/** The first candidate that works alone. Failing that, goes on from the first that at least cut the chain. */
function search(trials: Trials, access: SourceAccess, strategy: Strategy, targets: Targets): Remedy[] {
  const leftIn = ({ early }: Outcome) => targets.flatMap(([plan, { bean }]) => early[plan]!.get(bean.index) ?? []);
  let state: Progress | undefined = { made: [], outcome: trials.unchanged };
  while (state && state.made.length < MOST_CHANGES) {
    const { made, outcome: before }: Progress = state;
    const early = leftIn(before)[0]!;
    state = undefined;
    for (const candidate of strategy({ early, planner: before.planner, access })) {
      const remedy: Remedy = [...made, candidate];
      const outcome = trials.attempt(remedy);
      if (!outcome) return [];
      const { change } = candidate;
      if (outcome.harms || targets.some(([plan, each]) => hookAsksEarly(outcome.plans[plan]!, change, each))) continue;
      const [left] = leftIn(outcome);
      if (!left) return [remedy];
      if (trials.isSpent()) continue;
      if (change.kind === 'defer' || wayOf(left) !== wayOf(early)) state ??= { made: remedy, outcome };
    }
  }
  return [];
}

/** Text that changes when a bean comes to be early for another reason. */
function wayOf({ plan, chain, missed }: Early): string {
  return [plan.profile, missed.length, ...chain().map(({ from }) => from)].join();
}

function targetFinder({ early }: Outcome): (diagnostic: Diagnostic) => Targets {
  const byMessage = new Map<string, Targets[number][]>();
  early.forEach((beans, plan) => {
    for (const each of beans.values()) {
      const message = catalogue['early-bean'].message({
        ...earlyFacts(each.plan, each.bean, each.missed[0]!),
        help: [],
      });
      if (!byMessage.get(message)?.push([plan, each])) byMessage.set(message, [[plan, each]]);
    }
  });
  return ({ message, span }) => {
    const targets = byMessage.get(message)!;
    if (targets.length === 1) return targets;
    return targets.filter(([, { chain, bean }]) => placeKey(chain()[0]?.edge.span ?? bean.span) === placeKey(span));
  };
}

function textOf(remedy: Remedy): string {
  return [...new Set(remedy.map(({ text }) => text))].join(', and ');
}

function helpOf(remedy: Remedy, position: number): string {
  // To the plan, a static method and one in a class without dependencies are the same.
  const move =
    remedy[0]!.change.kind === 'static' &&
    `, or move ${remedy.length > 1 ? 'them' : 'it'} to a class that injects nothing`;
  return `${position > 0 ? 'or ' : ''}${textOf(remedy)}${move || ''}`;
}
