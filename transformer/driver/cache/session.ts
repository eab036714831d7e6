import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { hasErrors } from '../../diagnostics/report.js';
import type { HostTraits } from '../../model/host.js';
import { configCandidates, type ProjectPlace } from '../config/tsconfig.js';
import { isFile, isInstalled, realPath } from '../files.js';
import { plainSource, type ModuleSource } from '../modules/source.js';
import type * as opening from '../project/open.js';
import type { Project } from '../project/project.js';
import { spellingFinder } from '../project/spellings.js';
import type * as saving from './save.js';
import { isCurrent, type SavedBuild } from './saved.js';
import { openStore, type Store } from './store.js';

/** A project for a short-lived process, which compiles it only if no other process has. */
export interface CachedSession {
  /** A file with its edits, or `undefined` while the project has errors. A file that the project lacks joins it. */
  source(file: string): ModuleSource | undefined;
  /** Those of the build behind the last `source`. */
  diagnostics(): readonly Diagnostic[];
  /** Looks on disk, and returns whether that build is outdated. */
  refresh(): boolean;
  readonly store: Store;
}

export interface CachedSessionOptions extends ProjectPlace {
  readonly host: HostTraits;
  /**
   * The entries of the processes beside this one, such as the other test files. They join the program, so that one build
   * serves all even where the `tsconfig.json` leaves them out, and are dropped if it then has errors.
   */
  companions?(): readonly string[];
}

export function openCachedSession({ companions, ...options }: CachedSessionOptions): CachedSession {
  const config = configCandidates(options).find(isFile);
  const store = openStore(config ? dirname(config) : options.from);
  const nameOf = (entries: readonly string[]) => JSON.stringify(['build', config, options.host, entries]);
  let entries: readonly string[] = [];
  let current: { readonly saved: SavedBuild; find(file: string): ModuleSource | undefined } | undefined;
  let diagnostics: readonly Diagnostic[] = [];
  /** Kept for the next build, which can then read less. */
  let live: { readonly project: Project; readonly name: string } | undefined;

  function load(wanted: readonly string[]): SavedBuild | undefined {
    const text = store.read(nameOf(wanted), '');
    const saved = text === undefined ? undefined : (JSON.parse(text) as SavedBuild);
    return saved && isCurrent(saved.inputs) ? saved : undefined;
  }

  function compile(wanted: readonly string[]): SavedBuild {
    // The compiler takes longer to load than all the rest takes to run.
    const require = createRequire(import.meta.url);
    const { openProject } = require('../project/open.js') as typeof opening;
    const { saveBuild } = require('./save.js') as typeof saving;
    const name = nameOf(wanted);
    if (live?.name !== name) {
      live?.project.close();
      live = { name, project: openProject({ ...options, entries: wanted, importExtension: 'source' }) };
    }
    const { saved, isExact } = saveBuild(live.project);
    if (isExact && config) store.write(nameOf(includes(saved, wanted) ? [] : wanted), '', JSON.stringify(saved));
    // What was noted of the disk may be newer than the build, and must not pass for its inputs.
    return isExact ? saved : { ...saved, inputs: { ...saved.inputs, listing: '' } };
  }

  function obtain(wanted: readonly string[]): SavedBuild {
    const find = () => {
      const common = load([]);
      return common && includes(common, wanted) ? common : load(wanted);
    };
    return find() ?? store.inTurn(nameOf([]), () => find() ?? compile(wanted));
  }

  function build(own: readonly string[]): SavedBuild {
    const others = companions?.().map(realPath) ?? [];
    const all = [...new Set([...own, ...others])].toSorted();
    const saved = obtain(all);
    return hasErrors(saved.diagnostics) && all.length > own.length ? obtain(own) : saved;
  }

  return {
    store,
    diagnostics: () => diagnostics,
    source(file) {
      if (!current || hasErrors(current.saved.diagnostics) || !(current.find(file) ?? isInstalled(file))) {
        const own = [...new Set([...entries, realPath(file)])].filter((each) => isFile(each) && !isInstalled(each));
        current = withIndex(build(own.toSorted()));
        // A test file's error must not fail the next one.
        if (!hasErrors(current.saved.diagnostics)) entries = own;
      }
      const { saved, find } = current;
      diagnostics = saved.diagnostics;
      if (hasErrors(diagnostics)) return undefined;
      return { ...(find(file) ?? plainSource(file, saved.options)), file };
    },
    refresh() {
      if (!current || isCurrent(current.saved.inputs)) return false;
      current = undefined;
      return true;
    },
  };
}

function includes({ included }: SavedBuild, entries: readonly string[]): boolean {
  return entries.every(spellingFinder(new Set(included)));
}

function withIndex(saved: SavedBuild) {
  const sources = new Map(saved.sources.map((source) => [source.file, source]));
  const spellingOf = spellingFinder(new Set(sources.keys()));
  return { saved, find: (file: string) => sources.get(spellingOf(file) ?? '') };
}
