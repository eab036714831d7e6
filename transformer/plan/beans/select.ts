import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import { allOf, anyOf, canHold, not, remaining, type Choices, type Condition } from '../../model/conditions.js';
import type { Marks } from '../../model/declarations.js';
import type { Hierarchy } from '../../model/hierarchy.js';
import type { Model } from '../../model/program.js';
import type { Presence } from '../conditions/presence.js';
import { createIndex, provides } from '../matching/index.js';
import type { Switch } from '../plan.js';
import type { Draft } from './draft.js';
import { originalsFinder, rolesOf } from './originals.js';

export interface Selection {
  /** Each kept draft, with the marks that it has after taking over from those that it replaces. */
  readonly kept: ReadonlyMap<Draft, Draft['marks']>;
  /** Each replaced draft, with its replacement. */
  readonly replaced: ReadonlyMap<Draft, Draft>;
  /** When each draft exists that depends on a setting, whatever the plan's choices. */
  readonly conditions: ReadonlyMap<Draft, Condition>;
  readonly switches: readonly Switch[];
  readonly choices: Choices;
  /** The drafts that would be kept, but for those choices. */
  readonly ruledOut: readonly Draft[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Applies profiles, then `@Replaces`, then `@ConditionalOnMissingBean`, then the `choices` among the settings. */
export function select(
  model: Model,
  hierarchy: Hierarchy,
  drafts: readonly Draft[],
  presence: Presence,
  choices: Choices,
): Selection {
  const active = drafts.filter((draft) => !draft.inactive);
  const kept = new Map(active.map((draft) => [draft, draft.marks]));
  const replaced = new Map<Draft, Draft>();
  const { switches } = presence;
  const diagnostics = [...presence.diagnostics];
  /** For a draft that gives way only to conditional beans: that none of them exists. */
  const limits = new Map<Draft, Condition>();
  const whenOf = (draft: Draft): Condition =>
    switches.length === 0 ||
    allOf([presence.of(draft), limits.get(draft) ?? true, !draft.parent || whenOf(draft.parent)]);
  const selection = (): Selection => {
    const conditions = new Map(
      [...kept.keys()].map((draft) => [draft, whenOf(draft)] as const).filter(([, when]) => when !== true),
    );
    const ruledOut = [...conditions].flatMap(([draft, when]) => (canHold(remaining(when, choices)) ? [] : draft));
    for (const draft of ruledOut) kept.delete(draft);
    return { kept, replaced, conditions, switches, choices, ruledOut, diagnostics };
  };
  if (!active.some(({ marks }) => marks.replaces || marks.ifMissing)) return selection();

  const index = createIndex(
    hierarchy,
    active.filter((draft) => draft.kind !== 'given'),
    (draft) => draft.type,
  );
  const isKept = (draft: Draft): boolean => kept.has(draft) && (!draft.parent || isKept(draft.parent));
  /** Drops a draft for all settings in which one of its rivals exists, and tells whether that leaves none. */
  const giveWay = (draft: Draft, rivals: readonly Draft[]): boolean => {
    const limit = not(anyOf(rivals.map(whenOf)));
    const isGone = !canHold(allOf([whenOf(draft), limit]));
    for (const each of draft.kind === 'product' ? [draft, draft.parent!] : [draft]) {
      if (isGone) kept.delete(each);
      else limits.set(each, allOf([limits.get(each) ?? true, limit]));
    }
    return isGone;
  };

  // A class comes before what it imports, so a test's double also replaces the doubles of a configuration that it builds on.
  const originalsOf = originalsFinder(model, hierarchy, active, index);
  const done = new Set<Draft>();
  for (const double of active) {
    const { replaces } = double.marks;
    if (!replaces || !isKept(double)) continue;
    done.add(double);
    const groups = originalsOf(double);
    for (const { wanted, found } of groups) {
      if (found.length === 0)
        diagnostics.push(report('nothing-replaced', replaces.span, { bean: double.name, wanted }));
    }
    const originals = groups.flatMap(({ found }) => found);
    for (const original of originals) {
      if (original === double || !kept.has(original)) continue;
      kept.set(double, takeOver(double, kept.get(double)!, original.name, kept.get(original)!));
      if (!giveWay(original, [double])) continue;
      replaced.set(original, double);
      // A double that is replaced before its turn hands on what it would have replaced.
      const more = original.marks.replaces && !done.has(original) ? originalsOf(original) : [];
      originals.push(
        ...more.flatMap(({ found }) => found).filter(({ type }) => provides(hierarchy, double.type, type)),
      );
    }
  }
  for (const [original, double] of replaced) {
    let last = double;
    for (let next; (next = replaced.get(last));) last = next;
    replaced.set(original, last);
  }

  const undecided = new Set(active.filter((draft) => draft.marks.ifMissing));
  for (const fallback of undecided) {
    const rivals = (found: readonly Draft[]) =>
      found.filter((each) => !undecided.has(each) && each.parent !== fallback && isKept(each));
    const types =
      fallback.kind === 'class' ? [fallback.type, ...rolesOf(model, hierarchy, fallback.type, false)] : [fallback.type];
    giveWay(
      fallback,
      types.flatMap((type) => rivals(index(type))),
    );
    undecided.delete(fallback);
  }
  for (const draft of active) if (!isKept(draft)) kept.delete(draft);
  return selection();
}

/** Shortest first: a double of several beans must not carry one request's state into the next. */
const SCOPES = ['request', 'session', 'prototype'] as const;

/** A double's marks, with those of one more original where it has none of its own. */
function takeOver(double: Draft, own: Marks, name: string, original: Marks): Marks {
  const { primary, order, priority, pointcuts, qualifiers = [] } = original;
  const scope = double.marks.scope ?? SCOPES.find((each) => each === own.scope || each === original.scope);
  return {
    primary,
    order,
    priority,
    pointcuts,
    ...own,
    ...(scope && { scope }),
    qualifiers: [...(own.qualifiers ?? []), name, ...qualifiers],
  };
}
