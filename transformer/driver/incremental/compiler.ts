import type { Compilation } from '../../compilation.js';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { createReadCache, type ReadCache } from '../../read/cache.js';
import { firstOfEachRun } from '../compilers/typescript-errors.js';
import { isInstalled } from '../files.js';
import { forgetOutdated, reachOf, type ImportGraph, type Loaded, type Reach } from './affected.js';

/** A program as it stood at one moment. */
export interface ProgramState extends Loaded {
  /** Those of some of its files, if not of all. */
  syntaxErrors(files: readonly string[]): Diagnostic[];
  /** It will not be asked again. */
  dispose(): void;
}

/** Where the states of one program come from. */
export interface States<State extends ProgramState> {
  /** Loads the program afresh, with these files among its roots. */
  load(scanned: readonly string[]): State;
  compile(state: State, readCache: ReadCache): Compilation;
}

export interface Compiled<State> {
  readonly state: State;
  readonly syntaxErrors: readonly Diagnostic[];
  /** Absent where there are syntax errors. */
  readonly compilation?: Compilation;
}

/** Compiles one program again and again. It adds the files that scans ask for, and reads only what an edit can affect. */
export interface IncrementalCompiler<State extends ProgramState> {
  /** The files that only a `@ComponentScan` brings into the program. */
  scanned(): readonly string[];
  /** Starts from nothing. */
  restart(states: States<State>): Compiled<State>;
  /** Goes on to a state that has the `scanned` files, and differs from the last by edits to some files. */
  advance(states: States<State>, next: State, edited: readonly string[]): Compiled<State>;
}

/** `onReach` is told of the files whose types may have changed. */
export function incrementalCompiler<State extends ProgramState>(
  onReach: (reach: Reach) => void = () => {},
): IncrementalCompiler<State> {
  const readCache = createReadCache();
  const imports: ImportGraph = new Map();
  let scanned: readonly string[] = [];
  /** The state that the caches describe, and the files edited since. It lags behind while there are syntax errors. */
  let known: State | undefined;
  const editedSince = new Set<string>();
  /** A later state that has syntax errors. */
  let broken: State | undefined;

  function forget(reach: Reach): void {
    forgetOutdated(readCache, reach);
    onReach(reach);
  }

  function reload(states: States<State>, files: readonly string[]): Compiled<State> {
    for (const state of [known, broken]) state?.dispose();
    known = broken = undefined;
    scanned = files;
    return build(states, states.load(scanned));
  }

  function build(states: States<State>, state: State): Compiled<State> {
    const before = new Set(known?.files);
    const unparsed = state.files.filter((file) => !isInstalled(file) && (editedSince.has(file) || !before.has(file)));
    const syntaxErrors = firstOfEachRun(state.syntaxErrors(unparsed));
    if (syntaxErrors.length > 0) return { state: (broken = state), syntaxErrors };

    if (known) {
      const last = known;
      // An editor may cancel the comparison half way, and the next state then starts from nothing.
      known = undefined;
      const reach = reachOf(
        [...editedSince].filter((file) => before.has(file)),
        last,
        state,
        imports,
      );
      last.dispose();
      known = state;
      // The edit may have narrowed a scan.
      if (reach.kind !== 'bodies' && scanned.length > 0) return reload(states, []);
      forget(reach);
    } else {
      forget({ kind: 'everything' });
      imports.clear();
    }
    known = state;
    editedSince.clear();
    const compilation = states.compile(state, readCache);
    // A file that is still missing once it is a root cannot be read, and TypeScript says so.
    const tried = new Set(scanned);
    const missing = compilation.missingFiles.filter((file) => !tried.has(file));
    return missing.length > 0 ? reload(states, [...scanned, ...missing]) : { state, syntaxErrors, compilation };
  }

  return {
    scanned: () => scanned,
    restart: (states) => reload(states, []),
    advance(states, next, edited) {
      // With syntax errors, the edit may have removed the scan that brought the broken file in.
      if (scanned.length > 0 && (broken || !known)) {
        next.dispose();
        return reload(states, []);
      }
      broken?.dispose();
      broken = undefined;
      for (const file of edited) editedSince.add(file);
      return build(states, next);
    },
  };
}
