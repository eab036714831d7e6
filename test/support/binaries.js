import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** Debian keeps PostgreSQL's server programs off the PATH, in a folder for each version. */
const POSTGRESQL = '/usr/lib/postgresql';
/** Where .ci/run puts Valkey if Debian has none. */
const VALKEY = path.join(os.homedir(), '.cache/prewire/valkey/bin');

/**
 * The path of the first of the named programs that is installed. Where none is, it says so in one line and ends
 * the test file: as a pass, or under CI=true as a failure. Call it at the top of a file whose tests all need it.
 */
export function requireBinary(...names) {
  const versions = fs.existsSync(POSTGRESQL) ? fs.readdirSync(POSTGRESQL).sort((a, b) => b - a) : [];
  const folders = [
    ...(process.env.PATH ?? '').split(path.delimiter),
    ...versions.map((version) => path.join(POSTGRESQL, version, 'bin')),
    VALKEY,
  ];
  const candidates = names.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  const found = candidates.find((file) => fs.statSync(file, { throwIfNoEntry: false })?.isFile());
  if (found) return found;

  // test/run.js recognises this line.
  fs.writeSync(1, `Not run: ${names[0]} is not installed, so the tests that need it are left out.\n`);
  process.exit(process.env.CI === 'true' ? 1 : 0);
}
