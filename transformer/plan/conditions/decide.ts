import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import {
  allOf,
  anyOf,
  canHold,
  not,
  printChoices,
  printCondition,
  remaining,
  testsIn,
  type Choices,
  type Condition,
} from '../../model/conditions.js';
import { groupBy } from '../../model/groups.js';
import type { Defined } from '../beans/definitions.js';
import type { Draft } from '../beans/draft.js';
import { isUniversal, provides } from '../matching/index.js';
import { describeInquiry } from '../matching/near-misses.js';
import type { Complain, Inquiry, Pool } from '../matching/pool.js';
import type { Supply, Switch } from '../plan.js';

/** Picks one of some beans that all exist. */
export type Choose = (found: readonly Defined[], complain: Complain) => Supply;

/** The values that a switch can have. */
export function valuesOf({ values, isOpen }: Switch): (string | null)[] {
  return isOpen ? [...values, null] : [...values];
}

/**
 * Decides what a site gets for each value of the settings that its candidates depend on. Other settings are not looked
 * at, so many switches cost no more than their sum.
 */
export function decide(
  pool: Pool,
  request: Inquiry,
  found: readonly Defined[],
  choose: Choose,
  complain: Complain,
): Supply {
  const { switches, choices: planned } = pool.selection;
  if (switches.length === 0) return choose(found, complain);
  const where =
    request.where ?? (request.holder === undefined ? true : (pool.definitions[request.holder]!.when ?? true));

  /** Nothing where the asker does not exist. */
  function branch(choices: Choices): Supply | undefined {
    if (!canHold(remaining(where, choices))) return undefined;
    const left = (bean: Defined) => bean.index === request.holder || remaining(bean.when ?? true, choices);
    const sure = found.filter((bean) => left(bean) === true);
    const open = found.filter((bean) => typeof left(bean) !== 'boolean');
    const isPrimary = (bean: Defined) => bean.marks.primary && bean.index !== request.holder;
    const next = open.find(isPrimary) ?? (sure.some(isPrimary) && request.name === undefined ? undefined : open[0]);
    if (!next) return leaf(sure, choices);

    const { key } = testsIn(left(next))[0]!;
    const cases: { value: string | null; supply: Supply }[] = [];
    for (const value of valuesOf(switches.find((each) => each.key === key)!)) {
      const supply = branch(new Map(choices).set(key, value));
      if (supply?.kind === 'failed') return supply;
      if (supply) cases.push({ value, supply });
    }
    return joinCases(key, cases);
  }

  function leaf(present: readonly Defined[], choices: Choices): Supply {
    const absent =
      present.length === 0 && !request.optional
        ? [...found.map(({ draft }) => draft!), ...ruledOut(pool, request)]
        : [];
    if (absent.length === 0) return choose(present, (make) => complain(() => withChoices(make(), choices)));
    const all = new Map([...planned, ...choices]);
    const conditions = absent.map((draft) => pool.selection.conditions.get(draft)!);
    const keys = [...new Set(conditions.flatMap(testsIn).map(({ key }) => key))].filter((key) => all.has(key));
    const deciding = new Map(keys.map((key) => [key, all.get(key) ?? null]));
    const wanted = describeInquiry(request);
    const isNamed = ![...deciding.values()].includes(null);
    if (request.absence === 'fails-the-call' || (!isNamed && request.absence !== 'fails-the-build')) {
      const names = keys.map((key) => `'${key}'`).join(' and ');
      const message = `missing-bean: ${request.asker} needs ${wanted}, but no bean provides it for this value of ${names}. There is one where ${printCondition(anyOf(conditions))}`;
      return { kind: 'unmet', message };
    }
    const notes = absent.slice(0, 8).map(({ name, span }, index) => ({
      text: `near miss ${name}`,
      span,
      detail: `which exists only where ${printCondition(conditions[index]!)}`,
    }));
    const help = [
      `give that case a ${wanted} too`,
      `or make the site optional, or give ${request.asker} the same @ConditionalOnSetting`,
    ];
    complain(() =>
      withChoices(report('missing-bean', request.span, { asker: request.asker, wanted, help }, { notes }), deciding),
    );
    return { kind: 'failed' };
  }

  return branch(new Map()) ?? { kind: 'absent' };
}

/** The beans that would match, but for the values that the plan is made for. */
function ruledOut({ selection, hierarchy }: Pool, { type, name }: Inquiry): Draft[] {
  return selection.ruledOut.filter(
    (draft) =>
      (name === undefined || draft.name === name || draft.marks.qualifiers?.includes(name)) &&
      (type && !isUniversal(type) ? provides(hierarchy, draft.type, type) : name !== undefined),
  );
}

/** The last case needs no test, and that for the values without a name can have none. */
function joinCases(key: string, cases: readonly { value: string | null; supply: Supply }[]): Supply | undefined {
  const groups = [...groupBy(cases.toReversed(), ({ supply }) => [JSON.stringify(supply)]).values()];
  return groups.slice(1).reduce<Supply | undefined>((no, group) => {
    const values = group.map(({ value }) => value!).reverse();
    return { kind: 'either', when: { kind: 'is', key, values }, yes: group[0]!.supply, no: no! };
  }, groups[0]?.[0]!.supply);
}

function withChoices(diagnostic: Diagnostic, choices: Choices): Diagnostic {
  return choices.size > 0
    ? { ...diagnostic, message: `${diagnostic.message} where ${printChoices(choices)}` }
    : diagnostic;
}

/** All that a supply can come to, each with the condition under which it does. */
export function outcomesOf(
  supply: Supply,
  when: Condition = true,
): { readonly when: Condition; readonly supply: Supply }[] {
  if (supply.kind !== 'either') return [{ when, supply }];
  return [
    ...outcomesOf(supply.yes, allOf([when, supply.when])),
    ...outcomesOf(supply.no, allOf([when, not(supply.when)])),
  ];
}

/** When an optional site gets something. */
export function whenFilled(supply: Supply): Condition {
  if (supply.kind === 'handle') return supply.when ?? true;
  return not(anyOf(outcomesOf(supply).flatMap((each) => (each.supply.kind === 'absent' ? [each.when] : []))));
}

/** Whether two beans can exist in one context. */
export function canCoexist(a: Pick<Defined, 'when'>, b: Pick<Defined, 'when'>): boolean {
  return canHold(allOf([a.when ?? true, b.when ?? true]));
}
