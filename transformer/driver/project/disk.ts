import type { Stats } from 'node:fs';
import { entriesOf, isInside, readText, statOf } from '../files.js';

/** What a build read from disk. */
export interface Inputs {
  /** When it began to read, by the system clock. */
  readonly since: number;
  readonly files: ReadonlySet<string>;
  /** The folders, with all below them, in which a new file could have changed it. */
  readonly folders: readonly string[];
  /** The names of the files that count in those folders. */
  readonly names: RegExp;
  /** Whether a file on disk has the text that the build saw. `undefined` stands for a missing file. */
  saw(file: string, text: string | undefined): boolean;
}

export interface Changes {
  readonly edited: readonly string[];
  /** Whether a file has appeared or gone. */
  readonly moved: boolean;
}

/** Finds what has changed on disk since a build. */
export interface Disk {
  remember(inputs: Inputs): void;
  changes(): Changes;
}

/** Time stamps are coarse on some file systems: a file that was written this lately can change and keep its stamp. */
const settleMs = 2000;

/** Text that changes whenever a file does, if that file `isSettled`. */
export function stampOf(stats: Stats | undefined): string {
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : 'missing';
}

/** Whether a file that is read at this time cannot change again without a new stamp. */
export function isSettled(stats: Stats | undefined, readAt: number): boolean {
  return !stats || stats.ctimeMs < readAt - settleMs;
}

/** Time stamps say which files to look at, and their text decides, so that saving an unchanged file costs no build. */
export function createDisk(): Disk {
  let inputs: Inputs | undefined;
  let listing = new Set<string>();
  /** Only of files that are known to have, under that stamp, the text that the build saw. */
  let stamps = new Map<string, string>();

  function settle(file: string, stats: Stats | undefined, readAt: number): void {
    if (isSettled(stats, readAt)) stamps.set(file, stampOf(stats));
    else stamps.delete(file);
  }

  return {
    remember(next) {
      const before = inputs;
      inputs = next;
      stamps = new Map([...stamps].filter(([file]) => next.files.has(file)));
      for (const file of next.files) {
        const stats = before?.files.has(file) ? undefined : statOf(file);
        if (stats) settle(file, stats, next.since);
      }
      if (before?.names.source === next.names.source && before.folders.join('\0') === next.folders.join('\0')) return;
      // A file that appeared during the build may have come too late for it, so it must still count as new.
      const wasThere = (file: string) => next.files.has(file) || (statOf(file)?.ctimeMs ?? 0) < next.since + 1;
      listing = new Set(listFiles(next).filter(wasThere));
    },

    changes() {
      if (!inputs) return { edited: [], moved: false };
      const now = Date.now();
      const found = listFiles(inputs);
      let moved = found.length !== listing.size || found.some((file) => !listing.has(file));
      listing = new Set(found);
      const edited: string[] = [];
      for (const file of inputs.files) {
        const stats = statOf(file);
        if (stamps.get(file) === stampOf(stats)) continue;
        const text = readText(file);
        if (inputs.saw(file, text)) {
          settle(file, stats, now);
          continue;
        }
        stamps.delete(file);
        if (text === undefined) moved = true;
        else edited.push(file);
      }
      return { edited, moved };
    },
  };
}

/** The files with such names below some folders, leaving out hidden and installed ones. */
export function listFiles({ folders, names }: Pick<Inputs, 'folders' | 'names'>): string[] {
  const files: string[] = [];
  const queue = [...folders];
  for (const folder of queue) {
    for (const entry of entriesOf(folder)) {
      if (entry.isDirectory()) queue.push(`${folder}/${entry.name}`);
      else if (names.test(entry.name)) files.push(`${folder}/${entry.name}`);
    }
  }
  return [...new Set(files)];
}

/** Leaves out the folders that lie in another, and that a walk of it would reach. */
export function outermost(folders: Iterable<string>): string[] {
  const kept: string[] = [];
  for (const folder of [...new Set(folders)].toSorted()) {
    const reaches = (outer: string) =>
      isInside(outer, folder) && !/\/(\.|node_modules(\/|$))/.test(folder.slice(outer.length));
    if (!kept.some(reaches)) kept.push(folder);
  }
  return kept;
}
