import type ts from 'typescript';
import { report } from '../../diagnostics/report.js';
import type { Compiler, Node } from '../compiler.js';
import type { Reader } from '../reader.js';
import { is, isClass, spanOf } from '../syntax.js';
import { referenceName } from './written.js';

export function defaultOf(parameter: ts.TypeParameterDeclaration | undefined): Node | undefined {
  return parameter?.default ?? (parameter as { defaultType?: Node } | undefined)?.defaultType;
}

/** What the aliases in a written type ask for. */
export interface Asked {
  Named?: string;
  /** In place of `Named`: the class's type parameter that gives the name. */
  namedBy?: string;
  Value?: string;
  Arg?: true | undefined;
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

/** Finds `Named`, `Value` and `Arg` in a written type. To the checker they are just `T`, so only the syntax shows them. */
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
  if (api === 'Arg') return { Arg: true };
  if (api === 'Factory') return { ...inner(args[0]), Arg: undefined };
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
