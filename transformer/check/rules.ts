import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { FitTest } from '../model/fit.js';
import type { Model } from '../model/program.js';
import type { Plan } from '../plan/plan.js';
import { bodyCalls } from './advice/body-calls.js';
import { bypassingCalls } from './advice/bypassing-calls.js';
import { foreignDecorators } from './advice/foreign-decorators.js';
import { hiddenMixin } from './advice/hidden-mixin.js';
import { unadvisableMethod } from './advice/unadvisable-method.js';
import { unadvisedObject } from './advice/unadvised-object.js';
import { uncoveredMember } from './advice/uncovered-member.js';
import { unmatchedPointcut } from './advice/unmatched-pointcut.js';
import { cachingRules } from './caching/index.js';
import { againstIntent } from './intent/index.js';
import { unusedAnnotation } from './ledger/unused-annotation.js';
import { earlyBean } from './order/early-bean.js';
import { missingProcessor } from './order/missing-processor.js';
import { skippedProcessor } from './order/skipped-processor.js';
import type { Planning } from './planning.js';
import { asyncBean } from './wiring/async-bean.js';
import { dependencyCycle } from './wiring/dependency-cycle.js';
import { earlyField } from './wiring/early-field.js';
import { unfitReplacement, unknownReplacement, unwiredHanded } from './wiring/handed.js';
import { importCycle } from './wiring/import-cycle.js';
import { invalidFactory, missingInput } from './wiring/inputs.js';
import { invalidBean } from './wiring/invalid-bean.js';
import { beanAmongProviders, invalidInject, unreachedProvider } from './wiring/nest.js';
import { scopeMismatch } from './wiring/scope-mismatch.js';
import { unansweredLookup } from './wiring/unanswered-lookup.js';
import { unclosedPrototype } from './wiring/unclosed-prototype.js';
import { uncollectedMarker } from './wiring/uncollected-marker.js';
import { unreachableClass } from './wiring/unreachable-class.js';

/** The rules that judge one plan. */
export const planRules: readonly ((model: Model, plan: Plan) => Diagnostic[])[] = [
  invalidBean,
  invalidInject,
  unreachableClass,
  importCycle,
  dependencyCycle,
  scopeMismatch,
  unclosedPrototype,
  missingInput,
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

/** The rules that compare types by their members. */
export const fitRules: readonly ((plan: Plan, misfitOf: FitTest) => Diagnostic[])[] = [
  unfitReplacement,
  invalidFactory,
];

/** The rules about things that are wrong only if no plan has a use for them. */
export const programRules: readonly ((program: Planning) => Diagnostic[])[] = [
  unansweredLookup,
  unknownReplacement,
  unwiredHanded,
  beanAmongProviders,
  unreachedProvider,
  uncollectedMarker,
  unmatchedPointcut,
  againstIntent,
  unadvisedObject,
  hiddenMixin,
  unusedAnnotation,
];
