import type ts from 'typescript';
import type { ClassFacts } from '../../model/modules.js';
import type { Node } from '../compiler.js';
import { hasModifier, is, modifiersOf, nameOf, parametersOf, walk } from '../syntax.js';
import { hasForeignDecorator, type Erasing } from './load-time.js';
import { importsOf } from './specifiers.js';

/** Finds what removing decorators, or bundling, would take from a file's classes. */
export function readClasses(
  erasing: Erasing,
  source: ts.SourceFile,
  classes: readonly ts.ClassLikeDeclaration[],
): ClassFacts {
  const { compiler } = erasing;
  const decorated = classes.filter((node) =>
    [node, ...node.members].some((each) => hasForeignDecorator(erasing, each)),
  );
  return {
    decorated: decorated.length > 0,
    names: classes.flatMap((node) => {
      const name = givenName(erasing, node);
      return name === undefined ? [] : [{ name, bodyStart: node.members.pos }];
    }),
    bare: compiler.emitsMetadata ? decorated.flatMap((node) => bareIn(erasing, source, node, classes)) : [],
  };
}

function givenName(erasing: Erasing, node: ts.ClassLikeDeclaration): string | undefined {
  const { compiler } = erasing;
  for (let outer: Node | undefined = node; outer; outer = outer.parent)
    if (hasModifier(compiler, outer, 'DeclareKeyword')) return undefined;
  const namesItself = node.members.some(
    (member) => nameOf(compiler, member.name) === 'name' && hasModifier(compiler, member, 'StaticKeyword'),
  );
  // A standard decorator is told the name as a string, and lowering it sets the class's name from that.
  if (namesItself || (!compiler.legacyDecorators && hasForeignDecorator(erasing, node))) return undefined;
  const name = node.name ?? (is(compiler, node.parent, 'VariableDeclaration') ? node.parent.name : undefined);
  return name && is(compiler, name, 'Identifier') ? name.text : undefined;
}

/** The declarations of a class whose only decorators are Prewire's. */
function bareIn(
  erasing: Erasing,
  source: ts.SourceFile,
  node: ts.ClassLikeDeclaration,
  classes: readonly ts.ClassLikeDeclaration[],
): ClassFacts['bare'] {
  const { compiler } = erasing;
  const imports = importsOf(compiler, source);
  const later = new Set(classes.flatMap(({ pos, name }) => (pos >= node.end && name ? name.text : [])));
  const constructor = node.members.findLast((member) => is(compiler, member, 'Constructor'));
  return [node, ...node.members].flatMap((declaration) => {
    const signature = declaration === node ? constructor : declaration;
    const last = modifiersOf(declaration).findLast((modifier) => is(compiler, modifier, 'Decorator'));
    if (!last || !signature || [declaration, signature].some((each) => hasForeignDecorator(erasing, each))) return [];
    const names = serializedNames(erasing, signature).map((name) => name.getText().split('.')[0]!.trim());
    // Metadata reads each class as the file loads, and would throw for one that is declared further down.
    if (names.some((name) => later.has(name))) return [];
    return [{ at: last.end, specifiers: names.flatMap((name) => imports.get(name)?.specifier ?? []) }];
  });
}

/** The names in a signature that can decide its `design:` metadata. */
export function serializedNames({ compiler }: Pick<Erasing, 'compiler'>, signature: Node): ts.EntityName[] {
  const names: ts.EntityName[] = [];
  for (const { type, dotDotDotToken } of [signature, ...parametersOf(signature)] as ts.ParameterDeclaration[]) {
    if (!type) continue;
    walk(type, (node) => {
      if (is(compiler, node, 'TypeReference')) names.push(node.typeName);
      // A rest parameter is described by the type of its elements.
      if (dotDotDotToken && node === type) return true;
      return /^((Union|Intersection|Conditional|Parenthesized)Type|TypeOperator)$/.test(compiler.kind(node));
    });
  }
  return names;
}
