// The speed of `prewire check` and of a rebuild, as ratios from one run: node bench/compile.js [rounds]
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { root, writeProject } from './compile-project.js';

const rounds = Number(process.argv[2] ?? 5);
const { bin } = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
const commands = {
  tsc: ['node_modules/typescript/bin/tsc', '--noEmit'],
  check: [path.join(root, bin.prewire), 'check'],
  rebuild: [fileURLToPath(new URL('compile-rebuild.js', import.meta.url))],
};

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Notes the peak memory of a process and of its children, since TypeScript 7 runs in one. Needs Linux's /proc. */
function notePeaks(pid, peaks) {
  try {
    const [, kilobytes] = /VmHWM:\s+(\d+)/.exec(fs.readFileSync(`/proc/${pid}/status`, 'utf8'));
    peaks.set(pid, kilobytes / 1024);
    const children = fs.readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];
    for (const child of children) notePeaks(child, peaks);
  } catch {
    // It has ended, and its last reading stands.
  }
}

async function measure(command, cwd) {
  const began = performance.now();
  const child = spawn(process.execPath, commands[command], { cwd, stdio: ['ignore', 'pipe', 'pipe'] });
  const peaks = new Map();
  const sampler = setInterval(() => notePeaks(child.pid, peaks), 20);
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  const [status] = await once(child, 'close');
  const ms = performance.now() - began;
  clearInterval(sampler);
  assert.ok(status === 0 && !/warning PW/.test(output), `${command} did not pass cleanly:\n${output}`);
  return { ms, megabytes: [...peaks.values()].reduce((sum, peak) => sum + peak, 0), output };
}

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'prewire-bench-')));
try {
  const project = (beans, typescript) => {
    const folder = path.join(scratch, `${typescript}-${beans}`);
    writeProject(folder, beans, typescript);
    return folder;
  };
  const small = { 7: project(1000, 'typescript7'), 6: project(1000, 'typescript') };
  const large = { 7: project(10_000, 'typescript7'), 6: project(10_000, 'typescript') };
  const work = [
    ['tsc 7', 'tsc', small[7]],
    ...[7, 6].flatMap((major) => [
      [`small ${major}`, 'check', small[major]],
      [`large ${major}`, 'check', large[major]],
      [`rebuild ${major}`, 'rebuild', small[major]],
    ]),
  ];

  // Taking turns spreads the machine's noise over all of them.
  const samples = new Map(work.map(([name]) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, command, cwd] of work) samples.get(name).push(await measure(command, cwd));
  }
  const of = (name, read) => median(samples.get(name).map(read));
  const time = (name) => of(name, ({ ms }) => ms);
  const memory = (name) => of(name, ({ megabytes }) => megabytes);
  const reported = (name, field) => of(name, ({ output }) => JSON.parse(output)[field]);

  const rows = [
    ['check against tsc --noEmit, 1,000 beans, TypeScript 7', time('small 7'), time('tsc 7'), 'ms', 3],
    ...[7, 6].flatMap((major) => {
      const [few, many, rebuild] = ['small', 'large', 'rebuild'].map((name) => `${name} ${major}`);
      const on = `TypeScript ${major}`;
      return [
        [`check of 10,000 beans against 1,000, ${on}`, time(many), time(few), 'ms', 11],
        [`the same, in memory`, memory(many), memory(few), 'MB', 11],
        [
          `body edit against cold build, 1,000 beans, ${on}`,
          reported(rebuild, 'edit'),
          reported(rebuild, 'cold'),
          'ms',
          0.2,
        ],
      ];
    }),
  ];
  console.log(`Compiling: medians of ${rounds} rounds, ${os.availableParallelism()} cores, Node ${process.version}`);
  for (const [title, measured, base, unit, goal] of rows) {
    const ratio = measured / base;
    const verdict =
      base === 0 ? 'not measured' : `${ratio.toFixed(2)} (goal ${goal}: ${ratio <= goal ? 'met' : 'MISSED'})`;
    console.log(
      `  ${title.padEnd(56)} ${`${measured.toFixed(0)} / ${base.toFixed(0)} ${unit}`.padStart(16)}  ${verdict}`,
    );
  }
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
