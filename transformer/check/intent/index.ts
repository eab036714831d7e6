import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { beansOf } from '../../plan/matching/resolve.js';
import type { Planning } from '../planning.js';
import { surveyOf, type Survey } from './asks.js';
import { ignoredArguments, lostScope, thenableBean } from './beans.js';
import { lookalikeBean, overriddenDefault, unusedList } from './filled.js';
import { passedOverBean } from './passed-over.js';

const rules: readonly ((survey: Survey) => Diagnostic[])[] = [
  lookalikeBean,
  overriddenDefault,
  unusedList,
  lostScope,
  thenableBean,
  ignoredArguments,
];

/** Warns of wiring that follows the rules, but evidently not the author's intent. */
export function againstIntent({ planner, planned }: Planning): Diagnostic[] {
  const surveys = planned.map(({ plan }) => surveyOf(planner.hierarchy, plan));
  // A site that another profile or context fills is meant to be empty in this one.
  const placeOf = ({ span, label }: Survey['asks'][number]) => `${span.file}:${span.start}:${label}`;
  const filled = new Set(
    surveys.flatMap(({ asks }) => asks.filter(({ supply }) => beansOf(supply).length > 0).map(placeOf)),
  );
  return surveys.flatMap((survey) => {
    const asks = survey.asks.filter((ask) => beansOf(ask.supply).length > 0 || !filled.has(placeOf(ask)));
    return [...rules.flatMap((rule) => rule(survey)), ...passedOverBean({ ...survey, asks })];
  });
}
