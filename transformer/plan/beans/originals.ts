import type { Hierarchy } from '../../model/hierarchy.js';
import type { Model } from '../../model/program.js';
import { named, nameOfId, printType, substitute } from '../../model/type-refs.js';
import type { TypeRef } from '../../model/types.js';
import { isUniversal, provides, type Index } from '../matching/index.js';
import { demandsOf, type Demand } from '../typing/demands.js';
import { createLooseIndex } from '../typing/loose.js';
import type { Draft } from './draft.js';

/** The beans that one target of `@Replaces` stands for, and that target as text. */
export interface Originals {
  readonly wanted: string;
  readonly found: readonly Draft[];
}

/** Returns a function that finds what a double stands in for. */
export function originalsFinder(
  model: Model,
  hierarchy: Hierarchy,
  active: readonly Draft[],
  index: Index<Draft>,
): (double: Draft) => Originals[] {
  const beans = active.filter(({ kind }) => kind !== 'given');
  const loosely = createLooseIndex(hierarchy, beans, (draft) => draft);
  let demands: readonly Demand[] | undefined;
  const askersOf = (given: TypeRef) =>
    (demands ??= demandsOf(model, hierarchy, active)).filter(
      ({ type }) => type && !isUniversal(type) && provides(hierarchy, given, type),
    );

  return (double) => {
    const buildsOnIt = ({ kind, marks, type }: Draft) =>
      kind === 'class' && double.kind === 'class' && marks.replaces && provides(hierarchy, type, double.type);
    const others = (found: readonly Draft[]) =>
      found.filter((each) => each !== double && each !== double.parent && !buildsOnIt(each));
    const isNeeded = (draft: Draft) =>
      askersOf(draft.type).some(({ type, gathers }) => !gathers && !provides(hierarchy, double.type, type!));
    const { targets } = double.marks.replaces!;
    if (targets.length > 0) {
      return targets.map((target) =>
        'id' in target
          ? { wanted: nameOfId(target.id), found: others(index(named(target.id))) }
          : { wanted: `'${target.name}'`, found: others(active.filter((each) => each.name === target.name)) },
      );
    }
    const own = double.type.kind === 'intersection' && double.satisfies ? [double.type.members[0]!] : [double.type];
    const roles = double.satisfies ?? rolesOf(model, hierarchy, double.type, false);
    const choices = [own, rolesOf(model, hierarchy, double.type, true), roles];
    const names = [double.name, ...(double.marks.qualifiers ?? [])];
    const hasName = (each: Draft) => [each.name, ...(each.marks.qualifiers ?? [])].some((name) => names.includes(name));
    const described = (double.kind === 'class' || double.satisfies) && roles.length ? roles : own;
    const wanted = described.map((type) => printType(type)).join(' or ');
    for (const find of [index, loosely]) {
      for (const types of choices) {
        const matches = new Map<Draft, TypeRef[]>();
        for (const type of types)
          for (const each of others(find(type))) matches.set(each, [...(matches.get(each) ?? []), type]);
        if (matches.size === 0) continue;
        const sameName = [...matches.keys()].filter(hasName);
        return [{ wanted, found: sameName.length ? sameName : withoutBystanders(matches, askersOf, isNeeded) }];
      }
    }
    return [{ wanted, found: [] }];
  };
}

/**
 * Leaves out the beans that only share a second interface with a double, as all health checks do, or a pool that is
 * also closeable. Where a site asks for the one bean of an interface, nobody is a bystander: the site would have two.
 */
function withoutBystanders(
  matches: ReadonlyMap<Draft, readonly TypeRef[]>,
  askersOf: (role: TypeRef) => readonly Demand[],
  isNeeded: (draft: Draft) => boolean,
): Draft[] {
  const all = [...matches.values()];
  if (new Set(all.flat()).size === 1) return [...matches.keys()];
  const isSingle = (role: TypeRef) => askersOf(role).some(({ gathers, name }) => !gathers && name === undefined);
  const isGathered = (role: TypeRef) => askersOf(role).some(({ gathers }) => gathers);
  const isBystander = (draft: Draft, roles: readonly TypeRef[]) =>
    !roles.some(isSingle) &&
    all.some(
      (other) =>
        (other.length > roles.length && roles.every((role) => other.includes(role))) ||
        (other.some(isSingle) && isNeeded(draft)) ||
        (roles.every(isGathered) && other.some((role) => isSingle(role) || !isGathered(role))),
    );
  const found = [...matches].flatMap(([draft, roles]) => (isBystander(draft, roles) ? [] : draft));
  return found.length > 0 ? found : [...matches.keys()];
}

/** Interfaces that say how a bean takes part in a context, not what it is for. */
const INCIDENTAL = /^lib#|^prewire#(?!CacheManager$|KeyGenerator$)/;

/** What a class stands in for: the concrete class that it extends; or its interfaces, else its base. */
export function rolesOf(model: Model, hierarchy: Hierarchy, type: TypeRef, concrete: boolean): TypeRef[] {
  const [own] = hierarchy.lineage(type);
  if (!own) return [];
  const telling = (types: readonly TypeRef[]) =>
    types
      .filter((each) => each.kind === 'named' && !INCIDENTAL.test(each.id))
      .map((each) => substitute(each, own.bindings));
  const [bases, interfaces] = [telling(own.declaration.bases), telling(own.declaration.interfaces)];
  if (!concrete) return interfaces.length ? interfaces : bases;
  return bases.filter((base) => base.kind === 'named' && model.declarations.get(base.id)?.role);
}
