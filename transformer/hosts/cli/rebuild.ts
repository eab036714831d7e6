import type { Build, Project } from '../../driver/project/project.js';
import { watchProject } from '../../driver/watch.js';
import { reportCrash } from './crash.js';

/** Calls `onBuild` now and after each change, until the returned function is called. */
export function onEachBuild(project: Project, onBuild: (build: Build) => void): () => void {
  let last = project.build();
  let crashed = false;
  onBuild(last);

  /** A build that has crashed leaves its work to do, which the look that follows each build must not take for an edit. */
  function refresh(): boolean {
    const changed = !crashed && project.refresh();
    crashed = false;
    return changed;
  }

  // Half-written code is the likeliest to meet a bug of ours, and the next edit may well be past it.
  const stop = watchProject({ build: () => last, refresh }, () => {
    try {
      last = project.build();
      onBuild(last);
    } catch (error) {
      crashed = true;
      reportCrash(error);
    }
  });
  return () => {
    stop();
    project.close();
  };
}
