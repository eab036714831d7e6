import { dirname, resolve } from 'node:path';
import { globSync } from 'tinyglobby';
import { openCachedSession, type CachedSession } from '../../driver/cache/session.js';
import { configCandidates } from '../../driver/config/tsconfig.js';
import { isFile, isInstalled, isSourceName } from '../../driver/files.js';
import { perProcess } from '../../driver/per-process.js';

/** What Prewire reads of Jest's configuration of one project. */
export interface JestConfig {
  readonly rootDir: string;
  readonly roots: readonly string[];
  readonly testMatch: readonly string[];
  readonly testRegex: readonly (string | RegExp)[];
  readonly testPathIgnorePatterns: readonly string[];
  readonly setupFiles: readonly string[];
  readonly setupFilesAfterEnv: readonly string[];
}

/** The Prewire project of one of Jest's. Where there is none at Jest's root, each file has the one nearest to it. */
export function sessionFor(config: JestConfig, tsconfig: string | undefined, file: string): CachedSession {
  const named = tsconfig && resolve(config.rootDir, tsconfig.replace('<rootDir>', '.'));
  const nearest = (from: string) => configCandidates({ from }).find(isFile);
  const project = named ?? nearest(config.rootDir) ?? nearest(dirname(file));
  const key = JSON.stringify([project, config.roots, config.testMatch, config.testRegex.map(String)]);
  const open = sessions();
  if (!open.has(key)) {
    const isOwn = (test: string) => named ?? (nearest(config.rootDir) || nearest(dirname(test)) === project);
    const companions = () => entriesOfTests(config).filter(isOwn);
    open.set(key, openCachedSession({ tsconfig: project, from: config.rootDir, host: {}, companions }));
  }
  return open.get(key)!;
}

/** Looks on disk, and gives a number that has grown if any project has changed. */
export function refreshProjects(): number {
  const changes = perProcess('jest changes', () => ({ count: 0 }));
  for (const session of sessions().values()) if (session.refresh()) changes.count++;
  return changes.count;
}

/** Jest makes a transformer for each test file. */
function sessions(): Map<string, CachedSession> {
  return perProcess('jest sessions', () => new Map());
}

function entriesOfTests({ roots, testMatch, testRegex, testPathIgnorePatterns, ...config }: JestConfig): string[] {
  const matches = (patterns: readonly (string | RegExp)[], file: string) =>
    patterns.some((pattern) => new RegExp(pattern).test(resolve(file)));
  const patterns = testRegex.length > 0 ? ['**/*.{ts,tsx,mts,cts}'] : testMatch;
  const tests = roots
    .flatMap((cwd) =>
      globSync(patterns, { cwd, absolute: true, ignore: ['**/node_modules/**'], followSymbolicLinks: false }),
    )
    .filter((file) => (testRegex.length === 0 || matches(testRegex, file)) && !matches(testPathIgnorePatterns, file));
  return [...tests, ...config.setupFiles, ...config.setupFilesAfterEnv].filter(
    (file) => isSourceName(file) && !isInstalled(file),
  );
}
