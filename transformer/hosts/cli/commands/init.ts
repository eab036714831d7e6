import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import { isFile } from '../../../driver/files.js';
import { writeAll } from '../../../driver/output/write.js';
import type { Invocation, Status } from '../command.js';
import { hosts } from '../init/hosts.js';
import { planSetUp } from '../init/set-up.js';
import { show } from '../output.js';

/** Unlike the other commands, this one never looks upwards: a new folder inside a project is a new project. */
export default function init({ flags, tsconfig: place = process.cwd() }: Invocation): Status {
  const tsconfig = isFile(place) || place.endsWith('.json') ? place : join(place, 'tsconfig.json');
  const { diagnostics, files, steps } = planSetUp(tsconfig, hosts[String(flags.host ?? 'cli')]!);
  const lines = files.map(({ path }) => `${existsSync(path) ? 'Added to' : 'Wrote'} ${relative('.', path)}`);
  if (!show(diagnostics) || !show(writeAll(files))) return 1;

  console.log(lines.length > 0 ? lines.join('\n') : 'Nothing to change.');
  console.log(`\nNext:\n${steps.map((step) => `  ${step}`).join('\n')}`);
  return 0;
}
