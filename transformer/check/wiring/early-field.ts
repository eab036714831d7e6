import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { Model } from '../../model/program.js';
import type { Plan } from '../../plan/plan.js';
import { duringConstruction, placeOf } from '../construction.js';

/** A constructor must not read a field that is injected after it. */
export function earlyField(_model: Model, plan: Plan): Diagnostic[] {
  const variants = plan.beans.flatMap((bean) => bean.variants).filter(({ fields }) => fields.length > 0);
  return variants.flatMap((variant) =>
    duringConstruction(variant).flatMap((traced) => {
      const { use } = traced;
      if (use.kind !== 'member' || use.receiver !== 'this' || use.how === 'write') return [];
      const isInjected = variant.fields.some(
        ({ site, owner }) => site.name === use.name && (!use.name.startsWith('#') || owner === traced.owner),
      );
      const { span, notes } = placeOf(traced);
      return isInjected ? report('early-field', span, { field: use.name }, { notes }) : [];
    }),
  );
}
