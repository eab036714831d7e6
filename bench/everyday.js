// Misses, evictions, many keys, advice and requests, beside the same by hand: node bench/everyday.js [kind...]
// All kinds share one process, so that the runtime's code is optimised for the mixture, as it is in a service.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { fileURLToPath, pathToFileURL } from 'node:url';
import * as byHand from './everyday-by-hand.js';
import { work } from './everyday-work.js';
import { median, pairedRatio, printTable } from './report.js';

const WARM_UP = 4;
const ROUNDS = 21;

if (process.argv[2] === '--measure') await measureAll(process.argv[3], process.argv.slice(4));
else await compileAndMeasure(process.argv.slice(2));

/** In a process of its own, which has none of the compiler on its heap. */
async function compileAndMeasure(kinds) {
  const unknown = kinds.find((kind) => !(kind in work));
  assert.equal(unknown, undefined, `There is no kind '${unknown}'. Choose from ${Object.keys(work).join(', ')}.`);
  const [{ bundle }, { program }] = await Promise.all([import('./bundle.js'), import('./everyday-program.js')]);
  const { file } = await bundle(program, { compiler: 'prewire' });
  const args = [fileURLToPath(import.meta.url), '--measure', file, ...kinds];
  assert.equal(spawnSync(process.execPath, args, { stdio: 'inherit' }).status, 0);
}

async function measureAll(file, kinds) {
  const sides = [];
  for (const { open } of [await import(pathToFileURL(file)), byHand]) {
    sides.push({ program: await open(), ...(await import(`./everyday-work.js?${sides.length}`)) });
  }
  const rows = [];
  for (const kind of Object.keys(work).filter((each) => kinds.length === 0 || kinds.includes(each))) {
    const [ours, theirs] = await measure(kind, sides);
    rows.push([
      work[kind].title,
      median(ours).toFixed(0),
      median(theirs).toFixed(0),
      pairedRatio(ours, theirs).toFixed(2),
    ]);
  }
  printTable(`Processor time of one call: medians of ${ROUNDS} rounds, on Node ${process.version}`, [
    ['', 'Prewire, ns', 'by hand, ns', 'ratio'],
    ...rows,
  ]);
}

/** Each side's nanoseconds for a call, by round. Processor time includes the collector's threads, and no other process. */
async function measure(kind, sides) {
  const { calls } = work[kind];
  const times = sides.map(() => []);
  for (let round = 0; round < WARM_UP + ROUNDS; round++) {
    const sums = [];
    for (const [index, side] of sides.entries()) {
      const before = process.cpuUsage();
      sums.push(await side.work[kind].run(side.program, round * calls, (round + 1) * calls));
      const { user, system } = process.cpuUsage(before);
      if (round >= WARM_UP) times[index].push(((user + system) * 1000) / calls);
    }
    assert.equal(sums[0], sums[1], `the results of '${kind}' differ`);
  }
  return times;
}
