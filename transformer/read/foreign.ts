import type { Declaration } from '../model/declarations.js';
import type { SourceModel } from '../model/source.js';
import { mentions } from '../model/type-refs.js';
import type { DeclarationId, TypeRef } from '../model/types.js';
import { declaresType, readDeclaration } from './declarations.js';
import { createReader, type Session } from './reader.js';

/** Returns a function that reads what a source file needs of declaration files: bases, and the types of its beans. */
export function foreignReader(
  session: Session,
  isSource: (file: string) => boolean,
): (source: SourceModel) => Declaration[] {
  const known = new Map<DeclarationId, Declaration | undefined>();

  function read(id: DeclarationId): Declaration | undefined {
    if (known.has(id)) return known.get(id);
    const declared = session.declared.get(id);
    const wanted = declared && !declared.isBuiltIn && !isSource(declared.file) && !id.startsWith('prewire#');
    const nodes = wanted ? declared.nodes().filter((node) => declaresType(session.compiler, node)) : [];
    known.set(id, nodes.length ? readDeclaration(createReader(session, declared!.file, false), id, nodes) : undefined);
    return known.get(id);
  }

  return (source) => {
    const wanted = new Set([
      ...source.contexts.map(({ root }) => root.id),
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
    if (factory) types.push(factory.type);
    if (returned) types.push(...returned.classes, ...returned.unknown);
    pointcuts.push(...(factory?.marks.pointcuts ?? []));
  }
  const ids = [...declaration.imports, ...pointcuts].map(({ id }) => id);
  for (const type of types) mentions(type, (part) => part.kind === 'named' && ids.push(part.id) < 0);
  return ids;
}
