import { report } from '../diagnostics/report.js';
import { exitWith } from './terminal.js';

/** The name of the runtime, where it only stands in for Node. */
export function otherRuntime(): 'Bun' | 'Deno' | undefined {
  return process.versions['bun'] ? 'Bun' : process.versions['deno'] ? 'Deno' : undefined;
}

/** Ends the process unless it is Node's. */
export function requireNode(what: string): void {
  const runtime = otherRuntime();
  if (runtime) exitWith([report('other-runtime', undefined, { what, runtime })]);
}
