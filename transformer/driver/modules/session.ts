import { createHash } from 'node:crypto';
import { dirname, resolve } from 'node:path';
import { hasErrors } from '../../diagnostics/report.js';
import { isFile, isInstalled, isSourceName } from '../files.js';
import { openProject } from '../project/open.js';
import type { Build, Project, ProjectOptions } from '../project/project.js';
import { metadataTypesOf, optionsOf, sourceOf } from './edited.js';
import { findFile } from './resolve.js';
import type { ModuleSource } from './source.js';

/** A project as a tool sees it that asks for one file at a time, over any number of builds. */
export interface Session {
  build(): Build;
  refresh(): boolean;
  /** Adds a file that the `tsconfig.json` may not include. */
  include(file: string): void;
  /** A file with its edits, or `undefined` while the project has errors. A file that the project lacks joins it. */
  source(file: string, text?: string): ModuleSource | undefined;
  /** Changes whenever the file's edits or the project's options do, which an edit in another file can bring about. */
  fingerprint(file: string): string;
  /** Frees the compiler. The next question opens it again. */
  close(): void;
}

export function openSession(options: ProjectOptions): Session {
  const included = new Set<string>();
  let project: Project | undefined;
  let current: Build | undefined;

  function build(): Build {
    if (!project) {
      project = openProject(options);
      for (const file of included) if (isFile(file)) project.include(file);
    }
    return (current ??= project.build());
  }

  function include(file: string): void {
    if (included.has(file) || isInstalled(file)) return;
    included.add(file);
    project?.include(file);
    current = undefined;
  }

  return {
    build,
    include,
    refresh() {
      const changed = project?.refresh() ?? false;
      if (changed) current = undefined;
      return changed;
    },
    source(file, text) {
      if (!project || !build().spellingOf(file)) include(file);
      return hasErrors(build().diagnostics) ? undefined : sourceOf(build(), file, text);
    },
    fingerprint(file) {
      const { diagnostics, spellingOf, compilation } = build();
      const path = spellingOf(file);
      const state = hasErrors(diagnostics)
        ? diagnostics
        : [optionsOf(build()), path && [compilation?.edit(path)?.code, metadataTypesOf(build(), path)]];
      return createHash('sha256').update(JSON.stringify(state)).digest('base64');
    },
    close() {
      project?.close();
      project = current = undefined;
    },
  };
}

/** Where a bundler's project is: at its first entry that is TypeScript, or else in its working folder. */
export function locateProject(
  folder: string,
  inputs: readonly string[],
  tsconfig: string | undefined,
): Omit<ProjectOptions, 'importExtension'> {
  const entries = inputs.flatMap((input) => findFile(resolve(folder, input)) ?? []).filter(isSourceName);
  return { tsconfig: tsconfig && resolve(folder, tsconfig), from: entries[0] ? dirname(entries[0]) : folder, entries };
}
