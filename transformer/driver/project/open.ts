import { dirname } from 'node:path';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { chooseEngine, type Choice, type EngineOptions } from '../compilers/choose.js';
import type { Engine } from '../compilers/engine.js';
import { configCandidates, missingConfig, type ProjectPlace } from '../config/tsconfig.js';
import { absolute, isFile, realPath } from '../files.js';
import { projectBuilder, type Outcome, type ProjectBuilder } from './builder.js';
import { createDisk } from './disk.js';
import type { Build, Project, ProjectOptions } from './project.js';

/** Opens a project. Nothing is read until its first `build()`. */
export function openProject(options: ProjectOptions, engineOptions: EngineOptions = {}): Project {
  const { parsedFiles = new Map() } = engineOptions;
  const disk = createDisk();
  const entries = new Set(options.entries?.map((file) => absolute(options.from, file)));
  /** Entries that a bundler came across. Deleting one of them is no error. */
  const found = new Set<string>();
  let open: { readonly choice: Choice; readonly engine: Engine; readonly builder: ProjectBuilder } | undefined;
  let last: Outcome | undefined;
  const edited = new Set<string>();
  let mustReopen = true;
  /** Takes the place of a TypeScript 7 that failed between builds. */
  let substitute: Choice | undefined;

  const currentEntries = () => [...new Set([...entries, ...[...found].filter(isFile)].map(realPath))];

  function close(): void {
    open?.engine.close();
    open = undefined;
    mustReopen = true;
  }

  function reopen(): Outcome {
    close();
    const candidates = configCandidates(options);
    const file = candidates.find(isFile);
    if (!file) return withoutConfig(options, candidates);
    const choice = substitute ?? chooseEngine(dirname(file), { ...engineOptions, parsedFiles });
    substitute = undefined;
    return start(choice, file);
  }

  function start(choice: Choice, configFile: string): Outcome {
    let engine: Engine | undefined;
    try {
      engine = choice.open();
      const builder = projectBuilder(engine, configFile, options, currentEntries());
      const outcome = builder.build([]);
      open = { choice, engine, builder };
      return outcome;
    } catch (error) {
      engine?.close();
      if (!choice.fallback) throw error;
      return start(choice.fallback(error), configFile);
    }
  }

  /** Runs something that may talk to TypeScript 7. If that fails, the next build is TypeScript 6's. */
  function guarded<Result>(action: () => Result): Result | undefined {
    try {
      return action();
    } catch (error) {
      if (!open?.choice.fallback) throw error;
      substitute = open.choice.fallback(error);
      mustReopen = true;
      return undefined;
    }
  }

  function update(): Outcome | undefined {
    const outcome = guarded(() => open?.builder.build([...edited]));
    // An entry that was in the program only through an import may have lost that import.
    return outcome && currentEntries().every((file) => outcome.build.spellingOf(file)) ? outcome : undefined;
  }

  function build(): Build {
    if (last && !mustReopen && edited.size === 0) return last.build;
    const outcome = (mustReopen ? undefined : update()) ?? reopen();
    mustReopen = false;
    edited.clear();
    disk.remember(outcome.build.inputs);
    last = { ...outcome, build: published(outcome.build) };
    return last.build;
  }

  function published({ typeErrors, ...inner }: Build): Build {
    let errors: readonly Diagnostic[] | undefined;
    const warnings = inner.compilation ? (open?.choice.warnings ?? []) : [];
    const result: Build = {
      ...inner,
      diagnostics: [...warnings, ...inner.diagnostics],
      typeErrors() {
        if (!inner.compilation) return [];
        errors ??= open && last?.build === result ? guarded(typeErrors) : undefined;
        // This build's compiler has failed, closed or moved on, so the answer is that of the project as it is now.
        if (!errors) {
          const current = build();
          const unseen = current.diagnostics.filter(
            ({ name }) => name === 'compiler-fallback' && warnings.length === 0,
          );
          errors = [...unseen, ...current.typeErrors()];
        }
        return errors;
      },
    };
    return result;
  }

  return {
    build,
    refresh() {
      const changes = mustReopen ? undefined : guarded(() => disk.changes());
      for (const file of changes?.edited ?? []) edited.add(file);
      if (changes?.moved || changes?.edited.some((file) => !last?.follows(file))) mustReopen = true;
      return mustReopen || edited.size > 0;
    },
    include(file) {
      const path = realPath(absolute(options.from, file));
      if (entries.has(path) || found.has(path)) return;
      (isFile(path) ? found : entries).add(path);
      if (!last?.build.spellingOf(path)) mustReopen = true;
    },
    close,
  };
}

function withoutConfig(place: ProjectPlace, candidates: readonly string[]): Outcome {
  return {
    build: {
      diagnostics: [missingConfig(place)],
      compilerOf: () => undefined,
      describe: () => [],
      typeErrors: () => [],
      files: new Set(),
      spellingOf: () => undefined,
      watch: { files: candidates, folders: [] },
      included: [],
      inputs: {
        since: Date.now(),
        files: new Set(candidates),
        folders: [],
        names: /$^/,
        saw: (_, text) => text === undefined,
      },
    },
    follows: () => false,
  };
}
