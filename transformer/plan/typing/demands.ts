import type { Site } from '../../model/declarations.js';
import type { Hierarchy } from '../../model/hierarchy.js';
import type { Model } from '../../model/program.js';
import { argumentsIf, isPlain, present, substitute } from '../../model/type-refs.js';
import type { DeclarationId, TypeRef } from '../../model/types.js';
import type { Draft } from '../beans/draft.js';

/** The types that stand for a way to get a bean. */
export const HANDLES = ['prewire#Lazy', 'prewire#Provider', 'prewire#Factory'] as const;

/** What a site or a look-up asks for, without the `Lazy`, the `Provider` or the list around it. */
export interface Demand {
  readonly type?: TypeRef;
  readonly name?: string;
  /** Whether it takes every match. */
  readonly gathers: boolean;
}

/** All that some beans, and the program's look-ups, ask for. It is known before anything is matched. */
export function demandsOf(model: Model, hierarchy: Hierarchy, drafts: readonly Draft[]): Demand[] {
  const asked = (sites: readonly Site[], bindings: ReadonlyMap<string, TypeRef> = new Map()) =>
    sites
      .flatMap((site) => [site, ...(site.parts ?? [])])
      .flatMap(({ type, qualifier, setting, argument }) =>
        setting || argument ? [] : demandOf(substitute(type, bindings), qualifier),
      );
  return [
    ...drafts.flatMap(({ type, method, inactive, kind }) =>
      inactive || kind === 'handed'
        ? []
        : [
            ...asked(method?.factory?.sites ?? []),
            ...hierarchy
              .lineage(type)
              .flatMap(({ declaration: { constructorSites = [], fields }, bindings, inherited }) =>
                inherited ? asked([...(method ? [] : constructorSites), ...fields], bindings) : [],
              ),
          ],
    ),
    ...model.lookups.flatMap(({ kind, type, name }) =>
      kind !== 'get' ? [] : type ? demandOf(unpromised(type), name) : { name, gathers: false },
    ),
  ];
}

function demandOf(written: TypeRef, name: string | undefined): Demand {
  const type = heldBy(written);
  const element = elementOf(type);
  return { type: element ?? type, name, gathers: element !== undefined };
}

/** A site's type without its `Lazy`, `Provider` or `Factory`. */
export function heldBy(type: TypeRef): TypeRef {
  const held = argumentsIf(present(type), ...HANDLES)?.[0];
  return held ? heldBy(unpromised(held)) : present(type);
}

/** The method by which a site, or else the context, gives a bean. */
export function fetchOf(site: Site | undefined): 'get' | 'create' {
  return site && argumentsIf(site.type, 'prewire#Factory') ? 'create' : 'get';
}

/** The marker whose methods a site collects. */
export function markerOf(type: TypeRef): DeclarationId | undefined {
  const list = heldBy(type);
  return list.kind === 'array' ? argumentsIf(list.element, 'prewire#Marked')?.[0]?.marker?.id : undefined;
}

export function unpromised(type: TypeRef): TypeRef {
  return argumentsIf(type, 'lib#Promise')?.[0] ?? type;
}

/** The `T` of a type that gathers beans: a list, or a map by name. */
export function elementOf(type: TypeRef): TypeRef | undefined {
  const [keys, values] = argumentsIf(type, 'lib#ReadonlyMap', 'lib#Map') ?? [];
  return type.kind === 'array' ? type.element : keys && isPlain(keys, 'string') ? values : undefined;
}
