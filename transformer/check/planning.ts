import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Planned, Planner } from '../plan/planner.js';

/** What a rule sees that needs all plans at once. */
export interface Planning {
  readonly planner: Planner;
  readonly planned: readonly Planned[];
  /** Those of the plans. */
  readonly diagnostics: readonly Diagnostic[];
}
