import type ts from 'typescript';
import type { Site } from '../../model/declarations.js';
import { mapParts, present, REPORTED, typeKey } from '../../model/type-refs.js';
import type { DeclarationId, TypeRef } from '../../model/types.js';
import { argumentsOf, readAnnotations, textOf, type Annotation } from '../annotations/decorators.js';
import type { Compiler, Node, Type } from '../compiler.js';
import type { Reader } from '../reader.js';
import { isConstant } from '../static.js';
import { bindingsOf, is, isClass, modifiersOf, nameOf, parametersOf, spanOf, unwrap } from '../syntax.js';
import { defaultOf, readAliases } from '../typing/aliases.js';
import { admitsUndefined, typeRefOf } from '../typing/types.js';
import { asWritten } from '../typing/written.js';
import { readSetting } from './settings.js';

/** The sites of a constructor or a `@Bean` method. */
export function readParameterSites(reader: Reader, node: Node): Site[] {
  return parametersOf(node).map((parameter) => {
    const site = readSite(reader, parameter, readAnnotations(reader, parameter, 'parameter'));
    const stored = modifiersOf(parameter).some((modifier) => !is(reader.compiler, modifier, 'Decorator'));
    const field = stored ? site.name : storedIn(reader.compiler, node, site.name);
    const parts = readParts(reader, parameter, site);
    return {
      ...site,
      ...(parameter.dotDotDotToken && { rest: true }),
      ...(field && { field }),
      ...(parts && { parts }),
    };
  });
}

/** A site for each property of a destructured parameter, if its type is a mere record of what the class needs. */
function readParts(reader: Reader, parameter: ts.ParameterDeclaration, whole: Site): Site[] | undefined {
  const { compiler } = reader;
  const isPlainSite =
    !whole.optional &&
    !whole.qualifier &&
    !whole.setting &&
    !whole.argument &&
    typeKey(whole.type) !== typeKey(REPORTED);
  if (!reader.isSource || !isPlainSite || !is(compiler, parameter.name, 'ObjectBindingPattern')) return undefined;
  const type = compiler.typeAt(parameter);
  const view = compiler.view(type);
  const isInterface =
    view.kind === 'instance' &&
    !view.declared.isBuiltIn &&
    !view.declared.nodes().some((each) => isClass(compiler, each));
  if (!isInterface && view.kind !== 'anonymous' && view.kind !== 'intersection') return undefined;
  const properties = compiler.properties(type);
  const isService = properties.some(({ form, name }) => form !== 'field' || /^(#|__[#@])/.test(name));
  if (isService || properties.length === 0 || typeKey(whole.type).startsWith('prewire#')) return undefined;

  const bindings = bindingsOf(compiler, parameter);
  return properties.map((property) => {
    const { name } = property;
    const binding = bindings.find(({ part }) => part === name);
    const declared = property.declared();
    const [home] = declared && !declared.isBuiltIn ? declared.nodes() : [];
    const signature = home && compiler.kind(home) === 'PropertySignature' ? (home as ts.PropertySignature) : undefined;
    // A package's declaration is no place to report a fault of this class.
    const isOwn = signature && !/\.d\.[cm]?ts$/.test(declared!.file);
    const span = isOwn
      ? spanOf(signature, { start: signature.name.getStart(), end: (signature.type ?? signature.name).end })
      : spanOf(binding?.node ?? parameter);
    const field = binding && storedIn(compiler, parameter.parent, binding.local);
    const hasDefault = binding?.node.initializer !== undefined;
    const site = siteOf(
      reader,
      { name, span, type: property.type(), written: signature?.type, optional: property.optional, hasDefault },
      [],
    );
    return { ...site, ...(field && { field }) };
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
  // The span leaves decorators out.
  const first = modifiersOf(node).find((modifier) => !is(compiler, modifier, 'Decorator')) ?? node.name;
  const place = {
    name: nameOf(compiler, node.name) ?? 'parameter',
    span: spanOf(node, { start: first.getStart(), end: (node.type ?? node.name).end }),
    type: compiler.typeAt(node),
    written: node.type,
    optional: compiler.isOptional(node),
    hasDefault: node.initializer !== undefined,
  };
  return siteOf(reader, place, annotations);
}

/** What a parameter, a field and a property of a destructured parameter have in common. */
interface Receptacle extends Pick<Site, 'name' | 'span' | 'optional'> {
  readonly type: Type;
  readonly written: Node | undefined;
  readonly hasDefault: boolean;
}

function siteOf(reader: Reader, place: Receptacle, annotations: readonly Annotation[]): Site {
  const { name, span, type, written, optional, hasDefault } = place;
  const asked = written ? readAliases(reader, written) : {};
  const argument = (decorator: string) => {
    const annotation = annotations.find((each) => each.name === decorator);
    return annotation && (textOf(reader, annotation, argumentsOf(reader, annotation)[0]) ?? '');
  };
  const [qualifier, key] = [argument('Qualifier') ?? asked.Named, argument('Value') ?? asked.Value];
  const ref = typeRefOf(reader, type);
  const setting = key ? readSetting(reader, key, type, present(ref), span) : undefined;
  const failed = qualifier === '' || (key !== undefined && !setting);
  return {
    name,
    span,
    ...(written && { typeSpan: spanOf(written) }),
    type: failed ? REPORTED : asWritten(reader, present(ref), written),
    optional: optional || hasDefault || admitsUndefined(ref),
    ...(hasDefault && { hasDefault: true }),
    ...(qualifier && { qualifier }),
    ...(!qualifier && asked.namedBy && { qualifiedBy: asked.namedBy }),
    ...(setting && { setting }),
    ...(asked.Arg && { argument: true }),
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
