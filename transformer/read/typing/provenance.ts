import type ts from 'typescript';
import type { DeclarationId, Provenance } from '../../model/types.js';
import type { Compiler, Declared, Node, Type } from '../compiler.js';
import type { SharedReading } from '../reader.js';
import { fileOf, is, isClass, isFunction } from '../syntax.js';

/** Says where a type without a name comes from, so that two which print alike need not be taken for one. */
export function provenanceOf(shared: SharedReading, type: Type): Provenance {
  const { compiler, identity } = shared;
  const view = compiler.view(type);
  if (view.kind === 'class') return { origins: [{ id: identity.idOf(view.declared) }] };
  const node = nodeOf(compiler.declarationOf(type));
  if (view.kind === 'literal') {
    // The type of an enum's only member is the enum's.
    const owner = node && (compiler.kind(node) === 'EnumMember' ? node.parent : node);
    return owner ? { origins: [{ id: identity.idOfNode(owner) }] } : {};
  }
  if (view.kind !== 'anonymous') return {};
  const homes = [...new Set(makersOf(compiler, type, node))].map((each) => each && homeOf(shared, each));
  const uses = [...usedBy(compiler, type, 3, new Set())].map((each) => identity.idOf(each));
  const isRecord = compiler.print(type).startsWith('{') && !compiler.indexType(type);
  const keys =
    isRecord &&
    compiler
      .properties(type)
      .map(({ name }) => name)
      .sort();
  const isKnown = homes.every((home) => home !== undefined);
  return {
    ...(isKnown && { origins: listed(homes) }),
    ...(isKnown && node && !/^TypeLiteral$|Type$/.test(compiler.kind(node)) && { inferred: true }),
    ...(keys && { keys }),
    ...(uses.length > 0 && { uses: listed(uses) }),
  };
}

function listed(ids: readonly DeclarationId[]): { id: DeclarationId }[] {
  return [...new Set(ids)].sort().map((id) => ({ id }));
}

function nodeOf(declared: Declared | undefined): Node | undefined {
  return declared && !declared.isBuiltIn ? declared.nodes()[0] : undefined;
}

/** One mapped type in a schema library makes the types of all schemas, but each property remembers the one that it is from. */
function makersOf(compiler: Compiler, type: Type, node: Node | undefined): (Node | undefined)[] {
  if (node && compiler.kind(node) !== 'MappedType') return [node];
  const makers = compiler.properties(type).map((property) => nodeOf(property.declared())?.parent);
  return makers.length > 0 ? makers : [undefined];
}

const NAMED = /^((Variable|TypeAlias|Interface|Class|Enum|Function|Module)Declaration|Property(Assignment|Signature))$/;

/** The names that lead to a node, as an id. What a parameter or a class's member spells out has none: it is just a shape. */
function homeOf({ compiler }: SharedReading, start: Node): DeclarationId | undefined {
  const file = fileOf(start.getSourceFile());
  let names: string[] = [];
  for (let node = start; compiler.kind(node) !== 'SourceFile'; node = node.parent) {
    if (is(compiler, node, 'Parameter') || (node !== start && isClass(compiler, node))) return undefined;
    if (node !== start && isFunction(compiler, node)) {
      // A declaration file spells out what a function was found to return, wherever that came from.
      if (!node.body) return undefined;
      names = [];
    }
    const name = NAMED.test(compiler.kind(node)) && ((node as ts.NamedDeclaration).name as ts.Identifier)?.text;
    if (name) names.unshift(name.replaceAll('#', ''));
  }
  return names.length > 0 ? `${file}#${names.join('.')}` : undefined;
}

/** The declarations that a type's text names, down to some depth. */
function usedBy(compiler: Compiler, type: Type, depth: number, found: Set<Declared>): Set<Declared> {
  const view = compiler.view(type);
  const name = view.kind === 'instance' ? view : view.kind === 'anonymous' ? view.alias : undefined;
  if (name && !name.declared.isBuiltIn) found.add(name.declared);
  if (depth === 0) return found;
  const parts = name?.args ?? ('members' in view ? view.members : view.kind === 'array' ? [view.element] : undefined);
  for (const part of parts ?? (view.kind === 'anonymous' ? membersOf(compiler, type) : []))
    usedBy(compiler, part, depth - 1, found);
  return found;
}

function membersOf(compiler: Compiler, type: Type): Type[] {
  // The text of `typeof import('x')` or `typeof SomeNamespace` shows no members.
  if (compiler.print(type).startsWith('typeof ')) return [];
  return [
    ...compiler.properties(type).map((property) => property.type()),
    ...compiler.callSignatures(type).flatMap(({ parameters, returns }) => [...parameters, returns]),
  ];
}
