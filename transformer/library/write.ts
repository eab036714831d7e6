import { posix } from 'node:path';
import { joinPath } from '../model/paths.js';
import type { Facts } from '../model/program.js';
import { digest, metadataName, packagePrefix, printMetadata } from './format.js';
import { packagesOnDisk } from './packages.js';
import { relocate, splitId } from './relocate.js';

/** What a build with declarations knows. Paths are absolute, with forward slashes. */
export interface LibraryBuild {
  readonly facts: Facts;
  /** The declaration file that is emitted for each source file. Not empty. */
  readonly declarationFiles: ReadonlyMap<string, string>;
  /** The folders of the projects that this one references. */
  readonly referencedFolders: readonly string[];
  /** The metadata of the libraries that it uses, as text. */
  readonly upstream: readonly string[];
}

export interface LibraryOutput {
  readonly file: string;
  readonly text: string;
  /**
   * By declaration file. A stamp changes with the file's facts, and a configuration's with any fact that importing it
   * may bring in. So tools that only watch declarations, as `tsc -b` does, notice when a decorator changes.
   */
  readonly stamps: ReadonlyMap<string, string>;
}

/** Makes a library's metadata, in which no path depends on where it was built. The caller writes it. */
export function describeLibrary(build: LibraryBuild): LibraryOutput {
  const emitted = [...build.declarationFiles.values()].sort();
  const root = commonFolder(emitted);
  const packages = packagesOnDisk();
  const own = packages.around(root);

  const relative = (file: string) => {
    const path = posix.relative(`/${root}`, `/${file}`);
    return path.startsWith('../') ? path : `./${path}`;
  };
  const portable = (file: string) => {
    const other = build.declarationFiles.has(file) ? undefined : packages.around(posix.dirname(file));
    if (!other || other.folder === own?.folder) return relative(file);
    return `${packagePrefix}${other.name}${file.slice(other.folder.length)}`;
  };

  const facts = relocate(build.facts, {
    id: (file, name) => {
      const declarationFile = build.declarationFiles.get(file);
      return `${declarationFile ? relative(declarationFile) : portable(file)}#${name}`;
    },
    file: portable,
  });

  const references = build.referencedFolders.flatMap((folder) => {
    const other = packages.around(folder);
    return other && other.folder !== own?.folder ? [{ package: other.name, path: relative(other.folder) }] : [];
  });

  const held = new Map<string, unknown[]>();
  const hold = (path: string, fact: unknown) => held.get(path)?.push(fact) ?? held.set(path, [fact]);
  const everything = digest([facts, build.upstream.toSorted()]);
  for (const declaration of facts.declarations) {
    hold(splitId(declaration.id)[0], declaration.role === 'configuration' ? everything : declaration);
  }
  for (const lookup of facts.lookups) if (lookup.holder) hold(splitId(lookup.holder.id)[0], lookup);

  const stamps = new Map<string, string>();
  const files = emitted.map((file) => {
    const path = relative(file);
    if (held.has(path)) stamps.set(file, digest(held.get(path)));
    return { path, stamp: stamps.get(file) };
  });

  return { file: joinPath(root, metadataName), text: printMetadata({ files, references, facts }), stamps };
}

/** The deepest folder that holds all of the files. */
export function commonFolder(files: readonly string[]): string {
  let folder = posix.dirname(files[0] ?? '/');
  for (const file of files) {
    while (folder.includes('/') && folder !== '/' && !file.startsWith(`${folder}/`)) folder = posix.dirname(folder);
  }
  return folder;
}
