import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hasErrors } from '../../diagnostics/report.js';
import type { Session } from '../../driver/modules/session.js';
import type { ModuleSource } from '../../driver/modules/source.js';
import { buildError, plainText } from '../../driver/terminal.js';
import { watchProject } from '../../driver/watch.js';

/** What Rollup's plugin context and those of Vite's bundlers have in common. */
export interface HookContext {
  readonly meta: { readonly watchMode: boolean };
  addWatchFile(file: string): void;
  warn(message: string): void;
}

/** The parts of a build that are the same in Rollup and in Vite. */
export interface Lifecycle {
  /** Brings the project up to date, and throws if it has errors. */
  start(context: HookContext): void;
  /** Throws if the project has errors. */
  source(context: HookContext, file: string, text?: string): ModuleSource;
  /** Ends a build. A watch keeps its project for the next one. */
  end(): void;
  close(): void;
}

export function rollupLifecycle(session: Session): Lifecycle {
  let trigger: Trigger | undefined;
  let warned = new Set<string>();
  let seen: unknown;

  function announce(context: HookContext): void {
    const { diagnostics } = session.build();
    if (hasErrors(diagnostics)) throw buildError(diagnostics);
    if (seen === diagnostics) return;
    seen = diagnostics;
    const warnings = new Set(diagnostics.map((diagnostic) => plainText([diagnostic])));
    for (const warning of warnings) if (!warned.has(warning)) context.warn(warning);
    warned = warnings;
  }

  return {
    start(context) {
      trigger?.heard();
      session.refresh();
      seen = undefined;
      warned.clear();
      if (context.meta.watchMode) context.addWatchFile((trigger ??= createTrigger(session)).file);
      announce(context);
    },
    source(context, file, text) {
      const source = session.source(file, text);
      announce(context);
      return source!;
    },
    end() {
      if (!trigger) session.close();
    },
    close() {
      trigger?.close();
      trigger = undefined;
      session.close();
    },
  };
}

const repeatMs = 1000;

interface Trigger {
  readonly file: string;
  /** A build has started. */
  heard(): void;
  close(): void;
}

/**
 * A file that changes whenever the project does. A new file in a scanned folder must start a build, but given the
 * folder, the bundler would also watch the `node_modules` and its own output in there, and build without end.
 */
function createTrigger(session: Session): Trigger {
  const folder = mkdtempSync(join(tmpdir(), 'prewire-'));
  const file = join(folder, 'changes');
  const touch = () => writeFileSync(file, '.', { flag: 'a' });
  const remove = () => rmSync(folder, { recursive: true, force: true });
  touch();
  // The bundler begins to watch only some time after a build, so the call is repeated until it is heard.
  let repeating: NodeJS.Timeout | undefined;
  const heard = () => clearInterval(repeating);
  const stop = watchProject(session, () => {
    heard();
    touch();
    repeating = setInterval(touch, repeatMs);
  });
  process.once('exit', remove);
  return {
    file,
    heard,
    close() {
      heard();
      stop();
      process.off('exit', remove);
      remove();
    },
  };
}
