import type ts from 'typescript';
import type { Compiler, Kind, Node, Type } from '../../read/compiler.js';

type FunctionNode = ts.FunctionLikeDeclaration & { readonly body: Node };

const functionKinds: ReadonlySet<Kind> = new Set([
  'FunctionDeclaration',
  'MethodDeclaration',
  'Constructor',
  'GetAccessor',
  'SetAccessor',
  'FunctionExpression',
  'ArrowFunction',
]);

/** What, inside a body, other files can come to know by a name or depend on. */
const escapingKinds: ReadonlySet<Kind> = new Set([
  'ClassDeclaration',
  'ClassExpression',
  'InterfaceDeclaration',
  'TypeAliasDeclaration',
  'EnumDeclaration',
  'ImportKeyword',
  'ImportType',
]);

/**
 * Whether an edit to a TypeScript source file is invisible to the types of all other files: it lies within the bodies
 * of functions, and none of them now has another signature. When in doubt, the answer is no.
 */
export function isBodyEdit(file: string, before: Compiler, after: Compiler): boolean {
  const old = outline(before, before.sourceFile(file)!);
  const next = outline(after, after.sourceFile(file)!);
  if (old.around.length !== next.around.length || old.around.some((text, at) => text !== next.around[at])) return false;
  return old.functions.every((was, at) => {
    const is = next.functions[at]!;
    if (textOf(was.body) === textOf(is.body)) return true;
    const signature = signatureOf(before, was);
    return signature !== undefined && signature === signatureOf(after, is);
  });
}

/** A file's outermost functions, and the text around their bodies. */
function outline(compiler: Compiler, source: ts.SourceFile): { functions: FunctionNode[]; around: string[] } {
  const functions: FunctionNode[] = [];
  const around: string[] = [];
  let position = 0;
  for (const node of descendants(source, (inner) => !hasBody(compiler, inner))) {
    if (!hasBody(compiler, node)) continue;
    functions.push(node);
    around.push(source.text.slice(position, node.body.pos));
    position = node.body.end;
  }
  return { functions, around: [...around, source.text.slice(position)] };
}

/** In source order, and without recursion: a long chain of operators is a deep tree. */
function* descendants(root: Node, enter: (node: Node) => boolean): Generator<Node> {
  const stack = [root];
  for (let node = stack.pop(); node; node = stack.pop()) {
    yield node;
    if (!enter(node)) continue;
    const children: Node[] = [];
    node.forEachChild((child) => void children.push(child));
    for (const child of children.toReversed()) stack.push(child);
  }
}

function hasBody(compiler: Compiler, node: Node): node is FunctionNode {
  return functionKinds.has(compiler.kind(node)) && (node as ts.FunctionLikeDeclaration).body !== undefined;
}

function textOf(node: Node): string {
  return node.getSourceFile().text.slice(node.pos, node.end);
}

/** All that a function's body adds to what its head says, or `undefined` where that cannot be put in words. */
function signatureOf(compiler: Compiler, node: FunctionNode): string | undefined {
  for (const inner of descendants(node.body, () => true)) if (escapingKinds.has(compiler.kind(inner))) return undefined;
  const kind = compiler.kind(node);
  if (kind === 'Constructor') return infersFields(compiler, node.parent as ts.ClassLikeDeclaration) ? undefined : '';
  if (node.type || kind === 'SetAccessor') return '';
  // The result of a function that is, or lies in, an argument can steer the inference of anything around it.
  if (!isNamedFunction(compiler, node)) return undefined;
  const returns = describe(compiler, compiler.returnTypeOf(node), 0);
  // It may be an inferred type predicate.
  return returns === 'boolean' && node.parameters.length > 0 ? undefined : returns;
}

/** A field with neither a type nor a value takes its type from what the constructor assigns. */
function infersFields(compiler: Compiler, { members }: ts.ClassLikeDeclaration): boolean {
  return members.some((member) => {
    const { type, initializer } = member as ts.PropertyDeclaration;
    return compiler.kind(member) === 'PropertyDeclaration' && !type && !initializer;
  });
}

function isNamedFunction(compiler: Compiler, node: FunctionNode): boolean {
  const holders: readonly Kind[] = ['SourceFile', 'ClassDeclaration', 'PropertyDeclaration', 'VariableDeclaration'];
  return holders.includes(compiler.kind(node.parent));
}

const maxDepth = 4;

/** Unlike its printed form, this tells a type from another of the same name. */
function describe(compiler: Compiler, type: Type, depth: number): string | undefined {
  if (depth > maxDepth) return undefined;
  const around = (head: string, parts: readonly Type[]) => {
    const texts = parts.map((part) => describe(compiler, part, depth + 1));
    return texts.includes(undefined) ? undefined : `${head}<${texts.join()}>`;
  };
  const view = compiler.view(type);
  switch (view.kind) {
    case 'intrinsic':
      // Template literal types and unique symbols are viewed as their wider types.
      return compiler.print(type) === view.name ? view.name : undefined;
    case 'literal': {
      // A member of an enum is viewed as its value.
      const text = JSON.stringify(view.value);
      return compiler.print(type) === text ? text : undefined;
    }
    case 'parameter':
      return view.name;
    case 'instance':
      return around(`${view.declared.file}#${compiler.print(type)}@${view.declared.name}`, view.args);
    case 'array':
      return around(compiler.print(type), [view.element]);
    case 'union':
    case 'intersection':
    case 'tuple':
      return around(compiler.print(type), view.members);
    default:
      // An object literal's properties are declared inside the body, where other files' errors can point.
      return undefined;
  }
}
