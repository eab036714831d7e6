import type ts from 'typescript';
import type { Declaration, Method } from '../../model/declarations.js';
import { createHierarchy, instanceType, type Hierarchy } from '../../model/hierarchy.js';
import type { LooseTag } from '../../model/ledger.js';
import type { SourceModel } from '../../model/source.js';
import { mentions, named, nameOfId } from '../../model/type-refs.js';
import type { DeclarationId, Span, TypeRef } from '../../model/types.js';
import { declaresType } from '../classes/declarations.js';
import type { Node, Type } from '../compiler.js';
import type { SharedReading } from '../reader.js';
import { spanOf } from '../syntax.js';
import { awaited, presentTypes, register, typeRefOf } from '../typing/types.js';

type Known = ReadonlyMap<DeclarationId, Declaration>;

/** Some of the members of one class or interface, which a mapped type such as `Omit<Store, 'close'>` has taken over. */
interface Picked {
  readonly owner: DeclarationId;
  readonly members: ReadonlySet<string>;
  /** The mapped type. */
  readonly type: TypeRef;
  readonly span: Span;
}

/** Whether any doc tag stands in a program. Most have none, and are spared the questions about mapped types. */
export function hasTags(known: Known): boolean {
  const advises = ({ caching, advice }: Declaration | Method) => caching.length + advice.length > 0;
  return [...known.values()].some(
    (each) =>
      (each.kind === 'interface' && advises(each)) ||
      each.methods.some((method) => method.isAbstract && advises(method)),
  );
}

/**
 * Carries doc tags through mapped types. Where a class or an interface names one among its bases, it also gets an
 * interface of its own that has just the members taken over, with their tags.
 */
export function withPicks(
  shared: SharedReading,
  source: SourceModel,
  nodesOf: (id: DeclarationId) => readonly Node[],
  known: Known,
): SourceModel {
  const declarations = source.declarations.flatMap((declaration): Declaration[] => {
    if (declaration.interfaces.every((type) => type.kind === 'named' && known.has(type.id))) return [declaration];
    const clauses = nodesOf(declaration.id).flatMap(
      (node) => (node as ts.InterfaceDeclaration).heritageClauses?.flatMap(({ types }) => types) ?? [],
    );
    const parts = clauses
      .flatMap((clause) => picksOf(shared, shared.compiler.typeAt(clause), spanOf(clause)))
      .flatMap((pick, index) => partOf(declaration, pick, index, known) ?? []);
    if (parts.length === 0) return [declaration];
    const types = parts.map(({ id }) => named(id));
    // What a class implements by name also says what it replaces, and a part is no such thing.
    const added =
      declaration.kind === 'interface'
        ? types
        : [{ kind: 'intersection', members: [...declaration.interfaces, ...types] } as const];
    return [{ ...declaration, interfaces: [...declaration.interfaces, ...added] }, ...parts];
  });
  return { ...source, declarations };
}

/** The tags that do not reach a factory's objects, because its result is declared through a mapped type. */
export function tagsLostInResults(
  shared: SharedReading,
  source: SourceModel,
  nodesOf: (id: DeclarationId) => readonly Node[],
  known: Known,
  hierarchy: Hierarchy,
): LooseTag[] {
  const { compiler } = shared;
  const tagsOf = (declaration: Declaration) =>
    [declaration, ...declaration.methods].flatMap(({ caching, advice }) => [
      ...caching.map(({ kind, span }) => ({ name: kind as string, span })),
      ...advice.map(({ id, span }) => ({ name: nameOfId(id), span })),
    ]);
  return source.declarations.flatMap((holder) =>
    holder.methods.flatMap(({ factory, returned, span }) => {
      if (!factory || !returned || (factory.type.kind === 'named' && known.has(factory.type.id))) return [];
      const members = nodesOf(holder.id).flatMap((node) => (node as ts.ClassLikeDeclaration).members ?? []);
      const method = members.find(({ name }) => name?.end === span.end)!;
      const results = awaited(compiler, compiler.returnTypeOf(method)).types;
      const tags = results
        .flatMap((type) => presentTypes(compiler, type))
        .flatMap((type) => picksOf(shared, type, span))
        .flatMap((pick) => partOf(holder, pick, 0, known) ?? [])
        .flatMap(tagsOf);
      const has = (type: TypeRef, tag: Span) =>
        hierarchy
          .lineage(type)
          .flatMap(({ declaration }) => tagsOf(declaration))
          .some((each) => each.span.file === tag.file && each.span.start === tag.start);
      const made = [...returned.classes, ...returned.unknown];
      const lost = tags.filter((tag) => returned.literal || !made.every((type) => has(type, tag.span)));
      return lost.map(({ name }): LooseTag => ({ name, span, obstacle: 'mapped', beside: [] }));
    }),
  );
}

function picksOf(shared: SharedReading, type: Type, span: Span): Picked[] {
  const { compiler, identity } = shared;
  const view = compiler.view(type);
  if (view.kind === 'intersection') return view.members.flatMap((member) => picksOf(shared, member, span));
  if (view.kind !== 'anonymous') return [];
  const owners = new Map<DeclarationId, Set<string>>();
  for (const property of compiler.properties(type)) {
    const declared = property.declared();
    const holder = declared && !declared.isBuiltIn ? declared.nodes()[0]!.parent : undefined;
    const node = holder && (declaresType(compiler, holder) ? holder : holder.parent);
    if (!node || !declaresType(compiler, node)) continue;
    const id = identity.idOfNode(node);
    owners.set(id, (owners.get(id) ?? new Set<string>()).add(property.name));
  }
  // An alias of a type literal is a declaration in its own right.
  if (view.alias) owners.delete(register(shared, view.alias.declared));
  // The compilers list a mapped type's properties in different orders.
  return [...owners]
    .toSorted(([a], [b]) => (a < b ? -1 : 1))
    .map(([owner, members]) => ({ owner, members, type: typeRefOf(shared, type), span }));
}

/** Nothing where no annotation depends on it. */
function partOf(
  holder: Declaration,
  { owner: id, members, type, span }: Picked,
  index: number,
  known: Known,
): Declaration | undefined {
  const owner = known.get(id);
  if (!owner) return undefined;
  const hierarchy = createHierarchy(known);
  const lineageOf = (of: TypeRef) => hierarchy.lineage(of).map(({ declaration }) => declaration);
  const sources = new Set<Declaration>();
  mentions(type, (part) => lineageOf(part).some((each) => !sources.add(each)));
  // A tag on an interface as a whole also covers the methods that it inherits.
  const covering = [...sources.add(owner)].filter(
    (each) => each.kind === 'interface' && lineageOf(instanceType(each)).includes(owner),
  );
  const part: Declaration = {
    id: `${holder.id}.${owner.name}~${index}`,
    name: owner.name,
    key: `${holder.key}.${index}`,
    span,
    kind: 'interface',
    origin: holder.origin,
    typeParameters: [],
    bases: [],
    interfaces: [],
    marks: {},
    imports: [],
    scans: [],
    constructorUses: [],
    fields: [],
    methods: owner.methods.filter(({ name, isAbstract }) => isAbstract && members.has(name)),
    caching: covering.flatMap(({ caching }) => caching),
    advice: covering.flatMap(({ advice }) => advice),
  };
  const annotated = [part, ...part.methods, ...(holder.kind === 'interface' ? [holder] : [])];
  return annotated.some(({ caching, advice }) => caching.length + advice.length > 0) ? part : undefined;
}
