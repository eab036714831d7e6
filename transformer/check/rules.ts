import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Model } from '../model/program.js';
import type { Plan } from '../plan/plan.js';
import type { Planned, Planner } from '../plan/planner.js';
import { bodyCalls } from './advice/body-calls.js';
import { foreignDecorators } from './advice/foreign-decorators.js';
import { hiddenMixin } from './advice/hidden-mixin.js';
import { unadvisedObject } from './advice/unadvised-object.js';
import { uncoveredMember } from './advice/uncovered-member.js';
import { asyncBean } from './async-bean.js';
import { bypassingCalls } from './bypassing-calls.js';
import { cachingRules } from './caching/index.js';
import { dependencyCycle } from './dependency-cycle.js';
import { earlyBean } from './early-bean.js';
import { earlyField } from './early-field.js';
import { importCycle } from './import-cycle.js';
import { againstIntent } from './intent/index.js';
import { invalidBean } from './invalid-bean.js';
import { missingProcessor } from './missing-processor.js';
import { scopeMismatch } from './scope-mismatch.js';
import { skippedProcessor } from './skipped-processor.js';
import { unadvisableMethod } from './unadvisable-method.js';
import { unansweredLookup } from './unanswered-lookup.js';
import { unclosedPrototype } from './unclosed-prototype.js';
import { unmatchedPointcut } from './unmatched-pointcut.js';
import { unreachableClass } from './unreachable-class.js';
import { unusedAnnotation } from './unused-annotation.js';

/** The rules that judge one plan. */
export const planRules: readonly ((model: Model, plan: Plan) => Diagnostic[])[] = [
  invalidBean,
  unreachableClass,
  importCycle,
  dependencyCycle,
  scopeMismatch,
  unclosedPrototype,
  asyncBean,
  earlyField,
  earlyBean,
  missingProcessor,
  skippedProcessor,
  bypassingCalls,
  bodyCalls,
  unadvisableMethod,
  foreignDecorators,
  uncoveredMember,
  ...cachingRules,
];

/** What a rule sees that needs all plans at once. */
export interface Program {
  readonly planner: Planner;
  readonly planned: readonly Planned[];
  /** Those of the plans. */
  readonly diagnostics: readonly Diagnostic[];
}

/** The rules about things that are wrong only if no plan has a use for them. */
export const programRules: readonly ((program: Program) => Diagnostic[])[] = [
  unansweredLookup,
  unmatchedPointcut,
  againstIntent,
  unadvisedObject,
  hiddenMixin,
  unusedAnnotation,
];
