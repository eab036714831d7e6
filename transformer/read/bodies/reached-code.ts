import type ts from 'typescript';
import type { Declaration, Made } from '../../model/declarations.js';
import type { Declared, Node } from '../compiler.js';
import type { Reader } from '../reader.js';
import { isConstant } from '../static.js';
import { hasModifier, is, isClass, isFunctionLiteral, spanOf, unwrap, walk } from '../syntax.js';
import { register } from '../typing/types.js';

/** How many functions deep the code that something runs is followed. */
const DEPTH = 4;

/** The function that a declaration always stands for: one that no subclass or assignment can replace. */
export function fixedFunction({ compiler }: Reader, node: Node): Node | undefined {
  if (isConstant(compiler, node)) {
    const value = node.initializer && unwrap(compiler, node.initializer);
    return value && isFunctionLiteral(compiler, value) ? value : undefined;
  }
  const { body, asteriskToken } = node as ts.FunctionLikeDeclaration;
  if (!body || asteriskToken) return undefined;
  if (!is(compiler, node, 'MethodDeclaration')) return node;
  const closed = hasModifier(compiler, node, 'StaticKeyword') || hasModifier(compiler, node, 'PrivateKeyword');
  return closed || compiler.kind(node.name) === 'PrivateIdentifier' ? node : undefined;
}

/** The declarations of a name that stand in the program's own source. */
export function sourceNodes(declared: Declared | undefined): readonly Node[] {
  return declared && !declared.isBuiltIn && !/\.d\.[cm]?ts$/.test(declared.file) ? declared.nodes() : [];
}

/** Visits some code, and the code that `visit` returns for its nodes, each once. `site` is the node of `root` that leads there. */
function follow(reader: Reader, root: Node, visit: (node: Node, site: Node) => readonly Node[] | undefined): void {
  const seen = new Set([root]);
  const pending: { code: Node; site?: Node; depth: number }[] = [{ code: root, depth: 0 }];
  for (const { code, site, depth } of pending) {
    if (code.getSourceFile() !== root.getSourceFile()) reader.volatile = true;
    walk(code, (node) => {
      if (is(reader.compiler, node, 'Decorator')) return false;
      for (const next of visit(node, site ?? node) ?? []) {
        if (depth < DEPTH && seen.size < seen.add(next).size)
          pending.push({ code: next, site: site ?? node, depth: depth + 1 });
      }
      return true;
    });
  }
}

/**
 * The objects that some code makes with `new`. With `results`, the code is a factory's: the functions that it calls
 * count too, and those nodes are the ones that it returns.
 */
export function readMade(reader: Reader, root: Node, results?: ReadonlySet<Node>): Made[] {
  const { compiler, identity } = reader;
  const made: Made[] = [];
  follow(reader, root, (node) => {
    if (is(compiler, node, 'NewExpression')) {
      const declared = identity.resolve(node.expression);
      if (!declared || declared.isBuiltIn) return undefined;
      const isResult = results?.has(node);
      made.push({ id: register(reader, declared), span: spanOf(node), ...(isResult && { isResult }) });
    } else if (results && is(compiler, node, 'CallExpression')) {
      return sourceNodes(identity.resolve(node.expression)).flatMap((each) => {
        // A decorated method may be a @Bean method, whose objects are its own bean's.
        const isDecorated = (each as ts.MethodDeclaration).modifiers?.some((one) => is(compiler, one, 'Decorator'));
        const isHelper = is(compiler, each, 'MethodDeclaration') && each.parent === root.parent && each.body;
        return isDecorated ? [] : (fixedFunction(reader, each) ?? (isHelper ? each : []));
      });
    }
    return undefined;
  });
  return made;
}

/** The classes that a computed base, such as `Stamped(Crud)`, is made from. Its type need not show them. */
export function readMixed(reader: Reader, base: Node): NonNullable<Declaration['mixed']> {
  const { compiler, identity } = reader;
  const mixed = new Map<string, NonNullable<Declaration['mixed']>[number]>();
  const span = spanOf(base);
  const add = (id: string) => void mixed.set(id, { id, span });
  follow(reader, base, (node) => {
    if (isClass(compiler, node)) return add(identity.idOfNode(node));
    if (!is(compiler, node, 'Identifier') || !mayGiveBase(reader, node, base)) return undefined;
    const declared = compiler.symbolAt(node);
    if (!declared || declared.isBuiltIn) return undefined;
    if (declared.nodes().some((each) => isClass(compiler, each))) return add(register(reader, declared));
    return sourceNodes(declared).flatMap((each) =>
      isConstant(compiler, each) ? (each.initializer ?? []) : (fixedFunction(reader, each) ?? []),
    );
  });
  return [...mixed.values()];
}

/** A name in a type, or in a member of a mixin's own class, says nothing of what that class extends. */
function mayGiveBase({ compiler }: Reader, name: Node, root: Node): boolean {
  const { parent } = name;
  if (is(compiler, parent, 'NewExpression') && parent.expression === name) return false;
  if (is(compiler, parent, 'PropertyAccessExpression') && parent.expression === name) return false;
  for (let node = name; node && node !== root; node = node.parent) {
    if (/^Type(Reference|Query)$/.test(compiler.kind(node))) return false;
    if (node.parent && isClass(compiler, node.parent)) return compiler.kind(node) === 'HeritageClause';
  }
  return true;
}
