import { earlyBean, earlyBeansOf, type Early } from '../check/order/early-bean.js';
import { missingProcessor } from '../check/order/missing-processor.js';
import { skippedProcessor } from '../check/order/skipped-processor.js';
import { planRules } from '../check/rules.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Model } from '../model/program.js';
import type { BeanIndex, Plan } from '../plan/plan.js';
import { createPlanner, makePlan, type Planner } from '../plan/planner.js';
import { withChanges } from './apply.js';
import type { Candidate } from './candidates.js';
import { placeKey } from './changes.js';

/** A program as it stands, or as it would be after some changes. No change alters the numbers of plans or beans. */
export interface Outcome {
  readonly planner: Planner;
  readonly plans: readonly Plan[];
  /** For each plan, its early beans. */
  readonly early: readonly ReadonlyMap<BeanIndex, Early>[];
  /** Whether it has an error that the unchanged program lacks. */
  readonly harms: boolean;
}

export interface Trials {
  readonly unchanged: Outcome;
  /** Whether no more plans may be made. */
  isSpent(): boolean;
  /** Plans the program with these changes. `undefined` where that has not been done yet and may not be any more. */
  attempt(candidates: readonly Candidate[]): Outcome | undefined;
}

/** How many beans all trials together may plan. It is a count and not a time, so that every machine gives the same help. */
const BEANS = 20_000;
const FEWEST_TRIALS = 4;
const MOST_TRIALS = 400;

/** `diagnostics` are those of the unchanged program. */
export function createTrials(model: Model, plans: readonly Plan[], diagnostics: readonly Diagnostic[]): Trials {
  const size = plans.reduce((sum, { beans }) => sum + beans.length, 0);
  const allowed = Math.max(FEWEST_TRIALS, Math.min(MOST_TRIALS, Math.floor(BEANS / size)));
  const known = new Set(diagnostics.map(keyOf));
  const unchanged = { planner: createPlanner(model), plans, early: plans.map(earlyIn), harms: false };
  const tried = new Map<string, Outcome>();
  // Early beans are compared as data, because their diagnostics move with the chain; the other rule only warns.
  // `missing-processor` and the rules about all plans at once depend on which beans there are, and no change alters that.
  const rules = planRules.filter(
    (rule) => rule !== earlyBean && rule !== skippedProcessor && rule !== missingProcessor,
  );

  function missesMore({ bean, missed }: Early, plan: number): boolean {
    const before = unchanged.early[plan]!.get(bean.index)?.missed ?? [];
    return missed.some(({ processor }) => !before.some((each) => each.processor === processor));
  }

  function replan(candidates: readonly Candidate[]): Outcome {
    const changed = withChanges(
      model,
      candidates.map(({ change }) => change),
    );
    const planner = createPlanner(changed);
    const planned = plans.map(({ call, profiles, choices }) => makePlan(planner, call, profiles, choices));
    const early = planned.map(({ plan }) => earlyIn(plan));
    const harms =
      early.some((beans, plan) => [...beans.values()].some((each) => missesMore(each, plan))) ||
      planned
        .flatMap(({ plan, diagnostics: own }) => [...own, ...rules.flatMap((rule) => rule(changed, plan))])
        .some((each) => each.severity === 'error' && !known.has(keyOf(each)));
    return { planner, plans: planned.map(({ plan }) => plan), early, harms };
  }

  return {
    unchanged,
    isSpent: () => tried.size >= allowed,
    attempt(candidates) {
      const key = candidates.map((each) => each.key).join('\n');
      if (!tried.has(key) && tried.size < allowed) tried.set(key, replan(candidates));
      return tried.get(key);
    },
  };
}

function earlyIn(plan: Plan): Map<BeanIndex, Early> {
  return new Map(earlyBeansOf(plan).map((early) => [early.bean.index, early]));
}

function keyOf({ code, span, message }: Diagnostic): string {
  return `${code} ${placeKey(span)} ${message}`;
}
