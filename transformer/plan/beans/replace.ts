import { report } from '../../diagnostics/report.js';
import type { Marks } from '../../model/declarations.js';
import type { ContextCall, Handed } from '../../model/program.js';
import { present } from '../../model/type-refs.js';
import type { Collected } from './collect.js';
import { CACHE_MANAGER } from './definitions.js';
import type { Draft } from './draft.js';
import type { Selection } from './select.js';

/** Puts the objects of a call's `replace` in the place of the beans that they name. */
export function withReplacements(selection: Selection, { handed = [] }: ContextCall, collected: Collected): Selection {
  const objects = handed.filter(({ option }) => option === 'replace');
  if (objects.length === 0) return selection;
  const drafts = [...selection.kept.keys()].filter(({ kind }) => kind !== 'given');
  const diagnostics = [...selection.diagnostics];
  const doubles = new Map<Draft, Draft>();
  const added: Draft[] = [];

  for (const object of objects) {
    const { name, span, type } = object;
    // A double has the names of what it replaces among its qualifiers.
    const originals = drafts.filter(
      (draft) =>
        draft.name === name || [...selection.replaced].some(([old, double]) => double === draft && old.name === name),
    );
    const declared = drafts.filter(({ kind, parent }) => kind === 'method' && originals.includes(parent!));
    const refuse = (problem: string, help: string) =>
      diagnostics.push(report('invalid-replacement', span, { bean: name, problem, help }));
    if (present(type) !== type)
      refuse(
        'it may be undefined or null',
        'always give an object, or call createContext once with it and once without',
      );
    else if (declared[0])
      refuse('its class has @Bean methods', `replace the beans that it declares, such as '${declared[0].name}'`);
    else if (originals[1] && !originals.every((each) => selection.conditions.has(each)))
      refuse(`${originals.length} beans have that name`, 'give each bean a name of its own');
    else if (originals[0])
      for (const each of originals) doubles.set(each, standIn(each, object, selection.kept.get(each)!));
    else if (name === 'cacheManager' && collected.caching && drafts[0])
      added.push(standIn({ ...drafts[0], name, type: CACHE_MANAGER, satisfies: undefined }, object, {}));
  }

  const factories = new Set([...doubles.keys()].flatMap(({ kind, parent }) => (kind === 'product' ? parent! : [])));
  const kept = [...selection.kept].flatMap(([draft, marks]): [Draft, Marks][] => {
    const double = doubles.get(draft);
    return double ? [[double, double.marks]] : factories.has(draft) ? [] : [[draft, marks]];
  });
  const earlier = [...selection.replaced].map(
    ([original, double]) => [original, doubles.get(double) ?? double] as const,
  );
  const conditions = [...selection.conditions].map(([draft, when]) => [doubles.get(draft) ?? draft, when] as const);
  return {
    ...selection,
    conditions: new Map(conditions),
    kept: new Map([...kept, ...added.map((draft) => [draft, draft.marks] as const)]),
    replaced: new Map([...earlier, ...doubles]),
    diagnostics,
  };
}

/** It is found and ordered as the original was. The marks about the original's making and lifetime go with that. */
function standIn({ name, type, satisfies, declaration }: Draft, handed: Handed, marks: Marks): Draft {
  const { scope: _scope, lazy: _lazy, dependsOn: _dependsOn, requires: _requires, ...others } = marks;
  return { kind: 'handed', handed, name, span: handed.span, type, satisfies, declaration, marks: others };
}
