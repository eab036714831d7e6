import { planRules, programRules } from './check/rules.js';
import type { Diagnostic } from './diagnostics/diagnostic.js';
import { printChoices } from './model/conditions.js';
import type { Hierarchy } from './model/hierarchy.js';
import type { Model } from './model/program.js';
import { planAlternatives, profileGroups } from './plan/conditions/alternatives.js';
import type { Bean, Plan } from './plan/plan.js';
import { createPlanner, type Planned } from './plan/planner.js';

/** The pure phases: makes the plans of each context and profile, and checks them. */
export function planProgram(model: Model): { hierarchy: Hierarchy; plans: Plan[]; diagnostics: Diagnostic[] } {
  const planner = createPlanner(model);
  const planned = model.contexts.flatMap((call) =>
    profileGroups(planner, call).flatMap((profiles) => checked(model, planAlternatives(planner, call, profiles))),
  );
  const diagnostics = planned.flatMap(({ plan, diagnostics: all }) => {
    const hasProfiles = plan.call.profiles.some((profile) => profile !== undefined);
    const profiles = plan.profiles.map((profile) => profile ?? '');
    return hasProfiles ? all.map((each) => ({ ...each, profiles })) : all;
  });
  return {
    hierarchy: planner.hierarchy,
    plans: planned.map(({ plan }) => plan),
    diagnostics: [...diagnostics, ...programRules.flatMap((rule) => rule({ planner, planned, diagnostics }))],
  };
}

/** Applies the rules to the plans of one profile. A fault that only some of them have says for which settings. */
function checked(model: Model, alternatives: readonly Planned[]): Planned[] {
  const found = alternatives.map(({ plan, diagnostics }) => [
    ...diagnostics,
    ...planRules.flatMap((rule) => rule(model, plan)),
  ]);
  if (alternatives.length === 1) return [{ ...alternatives[0]!, diagnostics: found[0]! }];
  const keyOf = ({ span, message }: Diagnostic) => `${span?.file} ${span?.start} ${message}`;
  const keys = found.map((diagnostics) => new Set(diagnostics.map(keyOf)));
  const isGeneral = (diagnostic: Diagnostic) => keys.every((own) => own.has(keyOf(diagnostic)));

  return alternatives.map((planned, position) => {
    const { plan } = planned;
    const where = `where ${printChoices(plan.choices)}`;
    // A value that the program does not name may never be set, so what it leaves out fails only the start.
    const excusing = (diagnostic: Diagnostic) =>
      [...plan.choices].filter(
        ([key, value]) =>
          value === null &&
          diagnostic.name === 'missing-processor' &&
          alternatives.some(
            ({ plan: other }, index) => makesUpFor(other, plan, key) && !keys[index]!.has(keyOf(diagnostic)),
          ),
      );
    const refusals = found[position]!.filter((each) => excusing(each).length > 0);
    const diagnostics = found[position]!.filter((each) => !refusals.includes(each)).map((each) =>
      isGeneral(each) || each.message.includes(' where ') ? each : { ...each, notes: [...each.notes, { text: where }] },
    );
    const refusal =
      refusals[0] && `missing-processor: ${refusals[0].message} for this value of '${excusing(refusals[0])[0]![0]}'`;
    return { ...planned, plan: refusal ? { ...plan, refusal } : plan, diagnostics };
  });
}

/** Whether a plan differs from another only in one setting, and has a processor or an advisor that the other lacks. */
function makesUpFor(plan: Plan, other: Plan, key: string): boolean {
  const agrees = [...plan.choices].every(
    ([each, value]) => each === key || !other.choices.has(each) || other.choices.get(each) === value,
  );
  const isLacking = ({ span }: Bean) => !other.beans.some((bean) => bean.span === span);
  return agrees && plan.beans.some((bean) => (bean.processor || bean.marks.pointcuts) && isLacking(bean));
}
