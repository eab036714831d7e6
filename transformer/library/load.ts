import { posix } from 'node:path';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { report } from '../diagnostics/report.js';
import { joinPath } from '../model/paths.js';
import type { Facts } from '../model/program.js';
import { createFinder, type Found, type LibraryCache } from './find.js';
import { packagePrefix, type Metadata } from './format.js';
import { packagesOnDisk, realPath, stat, type Package } from './packages.js';
import { relocate, splitId } from './relocate.js';
import { isCurrent, placeOf, verify } from './verify.js';

export interface Libraries {
  readonly facts: readonly Facts[];
  /** After an error here a library's facts may be missing, and `not-a-library` would only repeat it. */
  readonly diagnostics: readonly Diagnostic[];
  /** The metadata files in use, and those at fault: what a watch must observe. */
  readonly files: readonly string[];
}

/**
 * Finds the metadata that covers a program's declaration files, and that of the libraries to which it refers. Ids come
 * back as `<declaration file>#<name>`, with the path by which the program knows the file, or else its real path.
 */
export function loadLibraries(declarationFiles: readonly string[], cache?: LibraryCache): Libraries {
  const finder = createFinder(cache);
  const packages = packagesOnDisk();
  /** Grows while it is walked. */
  const used = new Set<Found>();
  const beneath = new Map<Found, string[]>();
  /** The program may know a file through a link (`preserveSymlinks`), or as part of another copy of its package. */
  const spellings = new Map<string, string>();

  /** An earlier build with other roots may have left metadata nearer by, so a matching stamp decides. */
  function covering(file: string): Found | undefined {
    const chain = finder.above(posix.dirname(file));
    const listing = chain.filter((found) => found.listed.has(file));
    return (
      listing.find((found) => isCurrent(found, file, finder)) ??
      listing[0] ??
      chain.find((found) => found.parsed.kind !== 'metadata')
    );
  }

  /** TypeScript takes identical copies of a package for one, and so must matching. */
  function firstCopy(found: Found): Found {
    const home = packages.around(found.folder);
    const isSame = (other: Found) => {
      const otherHome = packages.around(other.folder);
      return (
        home?.version !== undefined &&
        home.name === otherHome?.name &&
        home.version === otherHome.version &&
        found.folder.slice(home.folder.length) === other.folder.slice(otherHome.folder.length) &&
        metadataOf(found)?.checksum === metadataOf(other)?.checksum
      );
    };
    return used.has(found) ? found : ([...used].find(isSame) ?? found);
  }

  /** Marks a library as used, and gives the path of one of its files in the copy that counts. */
  function use(found: Found, file: string): string {
    const first = firstCopy(found);
    used.add(first);
    return first.folder + file.slice(found.folder.length);
  }

  for (const spelled of declarationFiles) {
    if (finder.above(posix.dirname(spelled)).length === 0) continue;
    const file = realPath(spelled);
    const cover = covering(file);
    spellings.set(cover ? use(cover, file) : file, spelled);
    const nearest = cover ?? finder.above(posix.dirname(file))[0];
    if (nearest && !beneath.get(nearest)?.push(file)) beneath.set(nearest, [file]);
  }

  let programPackages: readonly Package[] | undefined;
  /** A package whose types a library used, but which it does not depend on, may still be in the program. */
  function packageFolder(name: string, from: Found): string | undefined {
    const installed = packages.resolve(name, from.folder);
    if (installed) return installed;
    const reference = metadataOf(from)?.references.find((other) => other.package === name);
    const referenced = reference && packages.around(joinPath(from.folder, reference.path));
    if (referenced?.name === name) return referenced.folder;
    programPackages ??= declarationFiles.flatMap((file) => packages.around(posix.dirname(file)) ?? []);
    return programPackages.find((other) => other.name === name)?.folder;
  }

  function absolute(path: string, from: Found): string {
    if (!path.startsWith(packagePrefix)) return joinPath(from.folder, path);
    const [, name = '', subpath = ''] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(path.slice(packagePrefix.length)) ?? [];
    return (packageFolder(name, from) ?? joinPath(from.folder, 'node_modules', name)) + subpath;
  }

  function declarationFile(path: string, name: string, from: Found): string {
    let file = absolute(path, from);
    if (from.listed.has(file)) return file;
    let cover = covering(file);
    if (!cover && !stat(file)) {
      // The installed version of another library may keep the class in another file.
      const [nearest] = finder.above(posix.dirname(file));
      const moved = metadataOf(nearest)?.facts.declarations.filter(
        ({ id, origin }) => origin === 'source' && splitId(id)[1] === name,
      );
      if (nearest && moved?.[0] && moved.length === 1) {
        file = joinPath(nearest.folder, splitId(moved[0].id)[0]);
        cover = nearest;
      }
    }
    return cover ? use(cover, file) : file;
  }

  const facts: Facts[] = [];
  for (const found of used) {
    const metadata = metadataOf(found);
    if (!metadata) continue;
    const ids = new Map<string, string>();
    const files = new Map<string, string>();
    const moved = relocate(metadata.facts, {
      id: (path, name) =>
        once(ids, `${path}#${name}`, () => {
          const file = declarationFile(path, name, found);
          return `${spellings.get(file) ?? file}#${name}`;
        }),
      file: (path) => once(files, path, () => absolute(path, found)),
    });
    const declarations = moved.declarations.map((declaration) =>
      declaration.origin === 'source' ? { ...declaration, origin: 'library' as const } : declaration,
    );
    facts.push({ ...moved, declarations });
  }

  const seen = [...new Set([...used, ...beneath.keys()])];
  const faults = seen.flatMap(
    (found) => verify(found, packages.around(found.folder), beneath.get(found) ?? [], finder) ?? [],
  );
  const copies = [...used].flatMap((found) => {
    const home = packages.around(found.folder);
    return home && metadataOf(found)?.facts.declarations.length ? [{ found, home }] : [];
  });
  // Not all that were seen: the project's own earlier output may lie above one of its hand-written declaration files.
  const files = new Set([...[...used].map(({ file }) => file), ...faults.map(({ span }) => span!.file)]);
  return { facts, diagnostics: [...faults, ...duplicates(copies)], files: [...files] };
}

function duplicates(copies: readonly { found: Found; home: Package }[]): Diagnostic[] {
  return [...new Set(copies.map(({ home }) => home.name))].flatMap((name) => {
    const named = copies.filter(({ home }) => home.name === name);
    // One package may hold several builds, such as ESM and CommonJS.
    const distinct = [...new Map(named.map((copy) => [copy.home.folder, copy])).values()];
    if (!distinct[1]) return [];
    const versions = distinct.map(({ home }) => home.version ?? 'no version');
    const notes = distinct.map(({ found }, index) => ({ text: `${name} ${versions[index]}`, span: placeOf(found) }));
    return report('duplicate-library', placeOf(distinct[1].found), { name, versions }, { notes });
  });
}

function metadataOf(found: Found | undefined): Metadata | undefined {
  return found?.parsed.kind === 'metadata' ? found.parsed.metadata : undefined;
}

function once(known: Map<string, string>, key: string, make: () => string): string {
  let value = known.get(key);
  if (value === undefined) known.set(key, (value = make()));
  return value;
}
