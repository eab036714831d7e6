import type ts from 'typescript';
import type { Declaration } from '../../model/declarations.js';
import type { SourceModel } from '../../model/source.js';
import { mentions } from '../../model/type-refs.js';
import type { DeclarationId, TypeRef } from '../../model/types.js';
import type { Node } from '../compiler.js';
import { createReader, type SharedReading } from '../reader.js';
import { writtenTiming } from '../typing/types.js';
import { declaresType, readDeclaration } from './declarations.js';

/** Returns a function that reads what a source file needs of declaration files: bases, and the types of its beans. */
export function foreignReader(
  shared: SharedReading,
  isSource: (file: string) => boolean,
): (source: SourceModel) => Declaration[] {
  const known = new Map<DeclarationId, Declaration | undefined>();

  function unclearResults(node: Node): Node[] {
    const { compiler } = shared;
    const members: readonly Node[] = (node as ts.InterfaceDeclaration).members ?? [];
    return members.filter((each) => compiler.kind(each).startsWith('Method') && !writtenTiming(compiler, each));
  }

  function read(id: DeclarationId): Declaration | undefined {
    if (known.has(id)) return known.get(id);
    const declared = shared.declared.get(id);
    const wanted = declared && !declared.isBuiltIn && !isSource(declared.file) && !id.startsWith('prewire#');
    const nodes = wanted ? declared.nodes().filter((node) => declaresType(shared.compiler, node)) : [];
    shared.compiler.prefetch({ symbols: [], types: [], returns: nodes.flatMap(unclearResults) });
    known.set(id, nodes.length ? readDeclaration(createReader(shared, declared!.file, false), id, nodes) : undefined);
    return known.get(id);
  }

  return (source) => {
    const wanted = new Set([
      ...source.contexts.map(({ root }) => root.id),
      ...idsIn(
        source.contexts.flatMap(({ handed = [] }) =>
          handed.flatMap(({ type, satisfies = [] }) => [type, ...satisfies]),
        ),
      ),
      ...source.declarations.flatMap(idsNeededBy),
    ]);
    const found: Declaration[] = [];
    for (const id of wanted) {
      const declaration = read(id);
      if (!declaration) continue;
      found.push(declaration);
      for (const type of [...declaration.bases, ...declaration.interfaces])
        if (type.kind === 'named') wanted.add(type.id);
    }
    return found;
  };
}

function idsNeededBy(declaration: Declaration): DeclarationId[] {
  const types: TypeRef[] = [...declaration.bases, ...declaration.interfaces];
  const pointcuts = [...(declaration.marks.pointcuts ?? [])];
  for (const { factory, returned } of declaration.methods) {
    if (factory) types.push(factory.type, factory.settled ?? factory.type, ...(factory.satisfies ?? []));
    if (returned) types.push(...returned.classes, ...returned.unknown);
    pointcuts.push(...(factory?.marks.pointcuts ?? []));
  }
  return [...[...declaration.imports, ...pointcuts].map(({ id }) => id), ...idsIn(types)];
}

function idsIn(types: TypeRef[]): DeclarationId[] {
  const ids: DeclarationId[] = [];
  for (const type of types) {
    mentions(type, (part) => {
      if (part.kind === 'named') ids.push(part.id);
      if (part.viewOf) types.push(part.viewOf);
      return false;
    });
  }
  return ids;
}
