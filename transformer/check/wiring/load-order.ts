import { posix } from 'node:path';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { HostTraits } from '../../model/host.js';
import type { Model } from '../../model/program.js';
import { planLoading, type Loading } from '../../plan/loading/index.js';
import type { Plan } from '../../plan/plan.js';
import { importCycle } from './import-cycle.js';

/** Reports the harm where a file that belongs at the `createContext` call has to be loaded ahead of it. */
export function loadOrder(model: Model, plans: readonly Plan[], host: HostTraits | undefined): Diagnostic[] {
  if (plans.length === 0) return [];
  const loading = planLoading(model, plans, host);
  return plans.flatMap((plan) => {
    const { belongsAtCall, obstacleTo, isConditional, loaded } = loading.of(plan.call);
    const early = plan.beans
      .flatMap(({ source }) =>
        source.kind === 'class' && source.declaration.origin === 'source' ? source.declaration : [],
      )
      .filter(({ span: { file } }) => belongsAtCall(file) && obstacleTo(file));
    if (early.length === 0 || importCycle(model, plan).length > 0) return [];

    const { graph, keeps } = loading;
    const added = (files: string[]) => [
      ...graph.below(files, (edge, from) => keeps(edge, from) && !loaded.has(edge.target!)),
    ];
    const unwanted = early.flatMap(({ name, span }) => {
      if (!isConditional(span.file) || graph.modules.get(span.file)!.inert) return [];
      return report('loaded-in-every-profile', span, { name, obstacle: obstacleTo(span.file)! });
    });
    return [
      ...unwanted,
      ...added(early.map(({ span }) => span.file)).flatMap((file) => earlyReads(loading, plan, file)),
    ];
  });
}

function earlyReads(loading: Loading, { call }: Plan, file: string): Diagnostic[] {
  const { graph } = loading;
  const { waiters } = loading.of(call);
  if (waiters.has(file)) return [];
  return graph.importsOf(file).flatMap(({ target, reads }) => {
    if (!target || !(target === call.span.file || waiters.has(target))) return [];
    return reads
      .filter(({ name }) => graph.modules.get(target)!.variables.includes(name))
      .map(({ name, span }) => report('read-before-load', span, { name, file: posix.basename(target) }));
  });
}
