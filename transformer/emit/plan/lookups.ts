import type MagicString from 'magic-string';
import { groupBy } from '../../model/groups.js';
import type { SourceModel } from '../../model/source.js';
import { canCoexist } from '../../plan/conditions/decide.js';
import type { Bean } from '../../plan/plan.js';
import { block, quote } from '../text.js';
import { conditionCode } from './conditions.js';
import { answerCode, declareOpenLookups, openAnswers } from './open-lookups.js';
import { beanCode, cellOf, type PlanScope } from './scope.js';

/** Gives a file's look-ups their keys. An argument that stays may have edits of its own, so the new text goes around it. */
export function editLookups(text: MagicString, source: SourceModel): void {
  for (const { start, end, key, kept } of source.keys) {
    if (kept === 'effects') text.appendLeft(start, '(').prependRight(end, `, ${quote(key)})`);
    else if (kept) text.appendLeft(start, `[${quote(key)}, `).prependRight(end, kept === 'value' ? ']' : ', true]');
    else if (start < end) text.update(start, end, quote(key));
    else text.appendLeft(start, quote(key));
  }
}

/** The statements that give the context its `get` and `autowire`. */
export function lookupLines(scope: PlanScope): string[] {
  const { plan, run } = scope;
  const key = scope.named('key', 'key');
  const answers = plan.lookups.filter(
    ({ lookup, supply }) => lookup.kind === 'get' && !lookup.open && supply.kind !== 'failed',
  );
  const compiled = [...new Map(answers.map((answer) => [answer.lookup.key, answer]))].map(
    ([text, answer]) => `case ${quote(text)}: return ${answerCode(scope, answer)};`,
  );
  const open = openAnswers(plan);
  const choose = (cases: readonly string[], otherwise: string) => [
    ...(cases.length ? block(`switch (${key}) {`, cases) : []),
    `return ${otherwise}(${key});`,
  ];
  // A function of its own, so that the engine compiles it only for a program that needs it.
  const untyped =
    open.length > 0
      ? declareOpenLookups(scope, open)
      : scope.helper('byNameOrClass', [key], choose(untypedCases(scope), scope.runtime('start', 'noBean')));
  const get = compiled.length > 0 ? scope.helper('lookUp', [key], choose(compiled, untyped)) : untyped;
  return [`${run}.get = ${get};`, ...autowireLines(scope)];
}

/** For callers that the compiler cannot see, such as JavaScript or a context typed `any`. */
function untypedCases(scope: PlanScope): string[] {
  const beans = scope.plan.beans.filter(({ source }) => source.kind !== 'given' && source.kind !== 'proxy-processor');
  const byName = groupBy(beans, ({ name }) => [name]);
  // Beans of one name that the settings choose between.
  const alternatives = [...byName].flatMap(([name, all]) => {
    if (all.length < 2 || all.some((bean, position) => all.slice(0, position).some((other) => canCoexist(bean, other))))
      return [];
    const tests = all
      .slice(1)
      .map(({ index, when }) => `${conditionCode(scope, when)} ? ${beanCode(scope, index, false)} : `);
    return `case ${quote(name)}: return ${tests.join('')}${beanCode(scope, all[0]!.index, false)};`;
  });
  const own = beans.flatMap(({ name, source, index }) => {
    const keys = [
      ...(byName.get(name)!.length === 1 ? [quote(name)] : []),
      ...(source.kind === 'class' ? [scope.classOf(source.declaration)] : []),
    ];
    return keys.length
      ? [`${keys.map((each) => `case ${each}:`).join(' ')} return ${beanCode(scope, index, false)};`]
      : [];
  });
  return [...own, ...alternatives];
}

function autowireLines(scope: PlanScope): string[] {
  const { plan, run } = scope;
  const given = plan.beans.filter(({ source, hosted }) => source.kind === 'given' && !hosted);
  if (given.length === 0 && !plan.lookups.some(({ lookup }) => lookup.kind === 'autowire')) return [];
  const object = scope.named('object', 'object');
  const kind = `${scope.runtime('variants', 'classOf')}(${object})`;
  const caseOf = ({ index, variants }: Bean) =>
    `case ${quote(variants[0]!.declaration.key)}: return ${cellOf(scope, index)}(${object}).get();`;
  const body = [
    ...block(`switch (${kind}) {`, given.map(caseOf)),
    `return ${scope.runtime('variants', 'notConfigurable')}(${kind});`,
  ];
  return [`${run}.context.autowire = ${scope.helper('autowire', [object], body)};`];
}
