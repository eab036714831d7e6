import type { ClassMention } from '../../model/declarations.js';
import { named, present } from '../../model/type-refs.js';
import type { DeclarationId } from '../../model/types.js';
import type { Defined } from '../beans/definitions.js';
import type { Complain, Pool } from '../matching/pool.js';
import { beansOf, resolve } from '../matching/resolve.js';
import type { NestExport } from '../plan.js';
import { madeByNest, mentionsAround, needsOf } from './hosted.js';

/** Whether a bean is one of Nest's providers, taken by `inject`. */
export function isInjected({ source }: Pick<Defined, 'source'>): boolean {
  return source.kind === 'handed' && source.handed.option === 'inject';
}

/** The classes by which Nest can get beans: each bean's own, and any other that the application asks for and lacks. */
export function nestExportsOf(pool: Pool, complain: Complain): NestExport[] {
  const { model, hierarchy, call, definitions } = pool;
  const mentions = mentionsAround(model, call);
  const made = madeByNest(model, hierarchy, mentions);
  const isNests = new Set([
    ...[...made.keys()].filter((id) => !pool.collected.reached.has(id)),
    // A test's stand-in leaves the bean to the application.
    ...mentions.flatMap(({ use, id, span }) => (use === 'provided' && !model.ledger?.tests.has(span.file) ? id : [])),
  ]);
  const exports = new Map<DeclarationId, NestExport>();

  const offer = (token: ClassMention, asker?: string) => {
    const type = named(token.id);
    const found = pool.byType(type);
    // A package's class may be the token of a provider that no source shows, so a mere subclass does not claim it.
    const isMeant = (each: Defined) => {
      const own = present(each.type);
      return (
        (model.declarations.get(token.id)?.origin ?? 'foreign') !== 'foreign' ||
        (own.kind === 'named' && own.id === token.id)
      );
    };
    if (exports.has(token.id) || isNests.has(token.id) || found.some(isInjected) || !found.some(isMeant)) return;
    const request = { type, optional: true, span: token.span, asker: asker ?? '', absence: 'fails-the-call' } as const;
    const supply = resolve(pool, request, asker ? complain : () => {});
    if (beansOf(supply).length > 0) exports.set(token.id, { token, supply });
  };
  for (const declaration of made.values()) {
    for (const { token } of needsOf(model, hierarchy, declaration)) if (token) offer(token, declaration.name);
  }
  for (const mention of mentions) if (mention.use === 'asked') offer(mention);
  for (const { source, span, index, processor } of definitions) {
    if (source.kind !== 'class' || processor || exports.has(source.declaration.id)) continue;
    exports.set(source.declaration.id, {
      token: { id: source.declaration.id, span },
      supply: { kind: 'bean', bean: index },
    });
  }
  return [...exports.values()];
}
