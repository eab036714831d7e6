import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { report } from '../diagnostics/report.js';
import type { Hierarchy } from '../model/hierarchy.js';
import type { Model } from '../model/program.js';
import { named, nameOfId, printType, substitute } from '../model/type-refs.js';
import type { TypeRef } from '../model/types.js';
import type { Draft } from './collect.js';
import { createIndex, type Index } from './matching.js';

export interface Selection {
  /** Each kept draft, with the marks that it has after taking over from those that it replaces. */
  readonly kept: ReadonlyMap<Draft, Draft['marks']>;
  /** Each replaced draft, with its replacement. */
  readonly replaced: ReadonlyMap<Draft, Draft>;
  readonly diagnostics: readonly Diagnostic[];
}

/** Applies profiles, then `@Replaces`, then `@ConditionalOnMissingBean`. */
export function select(model: Model, hierarchy: Hierarchy, drafts: readonly Draft[]): Selection {
  const active = drafts.filter((draft) => !draft.inactive);
  const kept = new Map(active.map((draft) => [draft, draft.marks]));
  const replaced = new Map<Draft, Draft>();
  const diagnostics: Diagnostic[] = [];
  if (!active.some(({ marks }) => marks.replaces || marks.ifMissing)) return { kept, replaced, diagnostics };

  const index = createIndex(
    hierarchy,
    active.filter((draft) => draft.kind !== 'given'),
    (draft) => draft.type,
  );
  const isKept = (draft: Draft): boolean => kept.has(draft) && (!draft.parent || isKept(draft.parent));
  const drop = (draft: Draft) => {
    kept.delete(draft);
    if (draft.kind === 'product') kept.delete(draft.parent!);
  };

  // A class comes before what it imports, so a test's double also replaces the doubles of a configuration that it builds on.
  for (const double of active) {
    const { replaces } = double.marks;
    if (!replaces || !isKept(double)) continue;
    const others = (found: readonly Draft[]) => found.filter((each) => each !== double && each !== double.parent);
    const groups = replaces.targets.length
      ? replaces.targets.map((target) =>
          'id' in target
            ? { wanted: nameOfId(target.id), found: others(index(named(target.id))) }
            : { wanted: `'${target.name}'`, found: others(active.filter((each) => each.name === target.name)) },
        )
      : [byType(model, hierarchy, index, double, others)];
    for (const { wanted, found } of groups) {
      if (found.length === 0)
        diagnostics.push(report('nothing-replaced', replaces.span, { bean: double.name, wanted }));
      for (const original of found.filter((each) => kept.has(each))) {
        const marks = kept.get(double)!;
        const { primary, order, priority, pointcuts, qualifiers = [] } = kept.get(original)!;
        kept.set(double, {
          primary,
          order,
          priority,
          pointcuts,
          ...marks,
          qualifiers: [...(marks.qualifiers ?? []), original.name, ...qualifiers],
        });
        replaced.set(original, double);
        drop(original);
      }
    }
  }

  const undecided = new Set(active.filter((draft) => draft.marks.ifMissing));
  for (const fallback of undecided) {
    const rivals = (found: readonly Draft[]) =>
      found.filter((each) => !undecided.has(each) && each.parent !== fallback && isKept(each));
    const types =
      fallback.kind === 'class' ? [fallback.type, ...rolesOf(model, hierarchy, fallback.type, false)] : [fallback.type];
    if (types.some((type) => rivals(index(type)).length > 0)) drop(fallback);
    undecided.delete(fallback);
  }
  for (const draft of active) if (!isKept(draft)) kept.delete(draft);
  return { kept, replaced, diagnostics };
}

function byType(
  model: Model,
  hierarchy: Hierarchy,
  index: Index<Draft>,
  double: Draft,
  others: (found: readonly Draft[]) => Draft[],
): { wanted: string; found: Draft[] } {
  const choices = [
    [double.type],
    rolesOf(model, hierarchy, double.type, true),
    rolesOf(model, hierarchy, double.type, false),
  ];
  const all =
    choices.map((types) => [...new Set(types.flatMap((type) => others(index(type))))]).find((list) => list.length) ??
    [];
  const names = [double.name, ...(double.marks.qualifiers ?? [])];
  const sameName = all.filter((each) =>
    [each.name, ...(each.marks.qualifiers ?? [])].some((name) => names.includes(name)),
  );
  const described = double.kind === 'class' && choices[2]!.length ? choices[2]! : [double.type];
  return { wanted: described.map((type) => printType(type)).join(' or '), found: sameName.length ? sameName : all };
}

/** Interfaces that say how a bean takes part in a context, not what it is for. */
const INCIDENTAL = /^lib#|^prewire#(?!CacheManager$|KeyGenerator$)/;

/** What a class stands in for: the concrete class that it extends; or its interfaces, else its base. */
function rolesOf(model: Model, hierarchy: Hierarchy, type: TypeRef, concrete: boolean): TypeRef[] {
  const [own] = hierarchy.lineage(type);
  if (!own) return [];
  const telling = (types: readonly TypeRef[]) =>
    types
      .filter((each) => each.kind === 'named' && !INCIDENTAL.test(each.id))
      .map((each) => substitute(each, own.bindings));
  const [bases, interfaces] = [telling(own.declaration.bases), telling(own.declaration.interfaces)];
  if (!concrete) return interfaces.length ? interfaces : bases;
  return bases.filter((base) => base.kind === 'named' && model.declarations.get(base.id)?.role);
}
