import { report } from '../../diagnostics/report.js';
import { groupBy } from '../../model/groups.js';
import { argumentsIf, present, printType, REPORTED, typeKey } from '../../model/type-refs.js';
import type { TypeRef } from '../../model/types.js';
import { byOrder, type Defined } from '../beans/definitions.js';
import { canCoexist, decide, whenFilled } from '../conditions/decide.js';
import type { Answer, BeanIndex, Supply } from '../plan.js';
import { elementOf, HANDLES, markerOf } from '../typing/demands.js';
import { namesIn } from '../typing/kinship.js';
import { isPrimitive, isUniversal, providedBy, provides } from './index.js';
import { ambiguous, missing } from './near-misses.js';
import type { Complain, Inquiry, Pool } from './pool.js';

const FAILED: Supply = { kind: 'failed' };

/** Decides what a site gets. */
export function resolve(pool: Pool, request: Inquiry, complain: Complain): Supply {
  const { type } = request;
  if (!type) return choose(pool, request, candidatesFor(pool, request), complain);
  if (typeKey(type) === typeKey(REPORTED)) return FAILED;
  if (argumentsIf(type, 'prewire#Context')) return { kind: 'context' };
  if (argumentsIf(type, 'prewire#InjectionPoint') && request.holder !== undefined && !request.isHeld)
    return { kind: 'point' };

  const held = argumentsIf(type, ...HANDLES)?.[0];
  if (held) {
    const promised = argumentsIf(held, 'lib#Promise')?.[0];
    const inner = promised ?? held;
    const mayLack = present(inner) !== inner;
    const supply = resolve(
      pool,
      { ...request, type: present(inner), optional: request.optional || mayLack, afterwards: true, isHeld: true },
      complain,
    );
    if (supply.kind === 'failed' || (supply.kind === 'absent' && !mayLack)) return supply;
    const when = mayLack || whenFilled(supply);
    return {
      kind: 'handle',
      once: argumentsIf(type, 'prewire#Lazy') !== undefined,
      ...(argumentsIf(type, 'prewire#Factory') && { creates: true }),
      ...(when !== true && { when }),
      promised: promised !== undefined,
      supply,
    };
  }

  const element = elementOf(type);
  if (argumentsIf(element ?? type, 'prewire#Marked')) return collect(pool, request, type, complain);
  const isUsable = (each: Defined) => each.index !== request.holder || (request.afterwards && !element);
  const isDeclared = [request, ...(element ? [{ ...request, type: element, optional: false }] : [])].some((each) =>
    candidatesFor(pool, each).some(isUsable),
  );
  return supplyFrom(isDeclared ? pool : { ...pool, byType: pool.loosely }, request, type, complain);
}

/** Unlike a list of beans, this leaves out nobody: a marker on the holder's own method must not be passed over. */
function collect({ definitions, marked }: Pool, { span, name }: Inquiry, type: TypeRef, complain: Complain): Supply {
  const marker = markerOf(type);
  if (!marker || name !== undefined) {
    const reason = marker ? 'it is asked for by a name' : `${printType(type)} is no list of the methods of one marker`;
    const expected = 'one constant that defineMarker made, in a list: Marked<typeof TheMarker>[]';
    complain(() => report('not-static', span, { subject: 'Marked', expected, reason }));
    return FAILED;
  }
  const beans = definitions.filter(
    ({ index, source }) => source.kind !== 'given' && marked[index]!.some(({ annotation }) => annotation.id === marker),
  );
  return { kind: 'marked', marker, beans: byOrder(beans).map(({ index }) => index) };
}

function supplyFrom(pool: Pool, request: Inquiry, type: TypeRef, complain: Complain): Supply {
  const whole = candidatesFor(pool, request);
  const element = elementOf(type);
  if (!element) return choose(pool, request, whole, complain);

  // A bean that is itself a list is meant where it is named, or where there is nothing to gather.
  const others = (found: readonly Defined[]) => found.filter(({ index }) => index !== request.holder);
  const gathers = !isPrimitive(element) && !isUniversal(element);
  const members =
    gathers || request.name !== undefined
      ? others(candidatesFor(pool, { ...request, type: element, optional: false }))
      : [];
  const isWhole = others(whole).length > 0 && (request.name !== undefined || members.length === 0);
  const mayBeEmpty = gathers && request.name === undefined && !request.optional && !argumentsIf(type, 'lib#Map');
  if (isWhole || (members.length === 0 && !mayBeEmpty)) return choose(pool, request, others(whole), complain);
  if (type.kind === 'array') return { kind: 'list', beans: byOrder(members).map(({ index }) => index) };

  const [twice] = [...groupBy(members, ({ name }) => [name]).values()].flatMap((group) =>
    group.filter((bean, position) => group.slice(0, position).some((other) => canCoexist(bean, other))),
  );
  if (!twice) return { kind: 'map', beans: byOrder(members).map(({ index }) => index) };
  complain(() =>
    ambiguous(
      { ...request, type: element, name: twice.name },
      members.filter(({ name }) => name === twice.name),
    ),
  );
  return FAILED;
}

function candidatesFor(pool: Pool, { type, name, optional }: Inquiry): readonly Defined[] {
  const called = name === undefined ? undefined : (pool.byName.get(name) ?? []);
  // With no name, a site that would take anything has said nothing about what it wants.
  if (!type || isUniversal(type)) return called ?? [];
  const typed = pool.byType(type);
  const found = called ? called.filter((each) => typed.includes(each)) : typed;
  return optional ? found : found.filter((each) => present(each.type) === each.type);
}

function choose(pool: Pool, request: Inquiry, found: readonly Defined[], complain: Complain): Supply {
  return decide(pool, request, found, (existing, tell) => chooseAmong(pool, request, existing, tell), complain);
}

function chooseAmong(pool: Pool, request: Inquiry, found: readonly Defined[], complain: Complain): Supply {
  const others = found.filter(({ index }) => index !== request.holder);
  if (others.length === 0) {
    if (found[0] && (request.afterwards || !request.optional)) return { kind: 'bean', bean: found[0].index };
    if (request.optional) return { kind: 'absent' };
    if (!pool.collected.incomplete) complain(() => missing(pool, request));
    return FAILED;
  }
  const primaries = others.length > 1 ? others.filter(({ marks }) => marks.primary) : others;
  const sameName = request.name !== undefined && others.filter(({ name }) => name === request.name).length > 1;
  if (primaries.length === 1 && !sameName) return { kind: 'bean', bean: primaries[0]!.index };
  const meant = !sameName && request.type && namesake(pool, request.type, others);
  if (meant) return { kind: 'bean', bean: meant.index };
  complain(() => ambiguous(request, primaries.length > 1 ? primaries : others));
  return FAILED;
}

/** Of several beans that have one type to the type checker, the one whose type is written with most of the site's names. */
function namesake({ hierarchy }: Pool, wanted: TypeRef, beans: readonly Defined[]): Defined | undefined {
  const names = new Set(namesIn(wanted));
  if (names.size === 0) return undefined;
  const shares = beans.map(({ type }) => {
    const own = new Set(providedBy(hierarchy, type).flatMap(namesIn));
    return [...names].filter((name) => own.has(name)).length;
  });
  const most = shares.reduce((a, b) => Math.max(a, b));
  return shares.indexOf(most) === shares.lastIndexOf(most) ? beans[shares.indexOf(most)] : undefined;
}

/** The beans that a supply hands over, at once or through a handle. */
export function beansOf(supply: Supply): readonly BeanIndex[] {
  if (supply.kind === 'handle') return beansOf(supply.supply);
  if (supply.kind === 'object') return supply.parts.flatMap((part) => beansOf(part.supply));
  if (supply.kind === 'either') return [...new Set([...beansOf(supply.yes), ...beansOf(supply.no)])];
  return supply.kind === 'bean' ? [supply.bean] : 'beans' in supply ? supply.beans : [];
}

/** Of handles within handles, as in `Lazy<Factory<T>>`, the one that gives the bean. */
export function innerHandle(supply: Supply): Extract<Supply, { kind: 'handle' }> | undefined {
  return supply.kind === 'handle' ? (innerHandle(supply.supply) ?? supply) : undefined;
}

/** Whether whoever gets the beans of a look-up can wait for them. */
export function canAwait({ supply, promised }: Pick<Answer, 'supply' | 'promised'>): boolean {
  return innerHandle(supply)?.promised ?? promised;
}

/** The beans that have replaced those of a type. */
export function doublesOf({ hierarchy, selection, definitions }: Pool, type: TypeRef): Defined[] {
  const doubles = [...selection.replaced].filter(([original]) => provides(hierarchy, original.type, type));
  return doubles.flatMap(([, double]) => definitions.filter(({ draft }) => draft === double));
}
