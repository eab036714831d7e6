import type ts from 'typescript';
import { mapParts, present, typeKey } from '../../model/type-refs.js';
import type { DeclarationId, TypeRef, Written } from '../../model/types.js';
import type { Compiler, Node } from '../compiler.js';
import type { SharedReading } from '../reader.js';
import { is, walk } from '../syntax.js';
import { definedAs } from './defined.js';
import { register, typeRefOf } from './types.js';

/** The type that a type node stands for, in the names that it is written with. */
export function writtenRef(shared: SharedReading, node: Node): TypeRef {
  return asWritten(shared, typeRefOf(shared, shared.compiler.typeAt(node)), node);
}

/** Adds to a type what only the syntax at `node` says: the type checker forgets most aliases. */
export function asWritten(shared: SharedReading, type: TypeRef, node: Node | undefined): TypeRef {
  if (!node || !mayHaveAlias(type)) return type;
  const found = new Map<string, Written>();
  survey(shared, node, found, new Set());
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

/** Notes, in `found`, what the nodes below `root` say of their types. It goes on into the aliases that they name. */
function survey(shared: SharedReading, root: Node, found: Map<string, Written>, entered: Set<Node>): void {
  const { compiler, identity } = shared;
  walk(root, (node) => {
    const name = referenceName(compiler, node);
    const declared = name && compiler.symbolAt(name);
    const nodes = declared && !declared.isBuiltIn && !identity.apiName(declared) ? declared.nodes() : [];
    const alias = nodes.find((each) => /^(TypeAlias|Enum)Declaration$/.test(compiler.kind(each)));
    const isGeneric = nodes.some((each) => (each as ts.TypeAliasDeclaration).typeParameters?.length);
    const isDefaulted = isGeneric && !(node as ts.TypeReferenceNode).typeArguments;
    const isQuery = /^(IndexedAccessType|TypeQuery)$/.test(compiler.kind(node));
    if (!alias && !isDefaulted && !isQuery && declared?.name !== 'ReturnType') return !isSpelledOut(compiler, node);

    const type = present(typeRefOf(shared, compiler.typeAt(node)));
    const earlier = found.get(keyOf(type));
    // What is written further out has been noted already, and wins.
    const note = (written: Written) => void found.set(keyOf(type), { ...written, ...earlier });
    if (isQuery && type.kind === 'named' && type.id === 'prewire#Marker') {
      const { exprName } = node as ts.TypeQueryNode;
      const marker = exprName && identity.resolve(exprName);
      const id = marker && definedAs(shared, marker) && identity.idOf(marker);
      // Two markers of one type, in one written type, cannot be told apart.
      const isClear = id && (!earlier?.spelling || earlier.marker?.id === id);
      const spelling = earlier?.spelling && !isClear ? `${earlier.spelling} | ${node.getText()}` : node.getText();
      found.set(keyOf(type), { spelling, ...(isClear && { marker: { id } }) });
      return false;
    }
    if (!alias || isGeneric) {
      note(isDefaulted && isDeclared(type) ? { defaulted: true } : derivation(shared, node, type));
      return !isQuery;
    }
    const body = is(compiler, alias, 'TypeAliasDeclaration') ? alias.type : undefined;
    // An alias of `Lazy<T>` or `Named<T, 'x'>` says how to inject. It is no name for the type.
    const inner = body && referenceName(compiler, body);
    if (mayHaveAlias(type) && !(inner && identity.apiName(compiler.symbolAt(inner)))) {
      const id = register(shared, declared!);
      if (earlier?.alias && node === root) found.set(keyOf(type), { ...earlier, renames: { id } });
      else note({ alias: { id, args: [] } });
    }
    if (body && entered.size < entered.add(alias).size) survey(shared, body, found, entered);
    return false;
  });
}

function isDeclared(type: TypeRef): boolean {
  return type.kind === 'named' && !type.id.startsWith('lib#');
}

/** What is known of a type that is worked out from something else: `z.infer<typeof Db>`, `typeof users.$inferSelect`. */
function derivation(shared: SharedReading, node: Node, type: TypeRef): Written {
  const { compiler } = shared;
  const spelling = node.getText().replace(/\s+/g, ' ');
  const args = (node as ts.TypeReferenceNode).typeArguments;
  const isObject = type.kind === 'plain' && /^[{(]/.test(type.text);
  const hasOrigins = type.kind === 'plain' && type.origins !== undefined;
  // A part of a constant may be another constant, so it counts only where the type's members do not say where they are from.
  const source = args ? args.length === 1 && !isDeclared(type) && args[0] : isObject && !hasOrigins && ownerIn(node);
  const isQuery = source && compiler.kind(source) === 'TypeQuery';
  const id = isQuery && constantAt(shared, (source as ts.TypeQueryNode).exprName, !args);
  return id ? { schema: { id }, spelling } : hasOrigins ? { spelling } : {};
}

/** The `typeof x` in `(typeof x)['part']`. */
function ownerIn(node: Node): Node {
  const inner = (node as ts.IndexedAccessTypeNode).objectType ?? (node as ts.ParenthesizedTypeNode).type;
  return inner ? ownerIn(inner) : node;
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

/** The id of the constant that a name stands for or, with `orPart`, is a part of. */
function constantAt(shared: SharedReading, name: Node, orPart: boolean): DeclarationId | undefined {
  const { compiler, identity } = shared;
  const declared = identity.resolve(name);
  const [declaration] = declared && !declared.isBuiltIn ? declared.nodes() : [];
  if (declaration && is(compiler, declaration, 'VariableDeclaration')) {
    // Two functions may well give one type, as where one calls the other.
    const isFunction = compiler.callSignatures(compiler.typeAt(declaration)).length > 0;
    return isFunction ? undefined : identity.idOfNode(declaration);
  }
  const { left } = name as ts.QualifiedName;
  return orPart && left ? constantAt(shared, left, true) : undefined;
}
