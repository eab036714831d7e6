import type ts from 'typescript';
import { ANONYMOUS } from '../../emit/classes/names.js';
import type { Compiler } from '../../read/compiler.js';
import { serializedNames } from '../../read/module/classes.js';
import { is, isClass, modifiersOf, parametersOf, walk } from '../../read/syntax.js';
import type { Described, Reference } from '../compilers/references.js';

/**
 * What the names in a file's decorated signatures stand for, by `keyOf`. They are found again by name, and not by
 * place, since the text that is transpiled has been edited.
 */
export type MetadataTypes = Readonly<Record<string, Described>>;

export function keyOf({ name, scope }: Reference): string {
  const dotted = (part: ts.EntityName): string =>
    'left' in part && part.left ? `${dotted(part.left)}.${part.right.text}` : (part as ts.Identifier).text;
  const owner = (scope as ts.ClassLikeDeclaration).name?.text ?? ANONYMOUS;
  return `${owner} ${dotted(name)}`;
}

export function readMetadataTypes(
  compiler: Compiler,
  file: string,
  describe: (references: readonly Reference[]) => readonly Described[],
): MetadataTypes {
  const references = new Map<string, Reference>();
  const isDecorated = (node: ts.Node) =>
    [node, ...parametersOf(node)].flatMap(modifiersOf).some((modifier) => is(compiler, modifier, 'Decorator'));
  walk(compiler.sourceFile(file)!, (scope) => {
    if (!isClass(compiler, scope) || ![scope, ...scope.members].some(isDecorated)) return;
    // An accessor's metadata may come from its undecorated twin, and a class's from its constructor.
    for (const member of scope.members.filter(
      (each) => isDecorated(each) || /Accessor|Constructor/.test(compiler.kind(each)),
    ))
      for (const name of serializedNames({ compiler }, member)) references.set(keyOf({ name, scope }), { name, scope });
  });
  const described = references.size > 0 ? describe([...references.values()]) : [];
  return Object.fromEntries([...references.keys()].map((key, index) => [key, described[index]!]));
}
