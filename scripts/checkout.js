// Brings a checkout up to date. It runs before anything is installed, so it imports only from Node.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = path.resolve(fileURLToPath(import.meta.url), '../..');

/** False in an installed package, which comes built and has no sources. */
export const isCheckout = fs.existsSync(path.join(root, 'transformer'));

/** Installs the dependencies of the package in a folder, unless they are there as its lock file has them. */
export function install(folder, flags = []) {
  const cwd = path.join(root, folder);
  const { packages } = readJson(path.join(cwd, 'package-lock.json'));
  const isCurrent = Object.entries(packages).every(([place, { version, optional, link }]) => {
    if (optional || !place.startsWith('node_modules/')) return true;
    const manifest = path.join(cwd, place, 'package.json');
    return fs.existsSync(manifest) && (link || readJson(manifest).version === version);
  });
  // npm writes this file last, so an interrupted install lacks it.
  if (isCurrent && fs.existsSync(path.join(cwd, 'node_modules/.package-lock.json'))) return;

  console.error(`Installing the dependencies of ${path.join(folder, 'package.json')}`);
  const args = ['ci', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error', ...flags];
  // On Windows npm is a batch file, which only a shell can start.
  runOrExit('npm', args, { cwd, shell: process.platform === 'win32' });
}

/** Builds dist/ afresh, unless it was built from these very sources. */
export function build() {
  const stamp = path.join(root, 'node_modules/.cache/prewire-build');
  const fingerprint = () =>
    hashOf([
      'tsconfig.json',
      'package.json',
      'package-lock.json',
      'scripts/commonjs.js',
      'runtime',
      'transformer',
      'dist',
    ]);
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === fingerprint()) return;

  console.error('Building dist/');
  fs.rmSync(path.join(root, 'dist'), { recursive: true, force: true });
  // By path, since three versions of TypeScript are installed and each offers a `tsc`.
  runOrExit(process.execPath, ['node_modules/typescript/bin/tsc'], { cwd: root });
  runOrExit(process.execPath, ['scripts/commonjs.js'], { cwd: root });
  for (const command of Object.values(readJson(path.join(root, 'package.json')).bin ?? {})) {
    fs.chmodSync(path.join(root, command), 0o755);
  }
  fs.mkdirSync(path.dirname(stamp), { recursive: true });
  fs.writeFileSync(stamp, fingerprint());
}

/** Installs and builds the package itself. None of its dependencies needs an install script. */
export function installAndBuild() {
  install('.', ['--ignore-scripts']);
  build();
}

export function readJson(file) {
  return JSON.parse(fs.readFileSync(file, 'utf8'));
}

function hashOf(names) {
  const hash = createHash('sha256');
  const add = (name) => {
    const file = path.join(root, name);
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    if (stats?.isFile()) hash.update(`${name}\0`).update(fs.readFileSync(file));
    else if (stats) for (const child of fs.readdirSync(file).toSorted()) add(`${name}/${child}`);
  };
  names.forEach(add);
  return hash.digest('hex');
}

function runOrExit(command, args, options) {
  // All output goes to standard error, which leaves standard output to `npm pack --json`.
  const { status, error } = spawnSync(command, args, { ...options, stdio: ['ignore', 2, 2] });
  if (error) console.error(`${command} could not be started: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}
