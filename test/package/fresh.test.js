import fs from 'node:fs';
import path from 'node:path';
import { test } from 'uvu';
import { requireBinary } from '../support/binaries.js';
import { root, temporaryFolder, writeFiles } from '../support/files.js';
import { run, runOrThrow } from '../support/processes.js';
import { assertMainJob } from './main-job.js';

const git = requireBinary('git');
const slow = { timeout: 600_000, env: { npm_config_prefer_offline: 'true' } };

/** A repository of the working tree as it is, committed or not, without what git ignores. */
async function freshRepository() {
  const cwd = temporaryFolder();
  const skipped = new Set(['.git', '.tmp', 'node_modules', 'dist', 'fixtures']);
  fs.cpSync(root, cwd, { recursive: true, filter: (file) => file === root || !skipped.has(path.basename(file)) });
  const settings = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];
  for (const command of [['init'], ['add', '.'], ['commit', '--no-verify', '--message', 'Snapshot']]) {
    await runOrThrow(git, [...settings.flatMap((setting) => ['-c', setting]), ...command], { cwd });
  }
  return cwd;
}

test('on a fresh clone, npm start alone installs, builds and runs the main job', async () => {
  assertMainJob(await run('npm', ['start'], { ...slow, cwd: await freshRepository() }));
});

test('installed from a git URL, the package runs the main job', async () => {
  const cwd = temporaryFolder();
  writeFiles(cwd, { 'package.json': { private: true } });
  await runOrThrow('npm', ['install', '--no-audit', `git+file://${await freshRepository()}`], { ...slow, cwd });
  assertMainJob(await run('npm', ['explore', 'prewire', '--', 'npm', 'start'], { cwd }));
});

test.run();
