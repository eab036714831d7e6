import type ts from 'typescript';
import type { Compiler, Node } from '../compiler.js';
import { hasModifier, is, modifiersOf, nameOf, parametersOf } from '../syntax.js';

/** The names of the instance members among some nodes; nothing where a computed name or an index signature hides them. */
export function propertyNames(compiler: Compiler, members: readonly Node[]): string[] | undefined {
  const names = members.flatMap((member) => {
    if (is(compiler, member, 'Constructor'))
      return parametersOf(member).flatMap((each) => (modifiersOf(each).length ? [nameOf(compiler, each.name)] : []));
    const { name } = member as ts.ClassElement;
    if (compiler.kind(member) === 'IndexSignature') return [undefined];
    return name && !hasModifier(compiler, member, 'StaticKeyword') ? [nameOf(compiler, name)] : [];
  });
  return names.every((name) => name !== undefined) ? [...new Set(names)] : undefined;
}
