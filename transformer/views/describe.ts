import { isAbsolute, relative } from 'node:path';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { printCondition } from '../model/conditions.js';
import { groupBy } from '../model/groups.js';
import type { Model } from '../model/program.js';
import { nameOfId, printType } from '../model/type-refs.js';
import type { Span } from '../model/types.js';
import { injectionsOf, inputsOf } from '../plan/beans/injections.js';
import { beansOf } from '../plan/matching/resolve.js';
import { scopeOf } from '../plan/nest/hosted.js';
import { missTest } from '../plan/order/missed.js';
import { parallelSteps } from '../plan/order/parallel.js';
import { isEager } from '../plan/order/schedule.js';
import { waitsOf } from '../plan/order/timing.js';
import type { Bean, BeanIndex, Plan, Source } from '../plan/plan.js';
import { fetchOf, markerOf } from '../plan/typing/demands.js';
import type { BeanView, DiagnosticView, Place, PlanReport, PlanView, StepView } from './format.js';
import { describeProxy } from './proxying.js';

type Locate = (span: Span) => Place;

/** Plans and diagnostics as plain data, with paths relative to `folder`. There is no program after a syntax error. */
export function describe(
  program: { readonly model: Model; readonly plans: readonly Plan[] } | undefined,
  diagnostics: readonly Diagnostic[],
  folder: string,
): PlanReport {
  const paths = new Map<string, string>();
  const locate: Locate = ({ file, line, column }) => {
    if (!paths.has(file)) paths.set(file, (isAbsolute(file) ? relative(folder, file) : file).replaceAll('\\', '/'));
    return { file: paths.get(file)!, line, column };
  };
  return {
    format: 'prewire-plan',
    version: 1,
    plans: program ? describePlans(program.model, program.plans, locate) : [],
    diagnostics: diagnostics.map((diagnostic) => describeDiagnostic(diagnostic, locate)),
  };
}

const SOURCES: Readonly<Record<Exclude<Source['kind'], 'handed'>, BeanView['source']>> = {
  class: 'class',
  method: 'method',
  product: 'factory-bean',
  given: 'configurable',
  'default-caches': 'built-in',
  'proxy-processor': 'built-in',
};

function sourceOf({ source, hosted }: Bean): BeanView['source'] {
  if (source.kind !== 'handed') return hosted ? 'nest-class' : SOURCES[source.kind];
  return ({ beans: 'handed', replace: 'replacement', inject: 'nest-provider' } as const)[source.handed.option];
}

/** Each profile is shown with a plan of its own, also where it shares one. */
function describePlans(model: Model, plans: readonly Plan[], locate: Locate): PlanView[] {
  return [...groupBy(plans, ({ call }) => [call])].flatMap(([call, own]) => {
    const views = own.map((plan) => ({ plan, view: describePlan(model, plan, locate) }));
    return call.profiles.flatMap((profile) =>
      views.flatMap(({ plan, view }) => (plan.profiles.includes(profile) ? { ...view, profile: profile ?? null } : [])),
    );
  });
}

function describePlan(model: Model, plan: Plan, locate: Locate): PlanView {
  const steps = new Map(plan.steps.map((step) => [step.bean, step]));
  const misses = missTest(plan);
  const { waits } = waitsOf(plan);
  const lookups = plan.beans.map((): Place[] => []);
  for (const { lookup, supply, certain } of plan.lookups) {
    if (certain || !lookup.root) for (const index of beansOf(supply)) lookups[index]!.push(locate(lookup.span));
  }

  function describeBean(bean: Bean): BeanView {
    const step = steps.get(bean.index);
    const inTime = (processor: BeanIndex) => !step || !misses(step, processor);
    const required = new Set(bean.requirements.map(({ processor }) => processor));
    const processedBy = plan.processors
      .filter((index) => required.has(index) || bean.processors.includes(index))
      .map((index) => ({ bean: index, required: required.has(index), inTime: inTime(index) }));
    const applied = bean.requirements.every(
      ({ reason, processor }) => reason.kind !== 'advice' || (processor !== undefined && inTime(processor)),
    );
    const { processor } = bean;
    const classes = bean.variants.filter(({ expected }) => expected).map(({ declaration }) => declaration);
    return {
      id: bean.index,
      name: bean.name,
      type: bean.source.kind === 'proxy-processor' ? 'BeanPostProcessor' : printType(bean.type),
      classes: classes.filter(({ kind }) => kind !== 'interface').map(({ name }) => name),
      source: sourceOf(bean),
      at: locate(bean.span),
      scope: scopeOf(bean),
      lazy: bean.marks.lazy === true,
      condition: bean.when ? printCondition(bean.when) : null,
      async: waits.has(bean.index),
      early: processedBy.some((each) => each.required && !each.inTime),
      processor: processor
        ? {
            phase: processor.phase,
            order: processor.order,
            target: processor.target ? printType(processor.target) : null,
          }
        : null,
      inputs: inputsOf(bean).map(({ site, supply }) => ({
        kind: supply.kind === 'point' ? 'injection-point' : 'argument',
        site: site.name,
        type: printType(site.type),
        at: locate(site.span),
      })),
      settings: injectionsOf(bean).flatMap(({ site: { setting, name, span } }) =>
        setting ? { key: setting.key, group: setting.type.kind === 'group', site: name, at: locate(span) } : [],
      ),
      marked: bean.marked
        .filter(({ expected }) => expected)
        .map(({ annotation: { id, span }, method }) => ({
          marker: nameOfId(id),
          method: method.name,
          at: locate(span),
        })),
      dependencies: bean.edges.map(({ to, reason, when, site, span }) => ({
        bean: to,
        reason,
        when,
        site: site?.name ?? null,
        through: fetchOf(site) === 'create' ? 'factory' : site && markerOf(site.type) ? 'marker' : null,
        at: locate(span),
      })),
      lookups: lookups[bean.index]!,
      processedBy,
      proxy: describeProxy(model, plan, bean, applied, locate),
    };
  }

  return {
    configuration: nameOfId(plan.call.root.id),
    profile: plan.profile ?? null,
    settings: [...plan.choices].map(([key, value]) => ({ key, value })),
    at: locate(plan.call.span),
    beans: plan.beans.map(describeBean),
    processors: plan.processors,
    steps: describeSteps(plan),
  };
}

function describeSteps(plan: Plan): StepView[] {
  const startingOf = new Map(plan.steps.map(({ bean, starting }) => [bean, starting]));
  // Breadth first and in the order of the edges, so that these are the chains that the diagnostics show.
  const neededBy = new Map<BeanIndex, BeanIndex>();
  for (const root of plan.processors) {
    const reached = new Set([root]);
    for (const from of reached) {
      for (const { to } of plan.beans[from]!.edges.filter(isEager)) {
        if (startingOf.get(to) !== root || reached.has(to)) continue;
        reached.add(to);
        neededBy.set(to, from);
      }
    }
  }
  const certain = new Set(plan.steps.filter(({ direct }) => direct).map(({ bean }) => bean));
  for (const index of certain) {
    for (const { to, when } of plan.beans[index]!.edges) if (when === 'before') certain.add(to);
  }
  const together = parallelSteps(plan);
  return plan.steps.map(({ bean, starting }) => ({
    bean,
    phase: starting === undefined ? 'beans' : plan.beans[starting]!.processor!.phase,
    neededBy: neededBy.get(bean) ?? null,
    after: together.get(bean) ?? null,
    conditional: !certain.has(bean),
  }));
}

function describeDiagnostic(diagnostic: Diagnostic, locate: Locate): DiagnosticView {
  const { name, code, severity, message, span, notes, help, profiles = [] } = diagnostic;
  return {
    code: `${name === 'typescript' ? 'TS' : 'PW'}${code}`,
    name,
    severity,
    message,
    at: span ? locate(span) : null,
    notes: notes.map((note) => ({
      text: note.detail ? `${note.text}, ${note.detail}` : note.text,
      at: note.span ? locate(note.span) : null,
    })),
    help,
    profiles: profiles.map((profile) => profile || null),
  };
}
