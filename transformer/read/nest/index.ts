import type ts from 'typescript';
import type { Declaration } from '../../model/declarations.js';
import type { NestFacts } from '../../model/nest.js';
import type { SourceModel } from '../../model/source.js';
import type { DeclarationId } from '../../model/types.js';
import type { Compiler, Node } from '../compiler.js';
import type { Identity } from '../identity.js';
import { is, isClass, walk } from '../syntax.js';
import { readNestClass } from './classes.js';
import { isUse, mentionAt, perRequestToken, readListed } from './mentions.js';

/** Reads what the source says to NestJS: which classes Nest makes, and what it gives them. */
export function readNest(
  compiler: Compiler,
  identity: Identity,
  sources: readonly SourceModel[],
  declarations: ReadonlyMap<DeclarationId, Declaration>,
): NestFacts | undefined {
  const usesNest = ({ module, contexts }: SourceModel) =>
    module.imports.some(({ specifier }) => specifier.startsWith('@nestjs/')) || contexts.some(({ inNest }) => inNest);
  if (!sources.some(usesNest)) return undefined;

  const names = new Set([...declarations.values()].flatMap(({ kind, name }) => (kind === 'interface' ? [] : name)));
  const found = { classes: [] as ts.ClassLikeDeclaration[], properties: [] as Node[], values: [] as Node[] };
  for (const { file } of sources) {
    walk(compiler.sourceFile(file)!, (node) => {
      if (isClass(compiler, node)) found.classes.push(node);
      else if (compiler.kind(node).endsWith('PropertyAssignment')) found.properties.push(node);
      else if (isUse(compiler, node, names)) found.values.push(node);
      return (
        !is(compiler, node, 'ImportDeclaration') &&
        !/^(HeritageClause|TypeReference|TypeQuery)$/.test(compiler.kind(node))
      );
    });
  }
  compiler.prefetch({ symbols: found.values, types: [], returns: [] });

  const reading = { compiler, identity };
  const perRequest = new Set([
    'REQUEST',
    'CONTEXT',
    ...found.properties.flatMap((each) => perRequestToken(compiler, each) ?? []),
  ]);
  const nestFiles = new Set(sources.filter(usesNest).map(({ file }) => file));
  return {
    classes: new Map(
      found.classes.map((node) => [identity.idOfNode(node), readNestClass(reading, node, nestFiles, perRequest)]),
    ),
    mentions: [
      ...found.properties.flatMap((node) => readListed(reading, node)),
      ...found.values.flatMap((node) => mentionAt(reading, node) ?? []),
    ],
  };
}
