import type { Diagnostic, Note } from '../../../diagnostics/diagnostic.js';
import { silenceTest } from '../../../diagnostics/finish.js';
import { catalogue, report } from '../../../diagnostics/report.js';
import type { Model } from '../../../model/program.js';
import type { Span } from '../../../model/types.js';
import type { Plan } from '../../../plan/plan.js';
import {
  chainTo,
  createSearch,
  followMethod,
  followOption,
  objectOf,
  only,
  reach,
  type Instance,
  type Reached,
  type Tracer,
} from '../trace/index.js';
import { isScoped, isSingleton } from '../trace/values.js';
import { oncePerPlace, type Usage } from '../usages.js';
import { keyHelp } from './key-help.js';
import { createCheckFinder } from './skipped-checks.js';
import { stateReads } from './state-reads.js';

const NAMES = ['unkeyed-request', 'unkeyed-state', 'skipped-check'] as const;

/** A cached result may depend only on what its key holds. */
export function whoseValue(model: Model, plan: Plan, usages: readonly Usage[], tracerOf: () => Tracer): Diagnostic[] {
  const mayRead = plan.beans.some((bean) => bean.marks.pointcuts !== undefined || isScoped(bean));
  const readers = usages.filter(
    ({ operation, bean }) => operation.kind === 'Cacheable' && (mayRead || !isSingleton(bean)),
  );
  if (readers.length === 0) return [];
  const tracer = tracerOf();
  const isSilenced = silenceTest(model.silences);
  const [cutsRequest, cutsState, cutsCheck] = NAMES.map(
    (name) => (span: Span) => isSilenced(span, { name, code: catalogue[name].code }),
  );
  const checks = createCheckFinder(tracer, cutsCheck!);

  const mayDiffer = createSearch(
    (fact) => fact.kind === 'scoped' || (fact.kind === 'advised' && fact.advised.advisors.some(checks.decides)),
  );

  const found = readers.flatMap((usage): Diagnostic[] => {
    const { bean, variant, advised, span, label } = usage;
    const object = objectOf(tracer, bean, variant);
    const keyed = object && readByKey(tracer, usage, object);
    if (!keyed) return [];
    const run = followMethod(tracer, object, advised.method.name, advised.method.span, advised.owner);
    if (isSingleton(bean) && !mayDiffer(run)) return [];
    const everything = reach(run);
    const reached = (isCut: (span: Span) => boolean) => (model.silences.length > 0 ? reach(run, isCut) : everything);
    const covered = new Set([bean, ...only(keyed, 'scoped').map(({ fact }) => fact.bean)]);

    const requests = only(reached(cutsRequest!), 'scoped').filter(({ fact }) => !covered.has(fact.bean));
    const inKey = new Set(stateReads(tracer, object, keyed).map(({ path }) => path));
    const state = !isSingleton(bean)
      ? stateReads(tracer, object, reached(cutsState!)).filter(({ path }) => !inKey.has(path))
      : [];
    const [check] = checks.skippedBy(usage, reached(cutsCheck!), covered);
    if (requests.length + state.length === 0 && !check) return [];

    const help = (more: readonly Reached[] = []) =>
      keyHelp(tracer, usage, object, { state, reached: [...requests, ...only(everything, 'field'), ...more] });
    const diagnostics: Diagnostic[] = [];
    if (requests[0]) {
      const { name, scope } = requests[0].fact.bean;
      const notes = firstOfEach(requests, ({ fact }) => fact.bean).flatMap((each) =>
        chainTo(each, `reads ${whatIsRead(each)}`),
      );
      diagnostics.push(
        report('unkeyed-request', span, { method: label, bean: name, scope, key: help() }, { notes: distinct(notes) }),
      );
    }
    if (state[0]) {
      const paths = state.map(({ path }) => path);
      const notes = state.slice(0, 3).flatMap(({ reached: each, path }) => chainTo(each, `reads ${path}`));
      const kind = bean.hosted
        ? `${bean.hosted.scope === 'request' ? 'request-scoped' : 'transient'} provider`
        : bean.source.kind === 'given'
          ? '@Configurable class'
          : `${bean.scope} bean`;
      diagnostics.push(
        report('unkeyed-state', span, { method: label, paths, kind, key: help() }, { notes: distinct(notes) }),
      );
    }
    if (check) {
      const key = check.scoped ? help(check.reads) : undefined;
      diagnostics.push(report('skipped-check', span, { method: label, ...check.facts, key }, { notes: check.notes }));
    }
    return diagnostics;
  });
  return NAMES.flatMap((name) => oncePerPlace(found.filter((each) => each.name === name)));
}

/** What the making of the key reads. Nothing where its code is not known, and so it may read anything. */
function readByKey(tracer: Tracer, { operation, variant }: Usage, object: Instance): Reached[] | undefined {
  const { key } = operation.options;
  if (key) {
    // The option may be a default of the class.
    const config = variant.chain.flatMap(({ caching }) => caching).find(({ options }) => options.key === key);
    const run = followOption(tracer, object, (config ?? operation).span, 'key');
    return run ? reach(run) : key.kind === 'runtime' && key.returns?.transparent ? [] : undefined;
  }
  if (operation.keyGenerator === undefined) return [];
  const generator = objectOf(tracer, tracer.plan.beans[operation.keyGenerator]!);
  const run = generator && followMethod(tracer, generator, 'generate', operation.span, undefined, [[object]]);
  return run && reach(run);
}

function whatIsRead({ fact: { bean, member } }: Reached<'scoped'>): string {
  return member === undefined ? `'${bean.name}'` : `${member} of '${bean.name}'`;
}

function firstOfEach<T>(items: readonly T[], identity: (item: T) => unknown): T[] {
  const seen = new Set<unknown>();
  return items.filter((item) => seen.size < seen.add(identity(item)).size);
}

function distinct(notes: readonly Note[]): Note[] {
  return firstOfEach(notes, ({ text }) => text);
}
