import fs from 'node:fs';
import path from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { listFiles, root, scratchFolder } from '../support/files.js';
import { run } from '../support/processes.js';
import { prewire } from './apps.js';

const examples = path.join(root, 'examples');
const isMade = (name) => ['node_modules', 'dist', '.tmp'].includes(name);
const files = listFiles(examples, isMade);
const textOf = (file) => fs.readFileSync(path.join(examples, file), 'utf8');
const projects = files.filter((file) => path.basename(file) === 'tsconfig.json').map(path.dirname);

const diagnosticsIn = (output) =>
  [...output.matchAll(/\b(?:error|warning) (?:PW\d+ )?([\w-]+):/g)].map(([, name]) => name);

/** The examples that are there to be refused, with their diagnostics. */
const REFUSED = { 'early-bean': ['early-bean'] };

/** The workspace is copied, and its library linked as `npm install` would, since a build writes into it. */
function libraryWorkspace() {
  const folder = scratchFolder();
  fs.cpSync(path.join(examples, 'library'), folder, {
    recursive: true,
    filter: (file) => !isMade(path.basename(file)),
  });
  fs.mkdirSync(path.join(folder, 'node_modules/@example'), { recursive: true });
  fs.symlinkSync(path.join(folder, 'rates'), path.join(folder, 'node_modules/@example/rates'), 'junction');
  fs.symlinkSync(root, path.join(folder, 'node_modules/prewire'), 'junction');
  return folder;
}

test('every source file is in a project that is strict', () => {
  for (const project of projects)
    assert.is(JSON.parse(textOf(`${project}/tsconfig.json`)).prewire?.strict, true, project);
  const strays = files.filter((file) => file.endsWith('.ts') && !projects.some((each) => file.startsWith(`${each}/`)));
  assert.equal(strays, []);
});

test('a warning is silenced only below a comment that gives the reason', () => {
  const unexplained = files
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) =>
      textOf(file)
        .split('\n')
        .filter(
          (line, i, lines) => line.includes('prewire-ignore') && !/^\s*\/\/ (?!prewire-ignore)\w/.test(lines[i - 1]),
        )
        .map((line) => `${file}: ${line.trim()}`),
    );
  assert.equal(unexplained, []);
});

// Nest's needs its packages, and is built without a warning in test/nest/example.test.js.
for (const project of projects.filter((each) => !each.startsWith('library/') && each !== 'nest')) {
  const expected = REFUSED[project] ?? [];
  test(`${project} has ${expected.join(' and ') || 'no diagnostic'}`, async () => {
    const { status, output } = await run(process.execPath, [prewire, 'check'], { cwd: path.join(examples, project) });
    const found = diagnosticsIn(output);
    assert.equal({ status, found }, { status: expected.length > 0 ? 1 : 0, found: expected }, output);
  });
}

test('the library and its application have no diagnostic', async () => {
  const { status, output } = await run(process.execPath, [prewire, 'build', '-p', 'shop'], { cwd: libraryWorkspace() });
  assert.is(status, 0, output);
  assert.equal(diagnosticsIn(output), []);
});

test.run();
