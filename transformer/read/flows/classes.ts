import type ts from 'typescript';
import type { ClassFlow, FieldFlow, FunctionTerm, Term } from '../../model/flows.js';
import type { DeclarationId } from '../../model/types.js';
import type { Compiler, Node } from '../compiler.js';
import { digest } from '../identity.js';
import { hasModifier, is, isFunction, modifiersOf, nameOf, parametersOf, unwrap } from '../syntax.js';
import { readFunction, readStatements } from './statements.js';
import { present, readTerm, spotAt, type Surroundings } from './terms.js';

const THIS: Term = { kind: 'this' };

export function readClassFlow(outer: Surroundings, id: DeclarationId, node: ts.ClassLikeDeclaration): ClassFlow {
  const { compiler } = outer;
  const changes = new Map<string, ClassFlow['changes'][number]>();
  const members: ClassFlow['members'][number][] = [];

  /** `by` is the member in which the code stands, and is absent for code that runs while the object is made. */
  const within = (member: Node | undefined, by?: string): Surroundings => ({
    ...outer,
    onChange(root, path, how) {
      if (root.kind !== 'this') return outer.onChange(root, path, how);
      if (member && hasModifier(compiler, member, 'StaticKeyword'))
        return outer.onChange({ kind: 'global', id }, [], how);
      outer.onChange(root, path.slice(1), how);
      // A field that is filled on first use, from nothing that a caller gives, is as good as initialised.
      const isLazy = how === 'fills' && path.length === 1 && member && parametersOf(member).length === 0;
      if (by === undefined || path.length === 0 || isLazy) return;
      const change = {
        ...(path[0] !== undefined && { name: path[0] }),
        by,
        assigns: how !== 'alters' && path.length === 1,
      };
      changes.set(JSON.stringify(change), change);
    },
  });

  const initialisers: Term[] = [];
  const fields: FieldFlow[] = [];
  for (const member of node.members) {
    const name = nameOf(compiler, member.name);
    if (name === undefined || is(compiler, member, 'Constructor')) continue;
    const isStatic = hasModifier(compiler, member, 'StaticKeyword');
    if (is(compiler, member, 'PropertyDeclaration')) {
      const written = member.initializer && unwrap(compiler, member.initializer);
      const around = written && isFunction(compiler, written) ? within(written, name) : within(member);
      const [value] = present([readTerm(around, written)]);
      if (isStatic && value) members.push({ name, isStatic, value });
      if (!isStatic) fields.push(fieldOf(compiler, member, name));
      if (!isStatic && written) initialisers.push({ kind: 'write', of: THIS, name, ...(value && { value }) });
    } else if (isFunction(compiler, member) && member.body) {
      const value = readFunction(within(member, name), member);
      if (compiler.kind(member) !== 'SetAccessor') members.push({ name, ...(isStatic && { isStatic }), value });
    }
  }

  const written = node.members.find((member) => is(compiler, member, 'Constructor') && member.body);
  const stored = (written ? parametersOf(written) : []).filter((parameter) =>
    modifiersOf(parameter).some((modifier) => !is(compiler, modifier, 'Decorator')),
  );
  fields.push(...stored.map((parameter) => fieldOf(compiler, parameter, (parameter.name as ts.Identifier).text)));
  const construct = written
    ? readConstructor(within(undefined), written as ts.ConstructorDeclaration, stored, initialisers)
    : inheritedConstructor(outer, node, initialisers);
  const decorators = [node, ...node.members].flatMap((each) => readDecorators(within(undefined), each));
  return { id, construct, members, fields, changes: [...changes.values()], decorators };
}

function fieldOf(compiler: Compiler, node: Node, name: string): FieldFlow {
  const isHidden = hasModifier(compiler, node, 'PrivateKeyword') || hasModifier(compiler, node, 'ProtectedKeyword');
  return {
    name,
    isPublic: !isHidden && !name.startsWith('#'),
    isReadonly: hasModifier(compiler, node, 'ReadonlyKeyword'),
  };
}

function readConstructor(
  outer: Surroundings,
  node: ts.ConstructorDeclaration,
  stored: readonly ts.ParameterDeclaration[],
  initialisers: readonly Term[],
): FunctionTerm {
  return readFunction(outer, node, 0, (around) => {
    const properties = stored.map(({ name }): Term => {
      const value = around.names.termOf(name as ts.Identifier, around.block);
      return { kind: 'write', of: THIS, name: (name as ts.Identifier).text, value };
    });
    const body = readStatements(around, [node.body!]);
    const start = body.findIndex((term) => term.kind === 'call' && term.callee.kind === 'super') + 1;
    return [...body.slice(0, start), ...properties, ...initialisers, ...body.slice(start)];
  });
}

function inheritedConstructor(
  { names }: Surroundings,
  node: ts.ClassLikeDeclaration,
  initialisers: readonly Term[],
): FunctionTerm {
  if (!node.heritageClauses?.length) return { kind: 'function', parameters: [], body: initialisers };
  const slot = names.declare({ slots: new Map() });
  const args: Term[] = [{ kind: 'spread', of: { kind: 'local', slot } }];
  const call: Term = { kind: 'call', callee: { kind: 'super' }, args, at: spotAt(node.name ?? node) };
  return { kind: 'function', parameters: [slot], rest: true, body: [call, ...initialisers] };
}

function readDecorators(around: Surroundings, node: Node): ClassFlow['decorators'] {
  const { compiler } = around;
  return modifiersOf(node).flatMap((modifier) => {
    const call = is(compiler, modifier, 'Decorator') ? unwrap(compiler, modifier.expression) : undefined;
    const last = call && is(compiler, call, 'CallExpression') ? call.arguments.at(-1) : undefined;
    if (!last) return [];
    const [value] = present([readTerm(around, last)]);
    const written = digest(last.getText().replace(/\s+/g, ''));
    return { start: modifier.getStart(), written, ...(value && { value }) };
  });
}
