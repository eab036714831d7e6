import type { Link } from '../check/chains.js';
import type { Early } from '../check/order/early-bean.js';
import { printType } from '../model/type-refs.js';
import type { Bean, Plan, Processor } from '../plan/plan.js';
import type { Planner } from '../plan/planner.js';
import { fetchOf } from '../plan/typing/demands.js';
import { placeKey, type BeanHost, type Change, type OrderMark, type SourceAccess } from './changes.js';
import { lazyChange, relativesOf } from './lazy.js';

/** A change that may keep a bean from being created early. */
export interface Candidate {
  /** Equal for equal changes. */
  readonly key: string;
  /** Says what to do. */
  readonly text: string;
  readonly change: Change;
}

/** What a strategy sees: an early bean, and the model that its plan was made from. */
export interface Situation {
  readonly early: Early;
  readonly planner: Planner;
  readonly access: SourceAccess;
}

/** One kind of remedy. It gives its candidates best first, and works each out only when it is asked for. */
export type Strategy = (situation: Situation) => Iterable<Candidate>;

export function* makeStatic({ early: { plan, chain }, planner, access }: Situation): Iterable<Candidate> {
  for (const { from, edge } of chain()) {
    const { source } = plan.beans[from]!;
    if (edge.reason !== 'configuration' || source.kind !== 'method') continue;
    const { owner, method } = source;
    const isOverridden = !owner.methods.includes(method);
    if (owner.origin !== 'source' || isOverridden || method.name.startsWith('#') || access.needsInstance(method))
      continue;
    yield {
      key: `static ${placeKey(method.span)}`,
      text: `make the @Bean method ${method.name} static`,
      change: { kind: 'static', owner, method, relatives: relativesOf(planner, owner) },
    };
  }
}

export function* injectLazy({ early: { plan, chain }, planner, access }: Situation): Iterable<Candidate> {
  const links = chain().filter(({ edge }) => edge.site && edge.when === 'before');
  // The last link cuts every way from the processor to the bean that goes through the same dependency.
  for (const { from, edge } of new Set([...links.slice(0, 3), ...links.slice(-1)])) {
    const holder = plan.beans[from]!;
    const change = lazyChange(planner, access, holder, edge.site!);
    const text = `inject Lazy<${printType(edge.site!.type)}> in ${holder.name}`;
    if (change) yield { key: `lazy ${placeKey(edge.span)}`, text, change };
  }
}

export function* callLater({ early: { plan, chain } }: Situation): Iterable<Candidate> {
  for (const { from, edge } of ownLinks(plan, chain(), 'get')) {
    const call = plan.beans[edge.to]!.source.kind === 'given' ? 'autowire' : fetchOf(edge.site);
    yield {
      key: `defer ${placeKey(edge.span)}`,
      text: `call ${call}() later, outside of the constructor, factory and init methods of ${plan.beans[from]!.name}`,
      change: { kind: 'defer', span: edge.span },
    };
  }
}

export function* dropDependsOn({ early: { plan, chain } }: Situation): Iterable<Candidate> {
  for (const { from, edge } of ownLinks(plan, chain(), 'depends-on')) {
    const holder = plan.beans[from]!;
    yield {
      key: `detach ${placeKey(edge.span)}`,
      text: `take ${plan.beans[edge.to]!.name} out of the @DependsOn of ${holder.name}`,
      change: { kind: 'detach', span: edge.span, ...hostOf(plan, holder)! },
    };
  }
}

/** Starts the processor that needs the bean after those that the bean misses; or else one of those before it. */
export function* reorder({ early: { plan, starting, missed } }: Situation): Iterable<Candidate> {
  const first = plan.beans[starting]!;
  const last = plan.beans[plan.processors.findLast((index) => missed.some(({ processor }) => processor === index))!]!;
  if (first === last) return;
  const move = (bean: Bean, when: string, mark: OrderMark | undefined): Candidate[] => {
    const host = hostOf(plan, bean);
    const own = bean.marks.priority ? 'PriorityOrdered' : 'Order';
    const how = mark ? `with @${mark.name}(${mark.value})` : `without its @${own}`;
    if (!host) return [];
    const key = `order ${placeKey((host.method ?? host.owner).span)} ${how}`;
    return [{ key, text: `start ${bean.name} ${when}, ${how}`, change: { kind: 'order', mark, ...host } }];
  };
  const later = beside(last.processor!, 1);
  if (later || first.processor!.phase !== 'regular') yield* move(first, 'later', later);
  // Order 1 is the first that is after the proxy processor.
  yield* move(last, `before ${first.name}`, beside(first.processor!, -1) ?? { name: 'Order', value: 1 });
}

/** The mark that starts a processor next to another. The regular phase has none. */
function beside({ phase, order }: Processor, offset: number): OrderMark | undefined {
  return phase === 'regular'
    ? undefined
    : { name: phase === 'priority' ? 'PriorityOrdered' : 'Order', value: order + offset };
}

function ownLinks(plan: Plan, chain: readonly Link[], reason: Link['edge']['reason']): Link[] {
  return chain.filter(({ from, edge }) => edge.reason === reason && hostOf(plan, plan.beans[from]!));
}

/** Where a bean's annotations stand, if that is in the user's own source. */
function hostOf(plan: Plan, { source }: Bean): BeanHost | undefined {
  if (source.kind === 'product') return hostOf(plan, plan.beans[source.factory]!);
  const host =
    source.kind === 'method'
      ? { owner: source.owner, method: source.method }
      : 'declaration' in source && { owner: source.declaration };
  return host && host.owner.origin === 'source' ? host : undefined;
}
