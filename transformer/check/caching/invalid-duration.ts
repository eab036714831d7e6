import { toMilliseconds } from '../../../runtime/cache/duration.js';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { Model } from '../../model/program.js';
import type { Json, Span } from '../../model/types.js';
import type { Plan } from '../../plan/plan.js';
import { writtenAnnotations } from './annotations.js';

/** A constant duration that the runtime would refuse, in an annotation or in a manager's options. */
export function invalidDuration(model: Model, plan: Plan): Diagnostic[] {
  const ofAnnotations = writtenAnnotations(model).flatMap(({ options }) =>
    ['ttl', 'staleWhileRevalidate', 'staleIfError', 'loadTimeout'].flatMap((name) => {
      const option = options[name];
      return option?.kind === 'static' ? check(name, option) : [];
    }),
  );
  const lifetimes = plan.beans.flatMap(({ managers = [] }) => managers.flatMap((facts) => facts.lifetimes ?? []));
  return [...ofAnnotations, ...lifetimes.flatMap((lifetime) => check(lifetime.option ?? 'ttl', lifetime))];
}

function check(option: string, { value, span }: { value: Json; span: Span }): Diagnostic[] {
  try {
    toMilliseconds(value, option);
    return [];
  } catch {
    const written = typeof value === 'string' ? `'${value}'` : JSON.stringify(value);
    const bare = /^'?(\d+(?:\.\d+)?)'?$/.exec(written)?.[1];
    return [report('invalid-duration', span, { option, written, bare })];
  }
}
