import type { ViteDevServer } from 'vite';
import { hasErrors } from '../../diagnostics/report.js';
import type { Session } from '../../driver/modules/session.js';
import type { Build } from '../../driver/project/project.js';
import { ownFiles } from '../../driver/watch.js';

/** What a development server, or Vitest, holds of the project. */
export interface Served {
  add(file: string): void;
  /** To be told of each file that changes on disk. */
  changed(file: string): void;
}

/**
 * Vite takes a module for current until its own file changes, but an edit in one file can change the code that Prewire
 * writes into another. Those are announced as changed too, which reloads the page or runs their tests again.
 */
export function trackServed(server: ViteDevServer, session: Session): Served {
  const fingerprints = new Map<string, string>();
  const watched = new Set<string>();
  let watchedBuild: Build | undefined;

  /** Vite watches its root, and a project may reach beyond that. */
  function watchOutsideRoot(): void {
    const build = session.build();
    if (watchedBuild === build) return;
    watchedBuild = build;
    for (const path of [...ownFiles(build), ...build.watch.folders]) {
      if (`${path}/`.startsWith(`${server.config.root}/`) || watched.has(path)) continue;
      watched.add(path);
      server.watcher.add(path);
    }
  }

  return {
    add(file) {
      fingerprints.set(file, session.fingerprint(file));
      watchOutsideRoot();
    },

    changed(edited) {
      if (!/\.(?:[cm]?[jt]sx?|json)$/.test(edited) || !session.refresh()) return;
      watchOutsideRoot();
      const stale = [...fingerprints.keys()].filter((file) => fingerprints.get(file) !== session.fingerprint(file));
      for (const file of stale) {
        for (const { moduleGraph } of Object.values(server.environments ?? [server])) moduleGraph.onFileChange(file);
      }

      // An error outdates every file, and one of them is enough to show it.
      const { diagnostics } = session.build();
      const blamed = stale.filter((file) => diagnostics.some(({ span }) => span?.file === file));
      const announced = !hasErrors(diagnostics) ? stale : blamed.length > 0 ? blamed : stale.slice(0, 1);
      for (const file of announced) {
        fingerprints.set(file, session.fingerprint(file));
        if (file !== edited) server.watcher.emit('change', file);
      }
    },
  };
}
