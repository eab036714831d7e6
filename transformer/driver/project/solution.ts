import type { Compilation } from '../../compilation.js';
import { sortedByPlace } from '../compilers/typescript-errors.js';
import type { MemberBuild } from './member-builder.js';

/** Presents the programs of a solution as one. All of them must have compiled. */
export function combined(builds: readonly MemberBuild[]): Compilation {
  const parts = builds.map(({ compilation }) => compilation!);
  if (parts.length === 1) return parts[0]!;
  // Tests' programs hold the application's files too, so the largest program knows most about a shared file.
  const bySize = builds
    .map(({ snapshot, compilation }) => ({ files: new Set(snapshot.files), compilation: compilation! }))
    .toSorted((a, b) => b.compilation.plans.length - a.compilation.plans.length || b.files.size - a.files.size);
  const ownerOf = (file: string) => bySize.find(({ files }) => files.has(file))?.compilation;
  const owned = <Item>(items: (part: Compilation) => readonly Item[], fileOf: (item: Item) => string) =>
    parts.flatMap((part) => items(part).filter((item) => (ownerOf(fileOf(item)) ?? part) === part));
  return {
    ...parts[0]!,
    diagnostics: sortedByPlace(parts.flatMap(({ diagnostics }) => diagnostics)),
    model: {
      declarations: new Map(parts.flatMap(({ model }) => [...model.declarations])),
      contexts: owned(
        ({ model }) => model.contexts,
        ({ span }) => span.file,
      ),
      lookups: owned(
        ({ model }) => model.lookups,
        ({ span }) => span.file,
      ),
      modules: new Map(parts.flatMap(({ model }) => [...(model.modules ?? [])])),
      silences: parts.flatMap(({ model }) => model.silences),
    },
    plans: owned(
      ({ plans }) => plans,
      ({ call }) => call.span.file,
    ),
    scannedFolders: parts.flatMap(({ scannedFolders }) => scannedFolders),
    libraryFiles: parts.flatMap(({ libraryFiles }) => libraryFiles),
    edit: (file) => ownerOf(file)?.edit(file),
  };
}
