// The start of 1,000 beans, as a whole process, beside hand-written wiring and other containers.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { bundle, plainEnvironment } from './bundle.js';
import { applicationFor, containers } from './containers.js';
import { median, pairedRatio, printGoal, printTable } from './report.js';

const BEANS = 1000;
const rounds = Number(process.argv[2] ?? 41);

// On Linux, a child's maxRSS starts at its parent's, so it would show this script's memory.
const printPeak = `console.log(process.platform === 'linux'
  ? /VmHWM:\\s+(\\d+)/.exec(process.getBuiltinModule('fs').readFileSync('/proc/self/status', 'utf8'))[1]
  : String(process.resourceUsage().maxRSS));`;

const programs = [];
for (const [name, container] of Object.entries(containers)) {
  const options = { compiler: container.compiler, footer: { js: printPeak } };
  const { file } = await bundle(applicationFor(container, BEANS), options);
  programs.push({ name, file, times: [], peaks: [] });
}

const results = new Set();
const env = { ...process.env, ...plainEnvironment };
for (let round = -2; round < rounds; round++) {
  for (const { name, file, times, peaks } of round % 2 ? programs.toReversed() : programs) {
    const began = performance.now();
    const { status, stdout, stderr } = spawnSync(process.execPath, [file], { env, encoding: 'utf8' });
    const time = performance.now() - began;
    assert.equal(status, 0, `${name} failed:\n${stderr}`);
    const [result, kilobytes] = stdout.split('\n');
    results.add(result);
    if (round < 0) continue;
    times.push(time);
    peaks.push(kilobytes / 1024);
  }
}
assert.match([...results].join(), new RegExp(`^${BEANS} \\d+$`), 'all make each bean once, and wire them alike');

const [byHand, prewire] = programs;
const ratio = (program, field) => pairedRatio(program[field], byHand[field]);
printTable(`Start of ${BEANS} beans, whole process: medians of ${rounds} rounds`, [
  ['', 'ms', 'x by hand', 'peak MB', 'x by hand'],
  ...programs.map((program) => [
    program.name,
    median(program.times).toFixed(1),
    ratio(program, 'times').toFixed(2),
    median(program.peaks).toFixed(1),
    ratio(program, 'peaks').toFixed(2),
  ]),
]);
printGoal('at most 1.1 times the time', ratio(prewire, 'times') <= 1.1);
printGoal('at most 1.1 times the memory', ratio(prewire, 'peaks') <= 1.1);
