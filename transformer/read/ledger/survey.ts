import type ts from 'typescript';
import { calleeOf } from '../annotations/decorators.js';
import type { Compiler, Node } from '../compiler.js';
import type { importsOf } from '../module/specifiers.js';
import { is, isClass, modifiersOf, unwrap, wrapped } from '../syntax.js';
import { mayDefineAdvice } from './decorators.js';

/** Everything in a file that may be an annotation, wherever it stands. Found by syntax alone. */
export interface Mentions {
  readonly decorators: ts.Decorator[];
  /** Uses, as values, of the names that may be decorators or advices. By their text. */
  readonly values: Map<string, Node[]>;
  /** Types that are written as `Named`, `Value` or `Arg`. */
  readonly aliases: ts.TypeReferenceNode[];
  /** The fields without a decorator that have a `!`, or whose class has a decorator. An alias may hide `Named` or `Value` there. */
  readonly fields: ts.PropertyDeclaration[];
}

type Imports = ReturnType<typeof importsOf>;

/** Gives the mentions, and the function that fills them as it is shown each node. It adds to `symbols` what to ask. */
export function surveyMentions(
  compiler: Compiler,
  source: ts.SourceFile,
  imports: Imports,
  symbols: Node[],
): [Mentions, (node: Node) => void] {
  const found: Mentions = { decorators: [], values: new Map(), aliases: [], fields: [] };
  const constants = constantsOf(compiler, source);
  const isDecorated = (node: Node) => modifiersOf(node).some((each) => is(compiler, each, 'Decorator'));

  function visitName(name: ts.Identifier): void {
    const imported = imports.get(name.text);
    if (!imported && !constants.has(name.text)) return;
    const { parent } = name;
    const isHolder = imported && is(compiler, parent, 'PropertyAccessExpression') && parent.expression === name;
    const node = isHolder && imported.path.length === 0 ? parent : name;
    if (!isUsedAsValue(compiler, node)) return;
    const text = node === name ? name.text : node.getText();
    if (found.values.get(text)?.push(node)) return;
    found.values.set(text, [node]);
    symbols.push(node);
  }

  function visit(node: Node): void {
    if (is(compiler, node, 'Identifier')) visitName(node);
    else if (is(compiler, node, 'Decorator')) found.decorators.push(node);
    else if (is(compiler, node, 'TypeReference') && node.typeArguments) {
      const { typeName } = node;
      const name = is(compiler, typeName, 'Identifier') ? imports.get(typeName.text)?.path[0] : typeName.right.text;
      if (name !== 'Named' && name !== 'Value' && name !== 'Arg') return;
      found.aliases.push(node);
      symbols.push(typeName);
    } else if (isClass(compiler, node)) {
      for (const member of node.members) {
        if (!is(compiler, member, 'PropertyDeclaration') || isDecorated(member)) continue;
        if (!member.type || !is(compiler, member.type, 'TypeReference')) continue;
        if (!isDecorated(node) && source.text[member.name.end] !== '!') continue;
        found.fields.push(member);
        symbols.push(member.type.typeName);
      }
    }
  }
  return [found, visit];
}

/** The file's own names that may hold a decorator or an advice. */
function constantsOf(compiler: Compiler, source: ts.SourceFile): Set<string> {
  const variables = source.statements.flatMap(
    (statement) => (statement as ts.VariableStatement).declarationList?.declarations ?? [],
  );
  return new Set(
    variables.flatMap(({ name, initializer }) => {
      const value = initializer && unwrap(compiler, initializer);
      if (!value || !is(compiler, name, 'Identifier')) return [];
      const isAlias = /^(Identifier|PropertyAccessExpression)$/.test(compiler.kind(value));
      return isAlias || mayDefineAdvice(compiler, value) ? name.text : [];
    }),
  );
}

const NO_VALUE =
  /^(Type\w+|QualifiedName|ExpressionWithTypeArguments|Export\w+|Import\w+|Jsx\w+Element|Decorator|BindingElement)$/;

function isUsedAsValue(compiler: Compiler, node: Node): boolean {
  const outer = wrapped(compiler, node);
  const parent = outer.parent as ts.CallExpression & ts.NamedDeclaration;
  const kind = compiler.kind(parent);
  if (kind === 'ShorthandPropertyAssignment') return true;
  if (NO_VALUE.test(kind) || parent.name === outer) return false;
  if (parent.expression !== outer) return true;
  if (kind === 'NewExpression') return false;
  if (kind === 'PropertyAccessExpression') return /^(call|apply|bind)$/.test(parent.name!.getText());
  const above = wrapped(compiler, parent).parent;
  return !is(compiler, above, 'Decorator') || calleeOf(compiler, above) !== node;
}
