import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import { findMethod } from '../../model/hierarchy.js';
import type { Model } from '../../model/program.js';
import type { Bean, Plan } from '../../plan/plan.js';

/** A wrapper must be able to keep the method's contract. */
export function unadvisableMethod(_model: Model, plan: Plan): Diagnostic[] {
  const advised = plan.beans.flatMap((bean) => bean.variants).flatMap((variant) => variant.advised);
  return advised.flatMap(({ owner, method, operations, advisors }) => {
    const label = `${owner.name}.${method.name}`;
    if (method.form === 'accessor')
      return report('unadvisable-method', method.span, { method: label, form: 'an accessor' });
    if (method.form === 'generator' && operations.length > 0)
      return report('unadvisable-method', method.span, { method: label, form: 'a generator' });
    const isSure = method.timing === 'sync';
    const mayBeSync = (isSure || method.timing === 'unknown') && method.form !== 'field';
    const link = mayBeSync && advisors.find(({ bean }) => isAsync(plan.beans[bean]!));
    if (!link) return [];
    const facts = { method: label, advisor: plan.beans[link.bean]!.name, isSure };
    return report('async-advice', link.annotation?.span ?? method.span, facts, isSure ? {} : { severity: 'warning' });
  });
}

function isAsync({ source, variants }: Bean): boolean {
  const read = source.kind === 'method' && source.method.returned?.members.find(({ name }) => name === 'invoke');
  return read
    ? read.timing === 'async'
    : variants.some(({ chain, expected }) => expected && findMethod(chain, 'invoke')?.method.timing === 'async');
}
