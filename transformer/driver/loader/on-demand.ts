import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type * as sessions from '../modules/session.js';
import type { Source } from '../modules/source.js';
import { exitWith, forTerminal } from '../terminal.js';

/**
 * Compiles the project when its first file is asked for, and ends the process if it has errors. A process that loads
 * no TypeScript, such as the one in which `node --test` waits for its children, never loads the compiler.
 */
export function compileOnDemand(tsconfig: string | undefined, { warn }: { warn: boolean }): (file: string) => Source {
  let session: sessions.Session | undefined;
  const shown = new Set<string>();

  return (file) => {
    if (!session) {
      const { openSession } = createRequire(import.meta.url)('../modules/session.js') as typeof sessions;
      session = openSession({
        tsconfig,
        from: dirname(file),
        entries: [file],
        importExtension: 'source',
        host: { keepsNames: 'all' },
      });
    }
    const source = session.source(file);
    const { diagnostics } = session.build();
    if (!source) return exitWith(diagnostics);
    for (const diagnostic of warn ? diagnostics : []) {
      const key = JSON.stringify([diagnostic.span, diagnostic.message]);
      if (!shown.has(key)) process.stderr.write(forTerminal([diagnostic]));
      shown.add(key);
    }
    return source;
  };
}
