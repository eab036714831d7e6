import { readFileSync } from 'node:fs';
import { joinPath } from '../model/paths.js';
import { metadataName, parseMetadata, type Parsed } from './format.js';
import { parentInPackage, stat } from './packages.js';

/** One metadata file on disk. */
export interface Found {
  readonly folder: string;
  readonly file: string;
  readonly parsed: Parsed;
  /** The declaration files that it lists, by absolute path, each with its stamp if it has one. */
  readonly listed: ReadonlyMap<string, string | undefined>;
}

/** What was made of each file, with the size and the times that it had then. */
type Kept<Value> = Map<string, { readonly version: string; readonly value: Value }>;

export interface LibraryCache {
  readonly metadata: Kept<Found>;
  readonly texts: Kept<string | undefined>;
}

/** Reads metadata and declarations for one build. */
export interface Finder {
  /** The metadata in a folder and in those above it, nearest first. */
  above(folder: string): readonly Found[];
  /** The text of a file, or `undefined` where it cannot be read. */
  text(file: string): string | undefined;
}

/**
 * A package without metadata costs one `stat` for each of its folders. What is kept is checked against the
 * file's size and times on every use, so a host need not know when a library is rebuilt.
 */
export function createFinder({ metadata, texts }: LibraryCache = { metadata: new Map(), texts: new Map() }): Finder {
  const chains = new Map<string, readonly Found[]>();

  function remembered<Value>(
    cache: Kept<Value>,
    file: string,
    make: (text: string | undefined) => Value,
  ): Value | undefined {
    const stats = stat(file);
    if (!stats) return undefined;
    const version = `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
    const kept = cache.get(file);
    if (kept?.version === version) return kept.value;
    const value = make(read(file));
    cache.set(file, { version, value });
    return value;
  }

  function at(folder: string): Found | undefined {
    const file = joinPath(folder, metadataName);
    return remembered(metadata, file, (text): Found => {
      const parsed: Parsed = text === undefined ? { kind: 'broken', reason: 'it cannot be read' } : parseMetadata(text);
      const files = parsed.kind === 'metadata' ? parsed.metadata.files : [];
      return {
        folder,
        file,
        parsed,
        listed: new Map(files.map(({ path, stamp }) => [joinPath(folder, path), stamp])),
      };
    });
  }

  function above(folder: string): readonly Found[] {
    let chain = chains.get(folder);
    if (!chain) {
      const parent = parentInPackage(folder);
      const rest = parent === undefined ? [] : above(parent);
      const here = at(folder);
      chains.set(folder, (chain = here ? [here, ...rest] : rest));
    }
    return chain;
  }

  return { above, text: (file) => remembered(texts, file, (text) => text) };
}

function read(file: string): string | undefined {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return undefined;
  }
}
