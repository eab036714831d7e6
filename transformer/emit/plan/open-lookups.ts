import type MagicString from 'magic-string';
import type { Declaration } from '../../model/declarations.js';
import { chainOf, instanceType, type Hierarchy } from '../../model/hierarchy.js';
import type { Model } from '../../model/program.js';
import type { SourceModel } from '../../model/source.js';
import { nameOfId } from '../../model/type-refs.js';
import type { DeclarationId } from '../../model/types.js';
import { isOpen, type Choice, type OpenAnswer } from '../../plan/matching/choices.js';
import type { Plan } from '../../plan/plan.js';
import { block, quote } from '../text.js';
import { mentionedClassCode } from './mentioned.js';
import type { PlanScope } from './scope.js';
import { supplyCode } from './supplies.js';

/** The static method by which a class tells its key to `get`. Libraries ship it, so the name never changes. */
const TYPE_MARKER = 'prewire:type';

/** One answer for each key: equal look-ups have equal choices. */
export function openAnswers({ lookups }: Plan): OpenAnswer[] {
  return [...new Map(lookups.filter(isOpen).map((answer) => [answer.lookup.key, answer])).values()];
}

/** Declares the function that answers `get` where the argument was not known to the build, and gives its name. */
export function declareOpenLookups(scope: PlanScope, answers: readonly OpenAnswer[]): string {
  const key = scope.named('key', 'key');
  const { model } = scope.emission;
  const keyOf = (id: DeclarationId) => model.declarations.get(id)?.key ?? nameOfId(id);
  const otherwise = scope.local('otherwise');
  const cases = answers.flatMap(({ lookup, choices }) =>
    choices.map((choice) => {
      const { argument } = choice;
      const asked = 'id' in argument ? `class ${keyOf(argument.id)}` : `name ${argument.name}`;
      return `case ${quote((lookup.type ? lookup.key : '') + asked)}: return ${choiceCode(scope, choice)};`;
    }),
  );
  const constructed = constructs(scope.plan);
  const classes = [...classesAskedFor(answers)].flatMap((id) => {
    // The plan loads no file for the sake of a look-up: the source's other classes are marked.
    const mention = model.classValues?.find((each) => each.id === id);
    const code = constructed.has(id)
      ? scope.classOf(model.declarations.get(id)!)
      : mention && mentionedClassCode(scope, mention);
    return code ? [`case ${code}: return ${quote(keyOf(id))};`] : [];
  });
  const parts = [
    scope.helper('keyOfClass', [key], block(`switch (${key}) {`, classes)),
    scope.helper('byKey', [key, otherwise], [...block(`switch (${key}) {`, cases), `return ${otherwise}();`]),
  ];
  const name = scope.local('byNameOrClass');
  scope.shared.push(`const ${name} = ${scope.runtime('lookups', 'atRunTime')}(${parts.join(', ')});`);
  return name;
}

/** An expression for what a look-up gives. */
export function answerCode(scope: PlanScope, { supply, promised }: Pick<OpenAnswer, 'supply' | 'promised'>): string {
  const code = supplyCode(scope, supply, promised);
  return promised ? `(async () => ${supply.kind === 'handle' ? `(${code})` : code})()` : code;
}

function choiceCode(scope: PlanScope, choice: Choice): string {
  if (!('rivals' in choice)) return answerCode(scope, choice);
  const { argument, rivals } = choice;
  const wanted = 'id' in argument ? nameOfId(argument.id) : `'${argument.name}'`;
  return `${scope.runtime('lookups', 'ambiguous')}(${quote(wanted)}, ${JSON.stringify(rivals)})`;
}

function classesAskedFor(answers: readonly OpenAnswer[]): Set<DeclarationId> {
  return new Set(
    answers.flatMap(({ choices }) => choices.flatMap(({ argument }) => ('id' in argument ? argument.id : []))),
  );
}

/** The classes that a plan constructs, and so can name. */
export function constructs({ beans }: Plan): Set<DeclarationId> {
  return new Set(beans.flatMap(({ source }) => (source.kind === 'class' ? source.declaration.id : [])));
}

/** The classes that must tell their key. A library that passes classes to `get` cannot know which will be beans. */
export function classesToMark(
  model: Model,
  hierarchy: Hierarchy,
  plans: readonly Plan[],
  isLibrary = false,
): Set<DeclarationId> {
  if (isLibrary && model.lookups.some(({ open, shipped }) => open && !shipped))
    return new Set(model.declarations.keys());
  const asked = new Set(
    plans.flatMap((plan) => {
      const constructed = constructs(plan);
      return [...classesAskedFor(openAnswers(plan))].filter((id) => !constructed.has(id));
    }),
  );
  if (!plans.some(({ lookups }) => lookups.some(isOpen))) return asked;
  const passesOn = ({ id, decorators, origin }: Declaration) => decorators && (asked.has(id) || origin === 'library');
  const heirs = [...model.declarations.values()].filter((each) =>
    chainOf(hierarchy.lineage(instanceType(each))).some(passesOn),
  );
  return new Set([...asked, ...heirs.map(({ id }) => id)]);
}

/** Lets `get` recognise a file's classes, whatever a minifier calls them. */
export function markClasses(text: MagicString, source: SourceModel, passable: ReadonlySet<DeclarationId>): void {
  for (const { id, key, origin, decorators } of source.declarations) {
    const layout = origin === 'source' && passable.has(id) && source.layouts.get(id);
    if (!layout) continue;
    // Another library's decorator may have put a subclass in its place, so its real subclasses have marks of their own.
    const test = decorators ? '' : 'if (own) ';
    text.appendLeft(layout.bodyStart, ` static ${quote(TYPE_MARKER)}(own) { ${test}return ${quote(key)}; }`);
  }
}
