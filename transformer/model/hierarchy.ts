import type { Declaration, Method } from './declarations.js';
import { named, substitute, typeKey } from './type-refs.js';
import type { DeclarationId, TypeRef } from './types.js';

/** A method together with the class or interface that declares it. */
export interface Member {
  readonly owner: Declaration;
  readonly method: Method;
}

/** A class or an interface, as one of its subtypes sees it. */
export interface Ancestor {
  readonly declaration: Declaration;
  /** The subtype's arguments for its type parameters. */
  readonly bindings: ReadonlyMap<string, TypeRef>;
  /** Whether the subtype gets its code, by `extends`, or only promises its shape. */
  readonly inherited: boolean;
}

/** Answers questions about inheritance. */
export interface Hierarchy {
  /** A type, and all that it extends or implements, with type arguments filled in. */
  supertypes(type: TypeRef): readonly TypeRef[];
  /** The known declarations among the supertypes: the class and its bases, nearest first, then the interfaces. */
  lineage(type: TypeRef): readonly Ancestor[];
}

export function createHierarchy(declarations: ReadonlyMap<DeclarationId, Declaration>): Hierarchy {
  const known = new Map<string, { types: TypeRef[]; ancestors: Ancestor[] }>();

  function ascend(start: TypeRef): { types: TypeRef[]; ancestors: Ancestor[] } {
    const startKey = typeKey(start);
    let found = known.get(startKey);
    if (found) return found;
    known.set(startKey, (found = { types: [], ancestors: [] }));
    const seen = new Set<string>();
    const [extended, implemented]: [TypeRef[], TypeRef[]] = [[start], []];
    // The bound ends a circular hierarchy whose type arguments grow.
    while (extended.length + implemented.length > 0 && seen.size < 20_000) {
      const inherited = extended.length > 0;
      const type = (inherited ? extended.pop() : implemented.shift())!;
      const key = typeKey(type);
      if (seen.has(key) || key.length > 20_000) continue;
      seen.add(key);
      found.types.push(type);
      const next = inherited ? extended : implemented;
      if (type.kind === 'intersection') next.push(...type.members.toReversed());
      const declaration = type.kind === 'named' ? declarations.get(type.id) : undefined;
      if (!declaration || type.kind !== 'named') continue;
      const bindings = new Map(type.args.map((argument, index) => [declaration.typeParameters[index] ?? '', argument]));
      found.ancestors.push({ declaration, bindings, inherited: inherited && declaration.kind !== 'interface' });
      next.push(...declaration.bases.map((base) => substitute(base, bindings)).reverse());
      implemented.push(...declaration.interfaces.map((each) => substitute(each, bindings)));
    }
    return found;
  }

  return { supertypes: (type) => ascend(type).types, lineage: (type) => ascend(type).ancestors };
}

/** The type of a class's instances. Its own type parameters stay open. */
export function instanceType(declaration: Declaration): TypeRef {
  return named(declaration.id, ...declaration.typeParameters.map((name): TypeRef => ({ kind: 'parameter', name })));
}

/** The classes whose code a lineage runs, nearest first. */
export function chainOf(lineage: readonly Ancestor[]): Declaration[] {
  return lineage.filter((ancestor) => ancestor.inherited).map((ancestor) => ancestor.declaration);
}

/** The property under which compiled code finds a member. A `#private` one is given a name of its own. */
export function memberKey(owner: Declaration, name: string): string {
  return name.startsWith('#') ? `prewire:${owner.key}.${name}` : name;
}

/** The method that a call of `name` runs, in a chain of classes. A `#private` name belongs to the `caller`. */
export function findMethod(
  chain: readonly Declaration[],
  name: string,
  isStatic = false,
  caller?: Declaration,
): Member | undefined {
  for (const owner of name.startsWith('#') && caller ? [caller] : chain) {
    const method = owner.methods.find((each) => each.name === name && each.isStatic === isStatic && !each.isAbstract);
    if (method) return { owner, method };
  }
  return undefined;
}
