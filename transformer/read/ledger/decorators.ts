import type ts from 'typescript';
import { report } from '../../diagnostics/report.js';
import { ANNOTATIONS } from '../../model/annotations.js';
import { calleeOf, misplace } from '../annotations/decorators.js';
import type { Compiler, Declared, Node } from '../compiler.js';
import type { Reader } from '../reader.js';
import { isConstant } from '../static.js';
import { is, isFunctionLiteral, nameOf, spanOf, unwrap, wrapped } from '../syntax.js';
import { decoratorKindOf, definedAs } from '../typing/defined.js';
import { presentTypes } from '../typing/types.js';

const DECLARATION_FILE = /\.d\.[cm]?ts$/;

/** Reports the decorators of Prewire's that were not erased, and so would throw when their class is defined. */
export function reportUnread(reader: Reader, decorators: readonly ts.Decorator[]): void {
  const erased = new Set(reader.erasures.map(({ end }) => end));
  for (const decorator of decorators.filter(({ end }) => !erased.has(end))) {
    const callee = calleeOf(reader.compiler, decorator);
    const subject = { name: callee.getText(), span: spanOf(decorator) };
    if (annotationName(reader, callee))
      misplace(
        reader,
        subject,
        'cannot stand here',
        'put it on a class, on one of its methods or fields, or on a parameter of its constructor',
      );
    else if (hasAnnotationType(reader, decorator, callee)) {
      const help = 'import it by name, or keep it in a `const` of its own';
      misplace(reader, subject, 'is reached through a value that the compiler cannot follow', help);
    }
  }
}

function hasAnnotationType({ compiler, identity }: Reader, decorator: ts.Decorator, callee: Node): boolean {
  const declared = identity.resolve(callee);
  if (!is(compiler, unwrap(compiler, decorator.expression), 'CallExpression')) return false;
  if (declared && DECLARATION_FILE.test(declared.file)) return false;
  const node = declared?.nodes()[0] as ts.VariableDeclaration | undefined;
  const value = node?.initializer && unwrap(compiler, node.initializer);
  if (value ? isFunctionLiteral(compiler, value) : node && is(compiler, node, 'FunctionDeclaration')) return false;
  const types = presentTypes(compiler, compiler.typeAt(callee));
  return types.length > 0 && types.every((type) => identity.apiName(compiler.declarationOf(type)));
}

/** Reports each use of a decorator or an advice as a value. The references of one group are written alike. */
export function reportValues(reader: Reader, groups: Iterable<readonly Node[]>): void {
  const { compiler } = reader;
  for (const group of groups) {
    if (!annotationName(reader, group[0]!)) continue;
    for (const node of group) {
      const name = annotationName(reader, node);
      const outer = wrapped(compiler, node);
      const { parent } = outer;
      if (!name || isFollowed(compiler, parent)) continue;
      if (is(compiler, parent, 'CallExpression') && parent.expression === outer) {
        const help = 'write it with @ on each class or member; to share options, keep them in a constant';
        const problem = 'is called as a function, where the compiler cannot apply it';
        misplace(reader, { name, span: spanOf(parent) }, problem, help);
      } else reader.diagnostics.push(report('annotation-as-value', spanOf(node), { name }));
    }
  }
}

/** The compiler reads through a constant, and an advisor names its advice as `on`. */
function isFollowed(compiler: Compiler, parent: Node): boolean {
  if (is(compiler, parent, 'PropertyAssignment')) return nameOf(compiler, parent.name) === 'on';
  return isConstant(compiler, parent);
}

/** The name of the decorator, the advice or the marker that an expression refers to. */
function annotationName(reader: Reader, node: Node): string | undefined {
  const declared = reader.identity.resolve(node);
  if (!declared || declared.isBuiltIn) return undefined;
  const api = reader.identity.apiName(declared);
  if (api) return ANNOTATIONS.has(api) ? api : undefined;
  if (!reader.advices.has(declared))
    reader.advices.set(declared, mayBeAdvice(reader, declared, node) && definedAs(reader, declared) !== undefined);
  return reader.advices.get(declared) ? declared.name : undefined;
}

/** Spares the work of fetching a package's file, or of inferring the type of each constant that is imported. */
function mayBeAdvice(reader: Reader, declared: Declared, reference: Node): boolean {
  const { compiler } = reader;
  if (DECLARATION_FILE.test(declared.file)) return decoratorKindOf(reader, compiler.typeAt(reference)) !== undefined;
  const { initializer } = declared.nodes()[0] as ts.VariableDeclaration;
  return initializer !== undefined && mayDefineAdvice(compiler, unwrap(compiler, initializer));
}

/** Whether an expression has the form of `defineAdvice()` or `defineMarker()`, under any name, or of a function around it. */
export function mayDefineAdvice(compiler: Compiler, value: Node): boolean {
  if (!is(compiler, value, 'CallExpression')) return false;
  const callee = value.expression;
  const name = is(compiler, callee, 'PropertyAccessExpression') ? callee.name : callee;
  if (!is(compiler, name, 'Identifier')) return false;
  return /advice|marker/i.test(name.text) || (name === callee && value.arguments.length === 0);
}
