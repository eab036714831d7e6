import type ts from 'typescript';
import { report } from '../../diagnostics/report.js';
import type { Site } from '../../model/declarations.js';
import { mapParts, present, REPORTED } from '../../model/type-refs.js';
import type { DeclarationId, TypeRef } from '../../model/types.js';
import { argumentsOf, readAnnotations, textOf, type Annotation } from '../annotations/decorators.js';
import type { Compiler, Node } from '../compiler.js';
import type { Reader } from '../reader.js';
import { isConstant } from '../static.js';
import { is, isClass, modifiersOf, nameOf, parametersOf, spanOf, unwrap } from '../syntax.js';
import { admitsUndefined, typeRefOf } from '../typing/types.js';
import { asWritten, referenceName } from '../typing/written.js';
import { readSetting } from './settings.js';

/** The sites of a constructor or a `@Bean` method. */
export function readParameterSites(reader: Reader, node: Node): Site[] {
  return parametersOf(node).map((parameter) => {
    const site = readSite(reader, parameter, readAnnotations(reader, parameter, 'parameter'));
    const stored = modifiersOf(parameter).some((modifier) => !is(reader.compiler, modifier, 'Decorator'));
    const field = stored ? site.name : storedIn(reader.compiler, node, site.name);
    return { ...site, ...(parameter.dotDotDotToken && { rest: true }), ...(field && { field }) };
  });
}

/** The `x` of a constructor's `this.x = parameter`. */
function storedIn(compiler: Compiler, node: Node, parameter: string): string | undefined {
  if (!is(compiler, node, 'Constructor')) return undefined;
  for (const statement of node.body?.statements ?? []) {
    const { expression } = statement as ts.ExpressionStatement;
    if (!expression || !is(compiler, expression, 'BinaryExpression')) continue;
    const { left, right } = expression;
    const ofThis = is(compiler, left, 'PropertyAccessExpression') && compiler.kind(left.expression) === 'ThisKeyword';
    if (ofThis && is(compiler, right, 'Identifier') && right.text === parameter) return left.name.text;
  }
  return undefined;
}

export function readSite(
  reader: Reader,
  node: ts.ParameterDeclaration | ts.PropertyDeclaration,
  annotations: readonly Annotation[],
): Site {
  const { compiler } = reader;
  const written = node.type ? readAliases(reader, node.type) : {};
  const argument = (name: string) => {
    const annotation = annotations.find((each) => each.name === name);
    return annotation && (textOf(reader, annotation, argumentsOf(reader, annotation)[0]) ?? '');
  };
  const [qualifier, key] = [argument('Qualifier') ?? written.Named, argument('Value') ?? written.Value];
  const type = compiler.typeAt(node);
  const ref = typeRefOf(reader, type);
  // The span leaves decorators out.
  const first = modifiersOf(node).find((modifier) => !is(compiler, modifier, 'Decorator')) ?? node.name;
  const span = spanOf(node, { start: first.getStart(), end: (node.type ?? node.name).end });
  const setting = key ? readSetting(reader, key, type, present(ref), span) : undefined;
  const failed = qualifier === '' || (key !== undefined && !setting);
  return {
    name: nameOf(compiler, node.name) ?? 'parameter',
    span,
    ...(node.type && { typeSpan: spanOf(node.type) }),
    type: failed ? REPORTED : asWritten(reader, present(ref), node.type),
    optional: compiler.isOptional(node) || node.initializer !== undefined || admitsUndefined(ref),
    ...(node.initializer && { hasDefault: true }),
    ...(qualifier && { qualifier }),
    ...(!qualifier && written.namedBy && { qualifiedBy: written.namedBy }),
    ...(setting && { setting }),
  };
}

/** The base that an `extends` clause names. `Named` and `Value` in its arguments go with them, to the base's sites. */
export function readBase(reader: Reader, base: TypeRef, clause: ts.ExpressionWithTypeArguments): TypeRef {
  if (base.kind === 'intersection') return mapParts(base, (part) => readBase(reader, part, clause));
  const use = base.kind === 'named' && base.args.length > 0 && useOf(reader, base.id, clause);
  if (!use) return base;
  const { compiler } = reader;
  const args = base.args.map((plain, index) => {
    const node = use.written?.[index] ?? defaultOf(use.generic.typeParameters?.[index]);
    if (!node) return plain;
    const type = asWritten(reader, plain, node);
    const { Named: qualifier, Value: key } = readAliases(reader, node);
    const setting = key && readSetting(reader, key, compiler.typeAt(node), present(type), spanOf(node));
    if (qualifier === '' || (key !== undefined && !setting)) return REPORTED;
    return { ...type, ...(qualifier && { qualifier }), ...(setting && { setting }) };
  });
  return { ...base, args };
}

/** Where an expression names a generic class: itself, in a constant's value, or as the argument of a mixin. */
function useOf(
  reader: Reader,
  id: DeclarationId,
  expression: Node,
  hops = 8,
): { generic: ts.ClassLikeDeclaration; written: readonly Node[] | undefined } | undefined {
  const { compiler, identity } = reader;
  const node = unwrap(compiler, expression);
  const inner = (part: Node | undefined) => (part && hops > 0 ? useOf(reader, id, part, hops - 1) : undefined);
  if (is(compiler, node, 'CallExpression')) return node.arguments.map(inner).find(Boolean);
  if (compiler.kind(node) === 'ExpressionWithTypeArguments') {
    const { expression: name, typeArguments } = node as ts.ExpressionWithTypeArguments;
    const found = inner(name);
    return found && { ...found, written: found.written ?? typeArguments };
  }
  if (isClass(compiler, node))
    return identity.idOfNode(node) === id ? { generic: node, written: undefined } : undefined;
  const declared = identity.resolve(node);
  const nodes = declared && !declared.isBuiltIn ? declared.nodes() : [];
  const constant = nodes.find((each) => isConstant(compiler, each));
  return inner(nodes.find((each) => isClass(compiler, each)) ?? constant?.initializer);
}

function defaultOf(parameter: ts.TypeParameterDeclaration | undefined): Node | undefined {
  return parameter?.default ?? (parameter as { defaultType?: Node } | undefined)?.defaultType;
}

interface Asked {
  Named?: string;
  /** In place of `Named`: the class's type parameter that gives the name. */
  namedBy?: string;
  Value?: string;
}

/** The arguments of the aliases that were entered, by the name of their type parameter. */
type Scope = ReadonlyMap<string, readonly [argument: Node, scope: Scope]>;

const CONTAINERS: ReadonlySet<string> = new Set([
  'Lazy',
  'Provider',
  'Promise',
  'Array',
  'ReadonlyArray',
  'Map',
  'ReadonlyMap',
]);

/** Finds `Named` and `Value` in a written type. To the checker both are just `T`, so only the syntax shows them. */
export function readAliases(reader: Reader, node: Node, scope: Scope = new Map(), depth = 0): Asked {
  const { compiler, identity } = reader;
  const inner = (part: Node | undefined, within = scope) =>
    part && depth < 30 ? readAliases(reader, part, within, depth + 1) : {};
  const kind = compiler.kind(node);
  if (is(compiler, node, 'UnionType')) return Object.assign({}, ...node.types.map((member) => inner(member)));
  if (kind === 'ParenthesizedType' || kind === 'TypeOperator') return inner((node as ts.TypeOperatorNode).type);
  if (kind === 'ArrayType') return inner((node as ts.ArrayTypeNode).elementType);
  const name = referenceName(compiler, node);
  if (!name) return {};
  const bound = scope.get((name as ts.Identifier).text);
  if (bound) return inner(...bound);

  const args = (node as ts.TypeReferenceNode).typeArguments ?? [];
  const declared = compiler.symbolAt(name);
  const api = identity.apiName(declared);
  if (!declared) return {};
  if ((api === 'Named' || api === 'Value') && args[1])
    return { ...inner(args[0]), ...nameIn(reader, api, args[1], scope) };
  if (declared.isBuiltIn && /^(Readonly|Pick|Omit|NonNullable)$/.test(declared.name)) return inner(args[0]);
  if (api || declared.isBuiltIn) return CONTAINERS.has(declared.name) ? inner(args.at(-1)) : {};
  const alias = declared.nodes().find((each) => is(compiler, each, 'TypeAliasDeclaration'));
  if (!alias) return {};
  const entered = (alias.typeParameters ?? []).flatMap((parameter, index) => {
    const argument = args[index] ?? defaultOf(parameter);
    return argument ? [[parameter.name.text, [argument, scope]] as const] : [];
  });
  return inner(alias.type, new Map(entered));
}

/** The text of a string literal type; empty, after a report, for any other type. */
function nameIn(reader: Reader, subject: 'Named' | 'Value', node: Node, scope: Scope): Asked {
  const bound = scope.get(node.getText());
  if (bound) return nameIn(reader, subject, ...bound);
  const { compiler } = reader;
  const type = compiler.typeAt(node);
  const view = compiler.view(type);
  if (view.kind === 'literal' && typeof view.value === 'string' && view.value) return { [subject]: view.value };
  if (view.kind === 'parameter' && subject === 'Named' && isOfSite(compiler, node)) {
    const owner = compiler.declarationOf(type)?.nodes()[0]?.parent;
    if (owner && isClass(compiler, owner)) return { namedBy: view.name };
  }
  const facts = { subject, expected: 'one string literal type', reason: `${node.getText()} is not one name` };
  reader.diagnostics.push(report('not-static', spanOf(node), facts));
  return { [subject]: '' };
}

/** Whether a type is written on a parameter or a field, where a subclass can still fill it in. */
function isOfSite(compiler: Compiler, node: Node): boolean {
  while (/Type(Reference|Operator)?$/.test(compiler.kind(node))) node = node.parent;
  return is(compiler, node, 'Parameter') || is(compiler, node, 'PropertyDeclaration');
}
