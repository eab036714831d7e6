import type ts from 'typescript';
import type { Compiler, Declared, Node, Type } from '../compiler.js';
import { importOf } from '../module/specifiers.js';
import { isConstant } from '../static.js';
import { is, isClass, isStringLiteral, unwrap } from '../syntax.js';
import { alternativesOf } from '../typing/types.js';

/** One thing that the argument of `get` can be. */
export type Candidate =
  | { readonly name: string }
  /** Not `exact` where only its type shows it, so that it may be any class that is assignable to this one. */
  | { readonly declared: Declared; readonly exact: boolean };

/** What the build knows of an argument. */
export interface Argument {
  readonly candidates: readonly Candidate[];
  /** Whether it can be nothing else. */
  readonly complete: boolean;
  /** Whether leaving it out changes nothing. */
  readonly inert: boolean;
}

/**
 * The type of a class says little about a value: TypeScript gives `a ? Live : Sandbox` the type of the first where both
 * have one shape. So a class counts as known only where the syntax names it. A literal type is exact.
 */
export function readArgument(compiler: Compiler, written: Node): Argument {
  const node = unwrap(compiler, written);
  const declared = classNamedBy(compiler, node);
  if (declared) return { candidates: [{ declared, exact: true }], complete: true, inert: true };
  const branches = branchesOf(compiler, node);
  if (branches) {
    const parts = branches.map((branch) => readArgument(compiler, branch));
    const complete = parts.every((part) => part.complete);
    return { candidates: parts.flatMap((part) => part.candidates), complete, inert: false };
  }
  const type = compiler.typeAt(written);
  const bound = compiler.view(type).kind === 'parameter' ? (compiler.constraintOf(type) ?? type) : type;
  const members = alternativesOf(compiler, bound).map((member) => candidateOfType(compiler, member));
  return {
    candidates: members.filter((member) => member !== undefined),
    complete: members.every((member) => member && 'name' in member),
    inert: isStringLiteral(compiler, node) || is(compiler, node, 'Identifier'),
  };
}

function candidateOfType(compiler: Compiler, type: Type): Candidate | undefined {
  const view = compiler.view(type);
  if (view.kind === 'class') return { declared: view.declared, exact: false };
  return view.kind === 'literal' && typeof view.value === 'string' ? { name: view.value } : undefined;
}

function branchesOf(compiler: Compiler, node: Node): readonly Node[] | undefined {
  if (is(compiler, node, 'ConditionalExpression')) return [node.whenTrue, node.whenFalse];
  const constant = is(compiler, node, 'Identifier') ? compiler.symbolAt(node)?.nodes()[0] : undefined;
  const value =
    constant && isConstant(compiler, constant) && constant.initializer && unwrap(compiler, constant.initializer);
  if (!value || !is(compiler, value, 'ConditionalExpression')) return undefined;
  // Names may have been narrowed since, which their type shows.
  const branches = [value.whenTrue, value.whenFalse];
  return branches.every((branch) => classNamedBy(compiler, unwrap(compiler, branch))) ? branches : undefined;
}

/** The class that an expression always gives: by its name, a namespace or a `const`. */
export function classNamedBy(compiler: Compiler, node: Node, hops = 0): Declared | undefined {
  const declared = hops < 20 && isPath(compiler, node) ? compiler.symbolAt(node) : undefined;
  if (!declared) return undefined;
  if (declared.isBuiltIn || /\.d\.[cm]?ts$/.test(declared.file)) {
    const isFixed = declared.isBuiltIn || declared.nodes().some((each) => namesOneValue(compiler, each));
    return isFixed ? classOfType(compiler, compiler.typeAt(node)) : undefined;
  }
  if (declared.nodes().some((each) => isClass(compiler, each))) return declared;
  const constant = declared.nodes().find((each) => isConstant(compiler, each)) as ts.VariableDeclaration | undefined;
  const value = constant?.initializer && unwrap(compiler, constant.initializer);
  if (!value) return undefined;
  return isClass(compiler, value)
    ? classOfType(compiler, compiler.typeAt(node))
    : classNamedBy(compiler, value, hops + 1);
}

/** A package or the platform may declare a class as an interface and a variable, whose `prototype` then tells it. */
function classOfType(compiler: Compiler, type: Type): Declared | undefined {
  const view = compiler.view(type);
  if (view.kind === 'class') return view.declared;
  const prototype = compiler.propertyType(type, 'prototype');
  const instance = prototype && compiler.view(prototype);
  return instance?.kind === 'instance' ? instance.declared : undefined;
}

/** In a declaration file, a constant of another class's type, `declare const Default: typeof Base`, may hold a subclass. */
function namesOneValue(compiler: Compiler, node: Node): boolean {
  if (!is(compiler, node, 'VariableDeclaration')) return isClass(compiler, node);
  return !node.type || compiler.kind(node.type) !== 'TypeQuery';
}

/** Whether an expression is a name, or a member of a module, a namespace or a class that is named so. */
function isPath(compiler: Compiler, node: Node): boolean {
  if (!is(compiler, node, 'PropertyAccessExpression')) return is(compiler, node, 'Identifier');
  if (!isPath(compiler, node.expression)) return false;
  const holder = compiler.symbolAt(node.expression);
  if (holder && /\.d\.[cm]?ts$/.test(holder.file) && importOf(compiler, node)) return true;
  const isScope = (each: Node) => /^(SourceFile|ModuleDeclaration|ClassDeclaration)$/.test(compiler.kind(each));
  return holder?.nodes().some(isScope) ?? false;
}
