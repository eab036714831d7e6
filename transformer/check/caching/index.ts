import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Model } from '../../model/program.js';
import type { Plan } from '../../plan/plan.js';

/** The rules about cache annotations. */
export const cachingRules: readonly ((model: Model, plan: Plan) => Diagnostic[])[] = [];
