import { report } from '../../diagnostics/report.js';
import { testsIn, type Choices } from '../../model/conditions.js';
import { groupBy } from '../../model/groups.js';
import type { ContextCall } from '../../model/program.js';
import { admits } from '../beans/collect.js';
import type { Bean, Plan } from '../plan.js';
import { makePlan, type Planned, type Planner } from '../planner.js';
import { valuesOf } from './decide.js';

/** How many plans the settings may choose between, in one profile. */
const MOST_PLANS = 256;

/** The profiles of a call, in groups that no `@Profile` and no look-up tells apart. */
export function profileGroups({ model }: Planner, { profiles }: ContextCall): Plan['profiles'][] {
  if (profiles.length < 2) return [profiles];
  const distinct = (lists: readonly (readonly string[] | undefined)[]) => [
    ...new Map(lists.flatMap((list) => (list ? [[JSON.stringify(list), list] as const] : []))).values(),
  ];
  const marks = [...model.declarations.values()].flatMap((each) => [
    each.marks,
    ...each.methods.map(({ factory }) => factory?.marks),
  ]);
  const annotated = distinct(marks.map((each) => each?.profiles));
  const asked = distinct(model.lookups.map(({ root }) => root?.profiles));
  const traitsOf = (profile: string | undefined) =>
    [...annotated.map((names) => admits(names, profile)), ...asked.map((names) => names.includes(profile ?? ''))]
      .map(Number)
      .join('');
  return [...groupBy(profiles, (profile) => [traitsOf(profile)]).values()];
}

/**
 * The plans of one profile. Most conditional beans are tested within one plan. A setting that decides who processes or
 * advises whom, or in which order, gets a plan for each value, so that those checks are exact.
 */
export function planAlternatives(planner: Planner, call: ContextCall, profiles: Plan['profiles']): Planned[] {
  const done: Planned[] = [];
  const pending: Choices[] = [new Map()];
  for (let choices; (choices = pending.pop());) {
    const planned = makePlan(planner, call, profiles, choices);
    const [decisive] = decisiveBeans(planned.plan);
    if (!decisive) done.push(planned);
    else {
      const { key } = testsIn(decisive.when!)[0]!;
      const values = valuesOf(planned.plan.switches.find((each) => each.key === key)!);
      for (const value of values.reverse()) pending.push(new Map(choices).set(key, value));
    }
    if (done.length + pending.length > MOST_PLANS) return [tooMany(makePlan(planner, call, profiles, new Map()))];
  }
  return done;
}

function decisiveBeans({ beans, steps, cycles, choices, switches, caching }: Plan): Bean[] {
  if (switches.length === 0) return [];
  const operations = beans
    .flatMap(({ variants }) => variants)
    .flatMap(({ advised }) => advised)
    .flatMap((each) => each.operations);
  const involved = new Set([
    ...steps.flatMap(({ bean, starting }) => (starting === undefined ? [] : bean)),
    ...cycles.flat().map(({ from }) => from),
    ...operations.map(({ keyGenerator }) => keyGenerator),
  ]);
  // What an alternative lacks matters only if the bean that requires it exists too.
  const lacksProcessor = ({ requirements }: Bean) =>
    choices.size > 0 &&
    requirements.some(
      ({ processor, reason }) =>
        processor === undefined ||
        (reason.kind === 'advice' &&
          reason.advised.advice.some((each) => !reason.advised.advisors.some(({ annotation }) => annotation === each))),
    );
  const enablesCaching = ({ variants }: Bean) =>
    variants[0]?.chain.some((each) => caching && each.enablesCaching === caching);
  return beans.filter(
    (bean) =>
      bean.when &&
      (involved.has(bean.index) ||
        bean.marks.pointcuts ||
        bean.isCacheManager ||
        enablesCaching(bean) ||
        lacksProcessor(bean)),
  );
}

function tooMany(planned: Planned): Planned {
  const { plan } = planned;
  const keys = [...new Set(decisiveBeans(plan).flatMap(({ when }) => testsIn(when!).map(({ key }) => key)))];
  const diagnostic = report('too-many-plans', plan.call.span, { keys, most: MOST_PLANS });
  return { ...planned, diagnostics: [...planned.diagnostics, diagnostic] };
}
