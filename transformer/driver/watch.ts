import { existsSync, watch, type FSWatcher } from 'node:fs';
import { dirname, join } from 'node:path';
import { entriesOf, isInstalled } from './files.js';
import type { Build, Project } from './project/project.js';

/** Editors save in several steps, and a checkout touches many files. */
const settleMs = 50;
const pollMs = 500;

/**
 * Calls `onChange` whenever the project has changed on disk, until the returned function is called. Folders are
 * watched rather than files, because an editor that saves by renaming leaves a file's watcher deaf.
 */
export function watchProject(project: Pick<Project, 'build' | 'refresh'>, onChange: () => void): () => void {
  let watchers: FSWatcher[] = [];
  let timer: NodeJS.Timeout | undefined;

  function schedule(delay: number): void {
    timer ??= setTimeout(() => {
      timer = undefined;
      // Watch first, then look: nothing can happen unseen in between.
      observe();
      if (!project.refresh()) return;
      onChange();
      // The new build may rest on other folders.
      schedule(settleMs);
    }, delay);
  }

  function observe(): void {
    const build = project.build();
    const previous = watchers;
    const parents = ownFiles(build).map((file) => nearestFolder(dirname(file)));
    let complete = true;
    // All are opened anew, since a folder that was deleted and made again has the old name but not the old watcher.
    watchers = [...new Set([...watchedFolders(build), ...parents])].flatMap((folder) => {
      try {
        return watch(folder, () => schedule(settleMs)).on('error', () => schedule(pollMs));
      } catch {
        complete = false;
        return [];
      }
    });
    for (const watcher of previous) watcher.close();
    if (!complete) schedule(pollMs);
  }

  schedule(0);
  return () => {
    clearTimeout(timer);
    for (const watcher of watchers) watcher.close();
  };
}

/** The files that a build rests on, without those of installed packages. */
export function ownFiles(build: Build): string[] {
  return build.watch.files.filter((file) => !isInstalled(file));
}

/** Each folder in which a new file can change the build, for watchers that do not descend by themselves. */
export function watchedFolders(build: Build): string[] {
  const folders = new Set(build.watch.folders.filter((folder) => existsSync(folder)));
  // A set's iterator also visits what is added on the way.
  for (const folder of folders)
    for (const entry of entriesOf(folder)) if (entry.isDirectory()) folders.add(join(folder, entry.name));
  return [...new Set([...folders, ...build.watch.folders.map(nearestFolder)])];
}

function nearestFolder(folder: string): string {
  return existsSync(folder) || dirname(folder) === folder ? folder : nearestFolder(dirname(folder));
}
