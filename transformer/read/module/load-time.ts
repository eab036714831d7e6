import type ts from 'typescript';
import type { Compiler, Node } from '../compiler.js';
import { hasModifier, is, isFunction, modifiersOf, parametersOf, walk } from '../syntax.js';
import { importOf } from './specifiers.js';

/** A file's compiler, and which of its nodes Prewire removes. */
export interface Erasing {
  readonly compiler: Compiler;
  isErased(node: Node): boolean;
}

/** Syntax that by itself neither runs code nor reads anything that can change. */
const INERT = new RegExp(
  `^(${[
    'SourceFile|ModuleDeclaration|ModuleBlock|EmptyStatement|ExportAssignment|\\w+Keyword|\\w+Token',
    'Variable(Statement|DeclarationList|Declaration)|Enum(Declaration|Member)',
    'Class(Declaration|Expression|Element)|SemicolonClassElement|HeritageClause|ExpressionWithTypeArguments',
    '(Private)?Identifier|(Shorthand)?PropertyAssignment|PropertyDeclaration|ComputedPropertyName',
    '\\w+Literal(Expression)?|(As|Satisfies|Parenthesized|NonNull|TypeAssertion)Expression',
  ].join('|')})$`,
);
const NO_CODE =
  /^(Import\w*Declaration|ExportDeclaration|InterfaceDeclaration|TypeAliasDeclaration|TypeParameter|IndexSignature)$/;
/** Operators, and built-in constructions, whose result depends on their operands alone. */
const OPERATOR = /^(?:[-+*/%~|&^]|\*\*|<<|>>)$/;
const BUILT_IN = /^(?:Symbol(?:\.\w+)?|(?:Weak)?(?:Map|Set))$/;

/** What a piece of code does when it is reached, leaving out the functions that it only declares. */
export function effectsOf(erasing: Erasing, root: Node): { inert: boolean; awaits: boolean } {
  const { compiler, isErased } = erasing;
  const effects = { inert: true, awaits: false };
  walk(root, (node) => {
    const kind = compiler.kind(node);
    if (NO_CODE.test(kind) || isType(compiler, node) || hasModifier(compiler, node, 'DeclareKeyword')) return false;
    if (kind === 'Decorator' && isErased(node)) return false;
    if (runsLater(compiler, node)) {
      const { name } = node as ts.NamedDeclaration;
      const isComputed = name && is(compiler, name, 'ComputedPropertyName');
      if (hasForeignDecorator(erasing, node) || (isComputed && !effectsOf(erasing, name).inert)) effects.inert = false;
      return false;
    }
    effects.awaits ||= isAwait(compiler, node);
    effects.inert &&= isInert(compiler, node);
    return true;
  });
  return effects;
}

function isInert(compiler: Compiler, node: Node): boolean {
  const kind = compiler.kind(node);
  switch (kind) {
    case 'Identifier':
      // Another file may assign to what it exports.
      return !/^(VariableDeclaration|\w*Property(Assignment|Declaration))$/.test(compiler.kind(node.parent))
        ? true
        : !isReference(compiler, node) || !importOf(compiler, node);
    case 'BinaryExpression':
      return OPERATOR.test((node as ts.BinaryExpression).operatorToken.getText());
    case 'PrefixUnaryExpression':
      return !/^(\+\+|--)/.test(node.getText());
    case 'PropertyAccessExpression':
      return BUILT_IN.test(node.getText());
    case 'CallExpression':
    case 'NewExpression': {
      const { expression } = node as ts.CallExpression;
      return BUILT_IN.test(expression.getText()) || importOf(compiler, expression)?.specifier === 'prewire';
    }
    default:
      return INERT.test(kind);
  }
}

function isAwait(compiler: Compiler, node: Node): boolean {
  const kind = compiler.kind(node);
  if (kind === 'VariableDeclarationList') return node.getText().startsWith('await');
  return kind === 'AwaitExpression' || (kind === 'ForOfStatement' && !!(node as ts.ForOfStatement).awaitModifier);
}

/** Whether a node is the outermost part of a type. */
export function isType(compiler: Compiler, node: Node): boolean {
  const parent = node.parent as (Node & { type?: Node; typeArguments?: readonly Node[] }) | undefined;
  if (parent?.type === node || parent?.typeArguments?.includes(node)) return true;
  return compiler.kind(node) === 'HeritageClause' && node.getText().startsWith('implements');
}

/** Whether an identifier refers to a variable, where it might also declare one or name a property. */
export function isReference(compiler: Compiler, node: Node): boolean {
  const parent = node.parent as Node & { name?: Node; propertyName?: Node };
  const kind = compiler.kind(parent);
  if (kind === 'ExportSpecifier') return (parent.propertyName ?? parent.name) === node;
  return kind === 'ShorthandPropertyAssignment' || (parent.name !== node && parent.propertyName !== node);
}

/** A function, or the field of an instance. */
export function runsLater(compiler: Compiler, node: Node): boolean {
  return (
    isFunction(compiler, node) ||
    (is(compiler, node, 'PropertyDeclaration') && !hasModifier(compiler, node, 'StaticKeyword'))
  );
}

/** Whether a declaration, or one of its parameters, has a decorator that stays. */
export function hasForeignDecorator({ compiler, isErased }: Erasing, node: Node): boolean {
  return [node, ...parametersOf(node)]
    .flatMap(modifiersOf)
    .some((modifier) => is(compiler, modifier, 'Decorator') && !isErased(modifier));
}

const RUNS_FIRST =
  /^(Block|TryStatement|(Expression|Return|Variable)Statement|VariableDeclaration(List)?|(Await|Void|Parenthesized|As|Satisfies)Expression)$/;

/** Whether a call is sure to be the first thing that happens after the imports, which end at `from`. */
export function isPrompt(erasing: Erasing, call: Node, from: number, seen = new Set<Node>()): boolean {
  const { compiler } = erasing;
  for (let node = call, { parent } = node; parent; node = parent, { parent } = node) {
    const { statements, expression, tryBlock } = parent as {
      statements?: readonly Node[];
      expression?: Node;
      tryBlock?: Node;
    };
    if (statements?.some((each) => each.pos >= from && each.end <= node.pos && !effectsOf(erasing, each).inert))
      return false;
    if (compiler.kind(parent) === 'SourceFile') return true;
    if (isFunction(compiler, parent)) {
      if (seen.has(parent)) return false;
      const start = onlyCallOf(compiler, parent);
      return start !== undefined && isPrompt(erasing, start, from, seen.add(parent));
    }
    // As in `createContext(App).then(...)`.
    const isReceiver = expression === node && /^(Call|PropertyAccess)Expression$/.test(compiler.kind(parent));
    if (!(isReceiver || RUNS_FIRST.test(compiler.kind(parent))) || (tryBlock && tryBlock !== node)) return false;
  }
  return false;
}

/** The one call that runs a function: on the spot, or by a name that has no other use and is not exported. */
function onlyCallOf(compiler: Compiler, fn: ts.FunctionLikeDeclaration): Node | undefined {
  const callOf = (callee: Node): Node | undefined => {
    const { parent } = callee;
    if (compiler.kind(parent) === 'ParenthesizedExpression') return callOf(parent);
    return is(compiler, parent, 'CallExpression') && parent.expression === callee ? parent : undefined;
  };
  const variable = is(compiler, fn.parent, 'VariableDeclaration') ? fn.parent : undefined;
  if (!variable && !is(compiler, fn, 'FunctionDeclaration')) return callOf(fn);
  const name = (variable ?? fn).name as ts.Identifier | undefined;
  if (!name || hasModifier(compiler, variable?.parent.parent ?? fn, 'ExportKeyword')) return undefined;
  const uses: Node[] = [];
  walk(fn.getSourceFile(), (node) => {
    if (is(compiler, node, 'Identifier') && node.text === name.text && isReference(compiler, node)) uses.push(node);
  });
  return uses.length === 1 ? callOf(uses[0]!) : undefined;
}
