import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import {
  allOf,
  anyOf,
  canHold,
  conditionOf,
  printCondition,
  type Condition,
  type SettingTest,
} from '../../model/conditions.js';
import type { Declaration } from '../../model/declarations.js';
import { groupBy } from '../../model/groups.js';
import { chainOf, instanceType, type Hierarchy } from '../../model/hierarchy.js';
import type { DeclarationId } from '../../model/types.js';
import type { Draft } from '../beans/draft.js';
import type { Switch } from '../plan.js';

/** What `@ConditionalOnSetting` says of one context's beans. */
export interface Presence {
  readonly switches: readonly Switch[];
  /** By its own annotations, and by those of the classes that declare it or bring it in. */
  of(draft: Draft): Condition;
  readonly diagnostics: readonly Diagnostic[];
}

export function presenceOf(hierarchy: Hierarchy, root: DeclarationId, drafts: readonly Draft[]): Presence {
  const active = drafts.filter(({ inactive }) => !inactive);
  const tests = [...new Set(active.flatMap(({ marks }) => marks.conditions ?? []))];
  if (tests.length === 0) return { switches: [], of: () => true, diagnostics: [] };

  const classes = active.flatMap(({ kind, declaration }) => (kind === 'class' || kind === 'given' ? declaration : []));
  const ways = waysTo(hierarchy, root, new Map(classes.map((each) => [each.id, each])));
  const ofClass = ({ id }: Declaration) =>
    anyOf((ways.get(id) ?? []).map((way) => allOf(way.map(({ marks }) => conditionOf(marks.conditions)))));
  const of = (draft: Draft): Condition =>
    draft.parent
      ? allOf([of(draft.parent), conditionOf(draft.method?.factory!.marks.conditions)])
      : draft.kind === 'handed' || ofClass(draft.declaration);

  const byKey = [...groupBy(tests, ({ key }) => [key]).values()];
  return {
    switches: byKey.map(switchOf),
    of,
    diagnostics: [...byKey.flatMap(otherDefaults), ...active.flatMap(contradiction)],
  };
}

/** For each class, the smallest sets of conditional classes through which the root brings it in, itself included. */
function waysTo(
  hierarchy: Hierarchy,
  root: DeclarationId,
  classes: ReadonlyMap<DeclarationId, Declaration>,
): Map<DeclarationId, Declaration[][]> {
  const ways = new Map<DeclarationId, Declaration[][]>();
  const pending: (readonly [DeclarationId, Declaration[]])[] = [[root, []]];
  const isWithin = (some: readonly Declaration[], all: readonly Declaration[]) =>
    some.every((each) => all.includes(each));
  for (const [id, before] of pending) {
    const declaration = classes.get(id);
    if (!declaration) continue;
    const way = declaration.marks.conditions && !before.includes(declaration) ? [...before, declaration] : before;
    const known = ways.get(id) ?? [];
    if (known.some((other) => isWithin(other, way))) continue;
    ways.set(id, [...known.filter((other) => !isWithin(way, other)), way]);
    for (const { contributes, imports } of chainOf(hierarchy.lineage(instanceType(declaration))))
      for (const brought of contributes ?? imports) pending.push([brought.id, way]);
  }
  return ways;
}

/** The tests of one key share its default, and its type is the one that all their values have. */
function switchOf(tests: readonly SettingTest[]): Switch {
  const named = tests.flatMap(({ values }) => values);
  const values = [...new Set(named.map(String))];
  const fallback = tests.find((test) => test.fallback !== undefined)?.fallback;
  const isFlag =
    named.some((value) => typeof value === 'boolean') && values.every((value) => /^(true|false)$/.test(value));
  const kind = isFlag ? 'boolean' : named.every((value) => typeof value === 'number') ? 'number' : 'string';
  const isOpen = !isFlag || values.length < 2 || fallback === undefined;
  return { key: tests[0]!.key, type: { kind }, ...(fallback !== undefined && { fallback }), values, isOpen };
}

function otherDefaults(tests: readonly SettingTest[]): Diagnostic[] {
  const [first, ...others] = tests.filter(({ fallback }) => fallback !== undefined);
  return others
    .filter(({ fallback }) => fallback !== first!.fallback)
    .map(({ key, fallback, span }) => {
      const facts = {
        problem: `gives '${key}' the default '${fallback}', but another gives it '${first!.fallback}'`,
        help: 'give the key one default',
      };
      return report('invalid-condition', span, facts, { notes: [{ text: 'the other', span: first!.span }] });
    });
}

function contradiction({ name, marks, parent }: Draft): Diagnostic[] {
  const condition = conditionOf([...(parent?.marks.conditions ?? []), ...(marks.conditions ?? [])]);
  const last = marks.conditions?.at(-1);
  if (!last || canHold(condition)) return [];
  const problem = `never lets '${name}' exist, which needs that ${printCondition(condition)}`;
  return [
    report('invalid-condition', last.span, {
      problem,
      help: `for one of several values, list them all in one: @ConditionalOnSetting('${last.key}', 'a', 'b')`,
    }),
  ];
}
