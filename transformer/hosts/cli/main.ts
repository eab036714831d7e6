import { versionOf } from '../../driver/version.js';
import { parseArguments } from './arguments.js';
import { UsageError, type Status } from './command.js';
import { reportCrash } from './crash.js';
import { commandHelp, overview } from './help.js';

/** Runs the command line. 1 is a fault in the project, 2 one in the command line, and 70 one in Prewire. */
export async function main(args: readonly string[]): Promise<Status> {
  try {
    const request = parseArguments(args);
    if (request.kind === 'command') return await (await request.command.load()).default(request.invocation);
    if (request.kind === 'help') console.log(commandHelp(request.name, request.command));
    else console.log(request.kind === 'version' ? versionOf() : overview());
    return 0;
  } catch (error) {
    if (!(error instanceof UsageError)) return reportCrash(error);
    console.error(`prewire: ${error.message}`);
    return 2;
  }
}
