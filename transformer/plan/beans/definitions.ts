import { remaining } from '../../model/conditions.js';
import type { Marks } from '../../model/declarations.js';
import { chainOf, type Hierarchy } from '../../model/hierarchy.js';
import { argumentsIf, named, present } from '../../model/type-refs.js';
import type { Span, TypeRef } from '../../model/types.js';
import { isUniversal, providedBy, provides } from '../matching/index.js';
import type { BeanIndex, Definition, Processor, Source } from '../plan.js';
import { timingFor } from '../typing/thenables.js';
import type { Draft } from './draft.js';
import { originOf, realTypes, timingOfMember, type Origin } from './origins.js';
import type { Selection } from './select.js';

export const CACHE_MANAGER: TypeRef = named('prewire#CacheManager');

/** A definition, with what the rest of planning needs to know about where it came from. */
export interface Defined extends Definition {
  readonly draft?: Draft;
  readonly origin: Origin;
}

/** Numbers the kept drafts, and adds the beans that Prewire itself brings. */
export function define(
  hierarchy: Hierarchy,
  kept: ReadonlyMap<Draft, Marks>,
  caching: Span | undefined,
  { conditions, choices }: Pick<Selection, 'conditions' | 'choices'>,
): Defined[] {
  const indexes = new Map([...kept.keys()].map((draft, index) => [draft, index]));
  const definitions = [...kept].map(([draft, own], index): Defined => {
    const origin = originOf(hierarchy, draft);
    const marks = withClassMarks(hierarchy, own, realTypes(origin, draft.type));
    const { name, span, type } = draft;
    const scope = draft.kind === 'given' ? 'prototype' : (marks.scope ?? 'singleton');
    const processor = draft.kind === 'given' ? undefined : processorOf(hierarchy, type, origin, marks);
    const when = remaining(conditions.get(draft) ?? true, choices);
    return {
      index,
      name,
      span,
      type,
      marks,
      scope,
      source: sourceOf(draft, indexes),
      draft,
      origin,
      ...(processor && { processor }),
      ...(when !== true && { when }),
    };
  });

  const builtIn = (name: string, span: Span, type: TypeRef, source: Source, processor?: Processor) => {
    const origin: Origin = { classes: [], unknown: [], literal: true, members: [], timing: 'sync' };
    definitions.push({
      index: definitions.length,
      name,
      span,
      type,
      source,
      marks: { infrastructure: true },
      scope: 'singleton',
      origin,
      processor,
    });
  };
  if (caching && !definitions.some(({ type }) => provides(hierarchy, type, CACHE_MANAGER))) {
    builtIn('cacheManager', caching, CACHE_MANAGER, { kind: 'default-caches' });
  }
  const proxies = caching ?? definitions.find(({ marks }) => marks.pointcuts)?.marks.pointcuts![0]?.span;
  if (proxies)
    builtIn(
      'proxyProcessor',
      proxies,
      { kind: 'plain', text: 'never' },
      { kind: 'proxy-processor' },
      { phase: 'ordered', order: 0 },
    );
  return definitions;
}

function sourceOf(
  { kind, declaration, method, parent, handed, byNest }: Draft,
  indexes: ReadonlyMap<Draft, BeanIndex>,
): Source {
  if (kind === 'class' || kind === 'given') return { kind, declaration, ...(byNest && { byNest }) };
  if (kind === 'handed') return { kind, handed: handed! };
  const from = indexes.get(parent!)!;
  return kind === 'product'
    ? { kind, factory: from }
    : { kind, configuration: from, owner: declaration, method: method! };
}

/** The marks that belong to a class's code follow it: into subclasses, and out of `@Bean` methods. */
function withClassMarks(hierarchy: Hierarchy, own: Marks, types: readonly TypeRef[]): Marks {
  let marks = own;
  for (const declaration of types.flatMap((type) => chainOf(hierarchy.lineage(type)))) {
    const { order, priority, requires, infrastructure, pointcuts } = declaration.marks;
    if (!marks.order && !marks.priority && (order || priority)) marks = { ...marks, order, priority };
    if (infrastructure) marks = { ...marks, infrastructure };
    if (pointcuts && !marks.pointcuts) marks = { ...marks, pointcuts };
    if (requires) marks = { ...marks, requires: [...new Set([...(marks.requires ?? []), ...requires])] };
  }
  return marks;
}

function processorOf(hierarchy: Hierarchy, declared: TypeRef, origin: Origin, marks: Marks): Processor | undefined {
  const targets = [declared, ...origin.classes]
    .flatMap((type) => providedBy(hierarchy, type))
    .flatMap((type) => argumentsIf(type, 'prewire#BeanPostProcessor') ?? []);
  if (targets.length === 0) return undefined;
  const target = targets.map(present).find((each) => !isUniversal(each) && each.kind !== 'parameter');
  const hook = (name: string) => {
    const timing = timingOfMember(hierarchy, origin, declared, name);
    return timing && timingFor(hierarchy, target, timing);
  };
  return {
    phase: marks.priority ? 'priority' : marks.order ? 'ordered' : 'regular',
    order: marks.priority?.value || (marks.order?.value ?? 0),
    ...(target && { target }),
    before: hook('postProcessBeforeInitialization'),
    after: hook('postProcessAfterInitialization'),
    uncertain: origin.literal || origin.classes.length + origin.unknown.length !== 1 || origin.unknown.length > 0,
  };
}

const PHASES = ['priority', 'ordered', 'regular'];

/** The processors in declared order. Ties go to the proxy processor, then to the bean that was declared first. */
export function inDeclaredOrder(definitions: readonly Definition[]): BeanIndex[] {
  const isProxy = (definition: Definition) => Number(definition.source.kind === 'proxy-processor');
  return definitions
    .filter((definition) => definition.processor)
    .sort(
      (a, b) =>
        PHASES.indexOf(a.processor!.phase) - PHASES.indexOf(b.processor!.phase) ||
        a.processor!.order - b.processor!.order ||
        isProxy(b) - isProxy(a),
    )
    .map((definition) => definition.index);
}

/** Sorts by `@Order`, lowest first and unmarked last. `@PriorityOrdered` comes before both. */
export function byOrder<Item extends Definition>(definitions: readonly Item[]): Item[] {
  const group = ({ marks }: Item) => (marks.priority ? 0 : marks.order ? 1 : 2);
  const rank = ({ marks }: Item) => marks.priority?.value ?? marks.order?.value ?? 0;
  return definitions.toSorted((a, b) => group(a) - group(b) || rank(a) - rank(b));
}
