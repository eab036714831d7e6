import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** Debian keeps PostgreSQL's server programs off the PATH, in a folder for each version. */
const POSTGRESQL = '/usr/lib/postgresql';
/** Where .ci/run puts what Debian lacks. */
const fetched = (name) => path.join(os.homedir(), '.cache/prewire', name, 'bin');

/**
 * The path of the first of the named programs that is installed. Where none is, it says so in one line and ends
 * the test file: as a pass, or under CI=true as a failure. Call it at the top of a file whose tests all need it.
 */
export function requireBinary(...names) {
  const versions = fs.existsSync(POSTGRESQL) ? fs.readdirSync(POSTGRESQL).sort((a, b) => b - a) : [];
  const folders = [
    ...(process.env.PATH ?? '').split(path.delimiter),
    ...versions.map((version) => path.join(POSTGRESQL, version, 'bin')),
    fetched('valkey'),
    fetched('runtimes'),
  ];
  const candidates = names.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  const found = candidates.find((file) => fs.statSync(file, { throwIfNoEntry: false })?.isFile());
  return found ?? leaveOut(names[0]);
}

/** The folder that holds `node` of a major version, if that is this one or .ci/run has fetched it. */
export function nodeFolder(major) {
  const folder =
    Number.parseInt(process.versions.node) === major ? path.dirname(process.execPath) : fetched(`node${major}`);
  return fs.existsSync(folder) ? folder : undefined;
}

/** For tools that refuse Node 20: puts Node 24 first on the PATH, unless this one is as new. */
export function requireLaterNode() {
  if (Number.parseInt(process.versions.node) >= 24) return;
  process.env.PATH = `${nodeFolder(24) ?? leaveOut('Node 24')}${path.delimiter}${process.env.PATH}`;
}

/** test/run.js recognises this line. */
export const noticeOf = (what) => `Not run: ${what} is not installed, so the tests that need it are left out.`;

function leaveOut(what) {
  fs.writeSync(1, `${noticeOf(what)}\n`);
  process.exit(process.env.CI === 'true' ? 1 : 0);
}
