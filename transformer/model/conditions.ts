import type { Span } from './types.js';

/** One `@ConditionalOnSetting`. */
export interface SettingTest {
  readonly key: string;
  /** The text after the first colon of `'files.kind:disk'`. */
  readonly fallback?: string;
  /** Never empty. */
  readonly values: readonly (string | number | boolean)[];
  readonly span: Span;
}

/** When a bean exists. Values are text. */
export type Condition =
  | boolean
  | { readonly kind: 'is'; readonly key: string; readonly values: readonly string[] }
  | { readonly kind: 'all' | 'any'; readonly parts: readonly Condition[] }
  | { readonly kind: 'not'; readonly part: Condition };

/** The values of some settings. `null` stands for any value that the program does not name, and for none. */
export type Choices = ReadonlyMap<string, string | null>;

export function conditionOf(tests: readonly SettingTest[] = []): Condition {
  return allOf(tests.map(({ key, values }) => ({ kind: 'is', key, values: values.map(String) })));
}

export function allOf(parts: readonly Condition[]): Condition {
  return joined('all', parts);
}

export function anyOf(parts: readonly Condition[]): Condition {
  const joint = joined('any', parts);
  const tests = testsIn(joint);
  const isOneKey = parts.every(
    (part) => part === false || (part !== true && part.kind === 'is' && part.key === tests[0]?.key),
  );
  return isOneKey && tests[0] ? { ...tests[0], values: [...new Set(tests.flatMap(({ values }) => values))] } : joint;
}

function joined(kind: 'all' | 'any', given: readonly Condition[]): Condition {
  const neutral = kind === 'all';
  if (given.includes(!neutral)) return !neutral;
  const flat = given.flatMap((part) => (typeof part === 'boolean' ? [] : part.kind === kind ? part.parts : [part]));
  const parts = flat.length > 1 ? [...new Map(flat.map((part) => [JSON.stringify(part), part])).values()] : flat;
  return parts.length > 1 ? { kind, parts } : (parts[0] ?? neutral);
}

export function not(part: Condition): Condition {
  return typeof part === 'boolean' ? !part : part.kind === 'not' ? part.part : { kind: 'not', part };
}

/** What is left to test, once some settings are known. */
export function remaining(condition: Condition, choices: Choices): Condition {
  if (typeof condition === 'boolean') return condition;
  if (condition.kind === 'not') return not(remaining(condition.part, choices));
  if (condition.kind !== 'is')
    return joined(
      condition.kind,
      condition.parts.map((part) => remaining(part, choices)),
    );
  return choices.has(condition.key) ? condition.values.includes(choices.get(condition.key)!) : condition;
}

/** The comparisons in a condition, in the order written. */
export function testsIn(condition: Condition): Extract<Condition, { kind: 'is' }>[] {
  if (typeof condition === 'boolean') return [];
  if (condition.kind === 'is') return [condition];
  return condition.kind === 'not' ? testsIn(condition.part) : condition.parts.flatMap(testsIn);
}

/** Whether some values of the settings make a condition hold. */
export function canHold(condition: Condition): boolean {
  if (typeof condition === 'boolean') return condition;
  const tests = testsIn(condition);
  const { key } = tests[0]!;
  const values = new Set(tests.flatMap((test) => (test.key === key ? test.values : [])));
  return [...values, null].some((value) => canHold(remaining(condition, new Map([[key, value]]))));
}

/** A condition for people. */
export function printCondition(condition: Condition, isNegated = false): string {
  if (typeof condition === 'boolean') return condition === isNegated ? 'never' : 'always';
  if (condition.kind === 'not') return printCondition(condition.part, !isNegated);
  if (condition.kind === 'is')
    return `${condition.key} is ${isNegated ? 'not ' : ''}${condition.values.map(printValue).join(' or ')}`;
  const parts = condition.parts.map((part) => {
    const text = printCondition(part, isNegated);
    return testsIn(part).length > 1 ? `(${text})` : text;
  });
  return parts.join((condition.kind === 'all') === isNegated ? ' or ' : ' and ');
}

export function printChoices(choices: Iterable<readonly [string, string | null]>): string {
  return [...choices]
    .map(([key, value]) => `${key} ${value === null ? 'has another value' : `is ${printValue(value)}`}`)
    .join(' and ');
}

export function printValue(value: string): string {
  return /^(true|false|\d+)$/.test(value) ? value : `'${value}'`;
}
