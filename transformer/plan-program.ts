import { planRules, programRules } from './check/rules.js';
import type { Diagnostic } from './diagnostics/diagnostic.js';
import type { Hierarchy } from './model/hierarchy.js';
import type { Model } from './model/program.js';
import type { Plan } from './plan/plan.js';
import { createPlanner, makePlan } from './plan/planner.js';

/** The pure phases: makes a plan for each context and profile, and checks them. */
export function planProgram(model: Model): { hierarchy: Hierarchy; plans: Plan[]; diagnostics: Diagnostic[] } {
  const planner = createPlanner(model);
  const planned = model.contexts.flatMap((call) => call.profiles.map((profile) => makePlan(planner, call, profile)));
  const plans = planned.map(({ plan }) => plan);
  const diagnostics = planned.flatMap(({ plan, diagnostics: own }) => {
    const all = [...own, ...planRules.flatMap((rule) => rule(model, plan))];
    const hasProfiles = plan.call.profiles.some((profile) => profile !== undefined);
    return hasProfiles ? all.map((each) => ({ ...each, profiles: [plan.profile ?? ''] })) : all;
  });
  return {
    hierarchy: planner.hierarchy,
    plans,
    diagnostics: [...diagnostics, ...programRules.flatMap((rule) => rule({ planner, planned, diagnostics }))],
  };
}
