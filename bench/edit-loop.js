// Starting a program of 200 beans from source, against tsx on the same classes wired by hand: node bench/edit-loop.js [rounds]
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { beanFile, beanSource, needsOf, writeProject } from './compile-project.js';
import { median, pairedRatio, printTable } from './report.js';

const rounds = Number(process.argv[2] ?? 5);
const [beans, testFiles] = [200, 20];
const indexes = Array.from({ length: beans }, (_, index) => index);
const loaders = { tsx: import.meta.resolve('tsx'), prewire: 'prewire/register' };

const plain = (source) => source.replace(/^import .*'prewire';\n|@\w+\(.*\)/gm, '');

function writeByHand(folder) {
  writeProject(folder, beans, 'typescript');
  for (const index of indexes) fs.writeFileSync(path.join(folder, beanFile(index)), plain(beanSource(index)));
  const lines = [
    ...indexes.map((index) => `import { Bean${index} } from '../${beanFile(index).replace(/ts$/, 'js')}';`),
    ...indexes.map(
      (index) => `const bean${index} = new Bean${index}(${needsOf(index).map((other) => `bean${other}`)});`,
    ),
    'console.log(bean0.report([1]));',
  ];
  fs.writeFileSync(path.join(folder, 'src/main.ts'), lines.join('\n'));
}

function timed(cwd, args, env = {}) {
  const began = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });
  const ms = performance.now() - began;
  assert.equal(status, 0, stdout + stderr);
  return { ms, stdout };
}

/** For each contender, the time of each round: of a start after an edit to one method, and of the next start. */
function measureStarts(contenders) {
  const samples = contenders.map(() => ({ edited: [], unchanged: [] }));
  // Round 0 fills the caches.
  for (let round = 0; round <= rounds; round++) {
    contenders.forEach(({ folder, loader }, position) => {
      const source = beanSource(0, round);
      fs.writeFileSync(path.join(folder, beanFile(0)), loader === 'tsx' ? plain(source) : source);
      for (const kind of ['edited', 'unchanged']) {
        const { ms, stdout } = timed(folder, ['--import', loaders[loader], 'src/main.ts']);
        assert.equal(stdout, `bean0:${1 + round}\n`);
        if (round > 0) samples[position][kind].push(ms);
      }
    });
  }
  return samples;
}

/** One run of the test files from an empty cache, and one with no cache, in which each process compiles the project. */
function measureTests(folder) {
  const files = Array.from({ length: testFiles }, (_, index) => `src/case${index}.test.ts`);
  for (const file of files) fs.writeFileSync(path.join(folder, file), "import './main.js';\n");
  fs.rmSync(path.join(folder, 'node_modules/.cache'), { recursive: true, force: true });
  const args = ['--import', loaders.prewire, '--test', ...files];
  return [timed(folder, args).ms, timed(folder, args, { PREWIRE_CACHE: '0' }).ms];
}

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'prewire-bench-')));
try {
  const contenders = [
    { name: 'tsx, by hand', loader: 'tsx' },
    { name: 'Prewire, TypeScript 6', loader: 'prewire', typescript: 'typescript' },
    { name: 'Prewire, TypeScript 7', loader: 'prewire', typescript: 'typescript7' },
  ].map((each, position) => ({ ...each, folder: path.join(scratch, String(position)) }));
  for (const { folder, typescript } of contenders) {
    if (typescript) writeProject(folder, beans, typescript);
    else writeByHand(folder);
  }

  const samples = measureStarts(contenders);
  const cells = (position, kind) => [
    median(samples[position][kind]).toFixed(0),
    pairedRatio(samples[position][kind], samples[0][kind]).toFixed(2),
  ];
  printTable(`Starting ${beans} beans from source: medians of ${rounds} rounds`, [
    ['', 'Unchanged, ms', '× tsx', 'After an edit, ms', '× tsx'],
    ...contenders.map(({ name }, position) => [name, ...cells(position, 'unchanged'), ...cells(position, 'edited')]),
  ]);

  const [shared, each] = measureTests(contenders[2].folder);
  printTable(`${testFiles} test files under node --test, TypeScript 7: one run`, [
    ['', 'ms', 'Ratio'],
    ['No cache', each.toFixed(0), '1.00'],
    ['From an empty cache', shared.toFixed(0), (shared / each).toFixed(2)],
  ]);
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
