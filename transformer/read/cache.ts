import type { LibraryCache } from '../library/find.js';
import type { SourceModel } from '../model/source.js';

/** What one compile has read, for the next one of the same project. */
export interface ReadCache {
  /** By file. Its keeper deletes the entries that an edit may have outdated. */
  readonly sources: Map<string, SourceModel>;
  /** These check themselves against the disk. */
  readonly libraries: LibraryCache;
}

export function createReadCache(): ReadCache {
  return { sources: new Map(), libraries: { metadata: new Map(), texts: new Map() } };
}
