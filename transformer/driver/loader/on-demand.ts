import { dirname } from 'node:path';
import { openCachedSession, type CachedSession } from '../cache/session.js';
import { configCandidates } from '../config/tsconfig.js';
import { isFile } from '../files.js';
import type { ModuleSource } from '../modules/source.js';
import { listFiles } from '../project/disk.js';
import { exitWith, printingOnce } from '../terminal.js';

/**
 * Compiles the project when its first file is asked for, and ends the process if it has errors. A process that loads
 * no TypeScript, such as the one in which `node --test` waits for its children, never looks for a project.
 */
export function compileOnDemand(
  tsconfig: string | undefined,
  { warn }: { warn: boolean },
): (file: string) => ModuleSource {
  let session: CachedSession | undefined;
  const print = printingOnce();

  return (file) => {
    session ??= openCachedSession({
      tsconfig,
      from: dirname(file),
      host: { keepsNames: 'all' },
      // Node's test runner starts a process for each file.
      companions: process.env['NODE_TEST_CONTEXT'] ? () => testsBeside(file, tsconfig) : undefined,
    });
    const source = session.source(file);
    if (!source) return exitWith(session.diagnostics());
    if (warn) print(session.diagnostics());
    return source;
  };
}

/** The project's files whose names end as this test's does, as in `.test.ts`. */
function testsBeside(file: string, tsconfig: string | undefined): string[] {
  const ending = /[._-](?:test|spec)\.[cm]?tsx?$/.exec(file)?.[0];
  const configOf = (path: string) => configCandidates({ tsconfig, from: dirname(path) }).find(isFile);
  const config = configOf(file);
  if (!ending || !config) return [];
  const all = listFiles({ folders: [dirname(config)], names: /\.[cm]?tsx?$/ });
  return all.filter((other) => other.endsWith(ending) && configOf(other) === config);
}
