import type { Note } from '../diagnostics/diagnostic.js';
import type { Span } from '../model/types.js';
import { constructionOf, trace, type Traced } from '../plan/order/tracing.js';
import type { Bean, Variant } from '../plan/plan.js';

/** What an object does before its constructor returns, also through its own methods. */
export function duringConstruction(variant: Variant): Traced[] {
  const atOnce = ({ deferred, use }: Traced) => !deferred && !use.resumed;
  return constructionOf(variant.chain).flatMap((body) => trace(variant.chain, body, atOnce).filter(atOnce));
}

/** Where to report such a use: at the constructor's own call, with the rest of the way as notes. */
export function placeOf({ use, path }: Traced): { span: Span; notes: Note[] } {
  const [first, ...rest] = [...path, use];
  return {
    span: first!.span,
    notes: rest.map((each) => ({ text: `which uses ${each.kind === 'member' ? each.name : 'it'}`, span: each.span })),
  };
}

/** What a `@Bean` method does with its result before it returns it, also through that object's methods. */
export function insideFactory({ source }: Bean, variant: Variant): Traced[] {
  const uses = source.kind === 'method' && variant.expected && source.method.returned?.uses;
  const atOnce = ({ deferred }: Traced) => !deferred;
  return uses ? trace(variant.chain, { owner: variant.declaration, uses }, atOnce).filter(atOnce) : [];
}
