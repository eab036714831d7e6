import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { Model } from '../../model/program.js';
import type { AdvisedMethod, Plan, Variant } from '../../plan/plan.js';
import { expectedVariants } from './annotated.js';

/** Another library's decorator must run where it is written. */
export function foreignDecorators(_model: Model, plan: Plan): Diagnostic[] {
  return expectedVariants(plan).flatMap(({ variant }) =>
    variant.advised.flatMap((advised) => [...split(advised), ...skipped(variant, advised)]),
  );
}

function split({ owner, method }: AdvisedMethod): Diagnostic[] {
  return (owner.origin === 'source' ? (method.decorators ?? []) : [])
    .filter(({ position }) => position === 'between')
    .map(({ name, span }) => report('split-annotations', span, { decorator: name, method: method.name }));
}

function skipped({ chain }: Variant, { owner, method, operations, gate }: AdvisedMethod): Diagnostic[] {
  const read = operations.find(({ kind }) => kind === 'Cacheable');
  if (!read || method.caching.length > 0) return [];
  const label = `${owner.name}.${method.name}`;
  if (method.decorators && !gate) {
    const why = 'its library was built without the cache';
    const help = `override ${method.name}, and write the decorator above @Cacheable there`;
    return [
      report('skipped-decorator', read.span, { decorator: method.decorators[0]!.name, method: label, why, help }),
    ];
  }

  const call = method.uses.find((use) => use.kind === 'member' && use.receiver === 'super' && use.name === method.name);
  const outside = chain
    .slice(chain.indexOf(owner) + 1)
    .flatMap(({ methods }) => methods.filter(({ name, isStatic }) => name === method.name && !isStatic))
    .flatMap(({ decorators = [], caching }) =>
      decorators.filter(({ position }) => position === 'above' || !caching.length),
    )
    .find(({ name }) => !method.decorators?.some((each) => each.name === name));
  if (!call || !outside) return [];
  const why = 'the override inherits the cache, but not the decorator';
  const facts = { decorator: outside.name, method: label, why, help: `write @${outside.name} on the override too` };
  return [report('skipped-decorator', call.span, facts, { notes: [{ text: 'written', span: outside.span }] })];
}
