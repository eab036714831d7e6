import type ts from 'typescript';
import { report } from '../diagnostics/report.js';
import type { ContextCall, Handed } from '../model/program.js';
import { present } from '../model/type-refs.js';
import type { TypeRef } from '../model/types.js';
import { calledMembers } from './bodies/returns.js';
import type { Node, Property, Type } from './compiler.js';
import type { Reader } from './reader.js';
import { isConstant } from './static.js';
import { is, spanOf, unwrap } from './syntax.js';
import { satisfiedByValue } from './typing/satisfies.js';
import { alternativesOf, presentTypes, unionRef } from './typing/types.js';
import { asWritten } from './typing/written.js';

/** Reads `beans` and `replace` from the type of the options of `createContext`. */
export function readHanded(reader: Reader, options: Node): Pick<ContextCall, 'handed'> {
  const { compiler } = reader;
  const type = compiler.typeAt(options);
  if (compiler.print(type) === 'any') return { handed: [] };
  const all = alternativesOf(compiler, boundOf(reader, type));
  const given = (['beans', 'replace'] as const).filter((option) =>
    presentTypes(compiler, boundOf(reader, type)).some((each) => compiler.propertyType(each, option)),
  );
  return given.length > 0 ? { handed: given.flatMap((option) => readOption(reader, options, all, option)) } : {};
}

function boundOf({ compiler }: Reader, type: Type): Type {
  return compiler.view(type).kind === 'parameter' ? (compiler.constraintOf(type) ?? type) : type;
}

function readOption(reader: Reader, options: Node, all: readonly Type[], option: Handed['option']): Handed[] {
  const { compiler } = reader;
  const values = all.map((each) => presentTypes(compiler, each)[0] && compiler.propertyType(each, option));
  const alternatives = values.flatMap((value) => (value ? alternativesOf(compiler, boundOf(reader, value)) : []));
  const objects = alternatives.flatMap((each) => presentTypes(compiler, each));
  const isCertain = !values.includes(undefined) && objects.length === alternatives.length;
  const vague = objects.find((each) => {
    const view = compiler.view(each);
    if (view.kind === 'instance' && view.declared.isBuiltIn) return true;
    return !/^(instance|anonymous|intersection)$/.test(view.kind) || compiler.indexType(each);
  });
  // Options that merely may have it, as all of type `ContextOptions` do, are checked at the start.
  if (vague && isCertain && compiler.view(vague).kind !== 'error') {
    const reason = `${option} has the type ${compiler.print(vague)}, which does not show each bean`;
    const expected = `an object whose type names each property, as in ${option}: { pool }`;
    reader.diagnostics.push(report('not-static', spanOf(options), { subject: 'createContext', expected, reason }));
  }
  const lists = objects.map((each) => (each === vague ? [] : compiler.properties(each)));
  const names = new Set(lists.flat().flatMap(({ name }) => (/^(#|__[#@])/.test(name) ? [] : name)));
  return [...names].map((name) => {
    const found = lists.flatMap((list) => list.filter((property) => property.name === name));
    const mayLack = !isCertain || found.length < lists.length || found.some(({ optional }) => optional);
    return readOne(reader, options, option, found, mayLack);
  });
}

function readOne(
  reader: Reader,
  options: Node,
  option: Handed['option'],
  properties: readonly Property[],
  mayLack: boolean,
): Handed {
  const { compiler } = reader;
  const types = [...new Set(properties.map((property) => boundOf(reader, property.type())))];
  const declared = properties[0]!.declared();
  const home = declared && !declared.isBuiltIn ? declared.nodes()[0] : undefined;
  const node = home?.getSourceFile() === options.getSourceFile() ? (home as ts.PropertyAssignment) : undefined;
  const isShorthand = node && is(compiler, node as Node, 'ShorthandPropertyAssignment');
  const value = properties.length === 1 ? (isShorthand ? node.name : node?.initializer) : undefined;
  const variable = value && reader.identity.resolve(value)?.nodes()[0];
  const constant = variable && isConstant(compiler, variable) ? variable : undefined;
  const made = constant ? constant.initializer : value;

  const own = asWritten(reader, unionRef(reader, types), constant?.type);
  const satisfies = value ? satisfiedByValue(reader, value) : [];
  return {
    option,
    name: properties[0]!.name,
    span: spanOf(node?.name ?? options),
    type: mayLack && present(own) === own ? orUndefined(own) : own,
    ...(satisfies.length > 0 && { satisfies }),
    members: calledMembers(
      compiler,
      types.flatMap((type) => presentTypes(compiler, type)),
    ),
    ...(made && is(compiler, unwrap(compiler, made), 'NewExpression') && { isNew: true }),
  };
}

function orUndefined(type: TypeRef): TypeRef {
  return {
    kind: 'union',
    members: [...(type.kind === 'union' ? type.members : [type]), { kind: 'plain', text: 'undefined' }],
  };
}
