import type { Declaration } from '../../model/declarations.js';
import { canHaveGate, isDecorated, shippedGates } from '../../model/gates.js';
import { instanceType, type Hierarchy, type Member } from '../../model/hierarchy.js';
import type { InheritedMethod } from '../../model/inheritance.js';
import type { Defined } from '../beans/definitions.js';
import { constructionOf, runs, trace } from '../order/tracing.js';
import type { AdvisedMethod } from '../plan.js';

/** Whether code that the compiler does not follow may see an object while it is being made. */
export function isSeenEarly({ source, origin }: Defined, chain: readonly Declaration[]): boolean {
  const isNew = origin.made?.some(({ id, isResult }) => isResult && id === chain[0]?.id);
  const isFactory = source.kind === 'method' || source.kind === 'product';
  if (isFactory && (!isNew || origin.escapes || origin.unknown.length > 0)) return true;
  return (
    chain.some(({ escapes, origin: from }) => escapes || from === 'foreign') ||
    constructionOf(chain).some((body) => trace(chain, body).some((each) => runs(each) && each.target?.method.escapes))
  );
}

/**
 * Decides how a call reaches a method's wrappers. An override in the proxy is the fastest way, and serves where nobody
 * can have seen the method's own function.
 */
export function gatingOf(
  hierarchy: Hierarchy,
  bean: Defined,
  chain: readonly Declaration[],
  { body, declared, onPrototype }: InheritedMethod,
  seenEarly: () => boolean,
): Pick<AdvisedMethod, 'gate' | 'captured' | 'exposed'> {
  if (!body) return {};
  const mayHaveGate = ({ owner, method }: Member) =>
    owner.origin === 'source'
      ? canHaveGate({ owner, method })
      : owner.origin === 'library' && shippedGates(owner, hierarchy.lineage(instanceType(owner))).includes(method.name);
  // A component is made as an instance of its proxy, so only its fields exist before their wrappers.
  const isReassigned = () =>
    chain.some(({ constructorUses }) =>
      constructorUses.some((use) => use.kind === 'member' && use.how === 'write' && use.name === body.method.name),
    );
  const exposed = onPrototype ? bean.source.kind !== 'class' && seenEarly() : seenEarly() || isReassigned();
  // The decorator of a subclass may wrap what that class inherits.
  const isBelowDecorator =
    onPrototype && chain.slice(0, chain.indexOf(body.owner)).some(({ decorators }) => decorators);
  const hasGate = (exposed || isBelowDecorator || isDecorated(body)) && mayHaveGate(body);

  const captured = declared.filter(
    (each) => each.owner !== body.owner && chain.includes(each.owner) && each.method.decorators && mayHaveGate(each),
  );
  return { ...(hasGate && { gate: body }), ...(captured.length > 0 && { captured }), ...(exposed && { exposed }) };
}
