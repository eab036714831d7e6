import type { Diagnostic } from '../../../diagnostics/diagnostic.js';
import { silenceTest } from '../../../diagnostics/finish.js';
import { report } from '../../../diagnostics/report.js';
import { batchOf } from '../../../model/caching/entries.js';
import { groupBy } from '../../../model/groups.js';
import type { Model } from '../../../model/program.js';
import type { Tracer } from '../trace/index.js';
import { byCache, canMeet, oncePerPlace, place, sharingKeys, type Usage } from '../usages.js';

/** Each method is compared with at most this many earlier ones, which keeps the check linear. */
const MAX_PEERS = 16;

/** Cached methods, or beans, that have keys in common, unless `mismatches` already blame them. */
export function sharedEntries(
  model: Model,
  all: readonly Usage[],
  mismatches: readonly Diagnostic[],
  tracerOf: () => Tracer,
): Diagnostic[] {
  const blamed = new Set(mismatches.map(({ span }) => place(span!)));
  const readers = all.filter(({ operation }) => operation.kind === 'Cacheable' && !blamed.has(place(operation.span)));
  const isSilenced = silenceTest(model.silences);
  const diagnostics = byCache(readers).flatMap(({ cache, usages }) => [
    ...underOneAnnotation(cache, usages),
    // To say so at one of the two methods is enough.
    ...underTwo(cache, usages, tracerOf).filter((found) => !found.notes.some(({ span }) => isSilenced(span, found))),
  ]);
  return oncePerPlace(diagnostics);
}

function underOneAnnotation(cache: string, usages: readonly Usage[]): Diagnostic[] {
  return [...groupBy(usages, ({ operation }) => [place(operation.span)]).values()]
    .flatMap(sharingKeys)
    .flatMap((group) => {
      const first = group[0]!;
      const second = group.find(
        ({ bean, variant, advised }) => bean !== first.bean || (variant === first.variant && advised !== first.advised),
      );
      if (!second) return [];
      const beans = first.advised.method.name === second.advised.method.name;
      const name = ({ bean, advised, label }: Usage) => (beans ? `${bean.name}.${advised.method.name}` : label);
      const notes = [first, second].map((usage) => ({
        text: `covers ${name(usage)}`,
        span: beans ? usage.bean.span : usage.advised.method.span,
      }));
      const facts = { cache, first: name(first), second: name(second), beans };
      return [report('shared-entries', first.operation.span, facts, { notes })];
    });
}

function underTwo(cache: string, usages: readonly Usage[], tracerOf: () => Tracer): Diagnostic[] {
  const groups = [...sharingKeys(usages), ...groupBy(usages, sameKeyFunction).values()];
  return groups.flatMap((group) =>
    group.flatMap((usage, position) => {
      const other = group
        .slice(0, Math.min(position, MAX_PEERS))
        .find(
          (earlier) =>
            areRivals(earlier, usage) && !handsOn(tracerOf(), earlier, usage) && !handsOn(tracerOf(), usage, earlier),
        );
      if (!other) return [];
      const notes = [{ text: `shared with ${other.label}`, span: other.span, detail: `by ${other.key!.shape.text}` }];
      const names = usage.key!.parameters?.join(', ') ?? '...args';
      const key = batchOf(usage.operation)
        ? undefined
        : `key: (${names}) => [${[`'${usage.advised.method.name.replace(/[\\']/g, '\\$&')}'`, names].filter(Boolean).join(', ')}]`;
      const facts = { cache, method: usage.label, other: other.label, key: usage.key!.custom ? undefined : key };
      return report('shared-key', usage.span, facts, { notes });
    }),
  );
}

/** A key that code computes has no forms, but the same code on the same object gives the same keys. */
function sameKeyFunction({ operation, bean, key, signature }: Usage): string[] {
  const option = operation.options.key;
  if (option?.kind !== 'runtime' || key!.forms.length > 0) return [];
  const code = option.written ? `${option.written.parameters} ${option.written.result}` : place(option.span);
  return [JSON.stringify([bean.index, code, signature.parameters.map(({ nodes }) => nodes)])];
}

function areRivals(a: Usage, b: Usage): boolean {
  if (place(a.operation.span) === place(b.operation.span) || a.advised === b.advised || !canMeet(a, b)) return false;
  // A batch is there to share its entries with the method for one.
  return Boolean(batchOf(a.operation)) === Boolean(batchOf(b.operation));
}

/** Whether a method gives nothing but what another of its object gives for the same arguments. */
function handsOn({ code }: Tracer, { bean, advised: { owner, method } }: Usage, to: Usage): boolean {
  const term = code.classOf(owner)?.members.find(({ name }) => name === method.name)?.value;
  if (bean !== to.bean || term?.kind !== 'function') return false;
  const results = term.body.flatMap((each) => (each.kind === 'return' ? [each.of] : []));
  return (
    results.length > 0 &&
    results.every((result) => {
      if (result.kind !== 'call' || result.callee.kind !== 'member' || result.callee.of.kind !== 'this') return false;
      const slots = result.args.map((argument) => (argument.kind === 'local' ? argument.slot : undefined));
      return result.callee.name === to.advised.method.name && slots.join() === term.parameters.join();
    })
  );
}
