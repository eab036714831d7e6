import { createRequire } from 'node:module';
import { parseArguments } from './arguments.js';
import { UsageError, type Status } from './command.js';
import { commandHelp, overview } from './help.js';

/** Runs the command line. 1 is a fault in the project, 2 one in the command line, and 70 one in Prewire. */
export async function main(args: readonly string[]): Promise<Status> {
  try {
    const request = parseArguments(args);
    if (request.kind === 'command') return await (await request.command.load()).default(request.invocation);
    if (request.kind === 'help') console.log(commandHelp(request.name, request.command));
    else console.log(request.kind === 'version' ? version() : overview());
    return 0;
  } catch (error) {
    if (!(error instanceof UsageError)) return reportCrash(error);
    console.error(`prewire: ${error.message}`);
    return 2;
  }
}

/** Bad input gives diagnostics, so whatever is thrown is Prewire's own fault. Returns the exit code. */
export function reportCrash(error: unknown): number {
  console.error(
    'prewire: internal error. This is a bug in Prewire, not in your program. Please report it with the lines below.\n' +
      `Prewire ${version()}, Node ${process.versions.node}, ${process.platform}`,
  );
  console.error(error);
  return 70;
}

function version(): string {
  return (createRequire(import.meta.url)('prewire/package.json') as { version: string }).version;
}
