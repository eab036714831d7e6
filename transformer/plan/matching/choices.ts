import type { Lookup } from '../../model/program.js';
import { named } from '../../model/type-refs.js';
import type { DeclarationId } from '../../model/types.js';
import type { Defined } from '../beans/definitions.js';
import type { Answer } from '../plan.js';
import { providedBy } from './index.js';
import type { Pool } from './pool.js';
import { beansOf } from './resolve.js';

/** What an open look-up gives for one argument. */
export type Choice = { readonly argument: { readonly name: string } | { readonly id: DeclarationId } } & (
  | Pick<Answer, 'supply' | 'promised'>
  /** The names of the beans that fit equally well. */
  | { readonly rivals: readonly string[] }
);

/** The answer to a look-up whose argument is known only at run time. Its `supply` lists all that it can give. */
export interface OpenAnswer extends Answer {
  readonly choices: readonly Choice[];
}

export function isOpen(answer: Answer): answer is OpenAnswer {
  return 'choices' in answer;
}

/** Asks, for each name and each class that some bean has, what the look-up would give with that as a constant. */
export function choicesOf(
  pool: Pool,
  lookup: Lookup,
  beans: readonly Defined[],
  answerTo: (constant: Lookup) => Answer,
): Choice[] {
  const names = new Set(beans.flatMap(({ name, marks }) => [name, ...(marks.qualifiers ?? [])]));
  const passable = new Set(pool.model.classValues?.map(({ id }) => id));
  const isClass = (id: DeclarationId) =>
    passable.has(id) || (pool.model.declarations.get(id)?.kind ?? 'interface') !== 'interface';
  const classes = new Set(
    beans
      .flatMap(({ type }) => providedBy(pool.hierarchy, type))
      .flatMap((type) => (type.kind === 'named' && isClass(type.id) ? [type.id] : [])),
  );

  const choose = (argument: Choice['argument'], asked: Partial<Lookup>, found: readonly Defined[]): Choice[] => {
    const { supply, promised } = answerTo({ ...lookup, open: undefined, ...asked });
    if (beansOf(supply).length > 0) return [{ argument, supply, promised }];
    // As for a caller that the compiler cannot see, a bean's own class finds it among its subclasses.
    const own = found.find(
      ({ source }) => source.kind === 'class' && 'id' in argument && source.declaration.id === argument.id,
    );
    if (own) return [{ argument, supply: { kind: 'bean', bean: own.index }, promised }];
    return found.length > 1 ? [{ argument, rivals: found.map(({ name }) => name) }] : [];
  };
  return [
    ...[...names].flatMap((name) => choose({ name }, { name }, pool.byName.get(name) ?? [])),
    ...[...classes].flatMap((id) =>
      choose({ id }, lookup.type ? { given: { id } } : { type: named(id) }, pool.byType(named(id))),
    ),
  ];
}

/** What a look-up gives, and whether as a promise: one thing, or one for each argument that it may have. */
export function suppliesOf(answer: Answer): readonly Pick<Answer, 'supply' | 'promised'>[] {
  return isOpen(answer) ? answer.choices.flatMap((choice) => ('supply' in choice ? choice : [])) : [answer];
}
