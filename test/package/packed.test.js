import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { listFiles, root } from '../support/files.js';
import { packed } from '../support/packed.js';
import { run, runOrThrow } from '../support/processes.js';
import { assertMainJob } from './main-job.js';

const tool = (name) => path.join(root, 'node_modules/.bin', name);

test('the packed package runs the main job', async () => {
  const { installed } = await packed();
  assertMainJob(await run('npm', ['start'], { cwd: installed }));
  assert.not(fs.existsSync(path.join(installed, 'examples/early-bean/dist')), 'the refused build wrote something');
});

test('installing it pulls in no optional peer', async () => {
  const { installed } = await packed();
  const { peerDependencies = {}, dependencies } = JSON.parse(fs.readFileSync(path.join(installed, 'package.json')));
  const present = Object.keys(peerDependencies)
    .filter((name) => !(name in dependencies))
    .filter((name) => ['..', 'node_modules'].some((place) => fs.existsSync(path.join(installed, place, name))));
  assert.equal(present, []);
});

test('it imports only what it declares', async () => {
  const { installed } = await packed();
  const manifest = JSON.parse(fs.readFileSync(path.join(installed, 'package.json')));
  const declared = [manifest.name, ...Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies })];
  const modules = listFiles(path.join(installed, 'dist')).filter((file) => /\.c?js$/.test(file));
  const undeclared = modules.flatMap((file) => {
    const { importedFiles } = ts.preProcessFile(fs.readFileSync(path.join(installed, 'dist', file), 'utf8'));
    const packages = importedFiles.flatMap(({ fileName }) => /^(?!\.|node:)(@[^/]+\/)?[^/]+/.exec(fileName)?.[0] ?? []);
    return packages.filter((name) => !declared.includes(name)).map((name) => `${file}: ${name}`);
  });
  assert.equal(undeclared, []);
});

test('publint finds nothing', async () => {
  await runOrThrow(tool('publint'), ['run', '--strict', (await packed()).tarball]);
});

test("its types resolve for ES modules and bundlers, and the runtime's for CommonJS too", async () => {
  const runtime = ['--entrypoints', '.', 'redis', 'transaction', 'settings/yaml'];
  await runOrThrow(tool('attw'), [(await packed()).tarball, '--no-definitely-typed', ...runtime]);
  await runOrThrow(tool('attw'), ['--profile', 'esm-only', '--no-definitely-typed', (await packed()).tarball]);
});

test('no lock file names a registry', () => {
  const isSkipped = (name) => name === 'node_modules' || name.startsWith('.');
  const locks = listFiles(root, isSkipped).filter((file) => path.basename(file) === 'package-lock.json');
  assert.ok(locks.includes('package-lock.json'));
  for (const lock of locks) assert.not.match(fs.readFileSync(path.join(root, lock), 'utf8'), /"resolved": "http/, lock);
});

test.run();
