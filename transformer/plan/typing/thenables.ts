import type { Hierarchy } from '../../model/hierarchy.js';
import { argumentsIf, formKey, isPlain, mentions } from '../../model/type-refs.js';
import type { Timing, TypeRef } from '../../model/types.js';
import type { Draft } from '../beans/draft.js';
import { isUniversal, provides } from '../matching/index.js';
import type { Demand } from './demands.js';

/** Whether `await` would run a value of this type, and give something else in its place. */
export function hasThen(hierarchy: Hierarchy, type: TypeRef): boolean {
  const isPromise = (part: TypeRef) => argumentsIf(part, 'lib#Promise', 'lib#PromiseLike') !== undefined;
  return (
    hierarchy.lineage(type).some(({ declaration }) => declaration.methods.some(({ name }) => name === 'then')) ||
    hierarchy
      .supertypes(type)
      .some((each) => (argumentsIf(each, 'lib#Pick') ? mentions(each, isPromise) : isPromise(each)))
  );
}

/** Where the value of a step is a thenable by its type, only a real promise of it may be awaited. */
export function timingFor(hierarchy: Hierarchy, value: TypeRef | undefined, timing: Timing): Timing {
  return timing !== 'sync' && value && hasThen(hierarchy, value) ? 'unknown' : timing;
}

/**
 * Decides, for a `@Bean` method that returns a thenable other than a promise, whether that or its value is the bean.
 * A query builder is a bean to those who ask for it; a query that nobody asks for as such is there to be run.
 */
export function settled(hierarchy: Hierarchy, draft: Draft, demands: () => readonly Demand[]): Draft {
  const { method, settled: value } = draft;
  if (!method || !value || draft.name.startsWith('&')) return draft;
  const kept: Draft = { ...draft, method: { ...method, timing: method.timing === 'async' ? 'sync' : 'unknown' } };
  if (formKey(value) === formKey(draft.type)) return kept;
  const names = [draft.name, ...(draft.marks.qualifiers ?? [])];
  const mine = demands().filter(({ name }) => name === undefined || names.includes(name));
  const isAsked = (type: TypeRef) =>
    mine.some((each) =>
      each.type && !isUniversal(each.type) ? provides(hierarchy, type, each.type) : type === draft.type && each.name,
    );
  const isCalled = draft.declaration.methods.some(({ uses }) =>
    uses.some((use) => use.kind === 'member' && use.name === method.name),
  );
  const isMadeHere = method.returned !== undefined && method.returned.classes.length > 0;
  if (isAsked(draft.type) || (!isAsked(value) && (isCalled || isMadeHere))) return kept;
  // One that gives nothing is only there to be run. It is no mistake, as a method that returns nothing is.
  const isVoid = isPlain(value, 'void', 'undefined', 'null');
  const returned = { classes: [], unknown: isVoid ? [] : [value], literal: false, members: [] };
  const type: TypeRef = isVoid ? { kind: 'union', members: [draft.type, value] } : value;
  return { ...draft, type, method: { ...method, returned } };
}
