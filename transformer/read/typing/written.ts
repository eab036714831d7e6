import type ts from 'typescript';
import { mapParts, present, typeKey } from '../../model/type-refs.js';
import type { TypeRef, Written } from '../../model/types.js';
import type { Compiler, Node } from '../compiler.js';
import type { Session } from '../reader.js';
import { is, walk } from '../syntax.js';
import { register, typeRefOf } from '../types.js';

/** The type that a type node stands for, in the names that it is written with. */
export function writtenRef(session: Session, node: Node): TypeRef {
  return asWritten(session, typeRefOf(session, session.compiler.typeAt(node)), node);
}

/** Adds to a type what only the syntax at `node` says: the type checker forgets most aliases. */
export function asWritten(session: Session, type: TypeRef, node: Node | undefined): TypeRef {
  if (!node || !mayHaveAlias(type)) return type;
  const found = new Map<string, Written>();
  survey(session, node, found, new Set());
  const apply = (part: TypeRef): TypeRef => ({ ...mapParts(part, apply), ...found.get(keyOf(part)) });
  return found.size > 0 ? apply(type) : type;
}

/** Most sites are of a class or an interface, which costs no further question. */
function mayHaveAlias(type: TypeRef): boolean {
  return type.kind !== 'named' || type.args.length > 0;
}

/** Adding `undefined` to a union makes another, which has no alias. */
function keyOf(type: TypeRef): string {
  return typeKey({ ...type, alias: undefined });
}

function survey(session: Session, root: Node, found: Map<string, Written>, entered: Set<Node>): void {
  const { compiler, identity } = session;
  walk(root, (node) => {
    const name = referenceName(compiler, node);
    const declared = name && compiler.symbolAt(name);
    if (!declared || declared.isBuiltIn || identity.apiName(declared))
      return node === root || !isSpelledOut(compiler, node);
    const args = (node as ts.TypeReferenceNode).typeArguments ?? [];
    const alias = declared.nodes().find((each) => /^(TypeAlias|Enum)Declaration$/.test(compiler.kind(each)));
    const isGeneric = declared.nodes().some((each) => (each as ts.TypeAliasDeclaration).typeParameters?.length);
    if (!alias && (!isGeneric || args.length > 0)) return true;
    const type = present(typeRefOf(session, compiler.typeAt(node)));
    // What is written further out has been noted already, and wins.
    const note = (written: Written) => found.set(keyOf(type), { ...written, ...found.get(keyOf(type)) });
    const isDeclared = type.kind === 'named' && !type.id.startsWith('lib#');
    if (isDeclared && isGeneric && args.length === 0) note({ defaulted: true });
    if (!alias) return true;

    const schema = isDeclared || args.length !== 1 ? undefined : constantIn(session, args[0]!);
    if (schema) note({ schema: { id: schema } });
    if (isGeneric) return true;
    const body = is(compiler, alias, 'TypeAliasDeclaration') ? alias.type : undefined;
    // An alias of `Lazy<T>` or `Named<T, 'x'>` says how to inject. It is no name for the type.
    const inner = body && referenceName(compiler, body);
    if (mayHaveAlias(type) && !(inner && identity.apiName(compiler.symbolAt(inner))))
      note({ alias: { id: register(session, declared), args: [] } });
    if (body && !isSpelledOut(compiler, body) && entered.size < entered.add(alias).size)
      survey(session, body, found, entered);
    return true;
  });
}

/** The types inside such a node are no parts of a `TypeRef`. */
function isSpelledOut(compiler: Compiler, node: Node): boolean {
  return /^(TypeLiteral|(Mapped|Function|Constructor|Conditional)Type)$/.test(compiler.kind(node));
}

/** The name in a node that refers to a type. */
export function referenceName(compiler: Compiler, node: Node): Node | undefined {
  if (is(compiler, node, 'TypeReference')) return node.typeName;
  return compiler.kind(node) === 'ImportType' ? (node as ts.ImportTypeNode).qualifier : undefined;
}

function constantIn({ compiler, identity }: Session, node: Node): string | undefined {
  const declared = compiler.kind(node) === 'TypeQuery' && identity.resolve((node as ts.TypeQueryNode).exprName);
  const [declaration] = declared && !declared.isBuiltIn ? declared.nodes() : [];
  if (!declaration || !is(compiler, declaration, 'VariableDeclaration')) return undefined;
  // Two functions may well give one type, as where one calls the other.
  return compiler.callSignatures(compiler.typeAt(node)).length > 0 ? undefined : identity.idOfNode(declaration);
}
