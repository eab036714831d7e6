// Cache hits in memory, beside other caches. Each kind runs in a process of its own: node bench/hits.js [kind...]
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { work } from './hits-work.js';
import { median, pairedRatio, printGoal, printTable } from './report.js';

const ENTRIES = 100;
const ROUNDS = 41;
const ROUND_MS = 10;

if (process.argv[2] === '--measure') await measure(work[process.argv[3]], process.argv[4]);
else await measureAll(process.argv.length > 2 ? process.argv.slice(2) : Object.keys(work));

async function measureAll(kinds) {
  const [{ bundle }, { program }] = await Promise.all([import('./bundle.js'), import('./hits-program.js')]);
  const { file } = await bundle(program, { compiler: 'prewire' });
  for (const kind of kinds) {
    const args = [fileURLToPath(import.meta.url), '--measure', kind, file];
    assert.equal(spawnSync(process.execPath, args, { stdio: 'inherit' }).status, 0, `'${kind}' failed`);
  }
}

async function measure({ title, keyOf, contenders, goal: [goal, holds] }, file) {
  const { open } = await import(pathToFileURL(file));
  // Ten distinct objects for each entry, so a cache that compares by identity would load too often.
  const ids = Array.from({ length: 1024 }, (_, index) => (index * 37) % ENTRIES);
  const keys = ids.map(keyOf);
  const sumOfIds = ids.reduce((sum, id) => sum + id);

  const entrants = [];
  for (const [name, create] of Object.entries(contenders)) {
    const entrant = { name, loads: 0, passes: 1, times: [] };
    const load = (id) => (entrant.loads++, { id, name: `User ${id}` });
    const users = name === 'Prewire' ? await open(load) : undefined;
    entrant.run = create({ load, users, ...(await import(`./hits-loops.js?${entrants.length}`)) });
    entrants.push(entrant);
  }

  for (let round = -10; round < ROUNDS; round++) {
    for (const entrant of entrants) {
      const { name, run, passes, times } = entrant;
      const began = performance.now();
      const sum = await run(keys, passes * keys.length);
      const ms = performance.now() - began;
      assert.equal(sum, passes * sumOfIds, `${name} gave other results`);
      // The rounds that warm the code up also find how many calls fill a round.
      if (round < 0) entrant.passes = Math.ceil((passes * ROUND_MS) / ms);
      else times.push((ms * 1e6) / (passes * keys.length));
    }
  }
  for (const { name, loads } of entrants) assert.equal(loads, ENTRIES, `${name} must load each entry once`);

  const ratios = Object.fromEntries(entrants.map(({ name, times }) => [name, pairedRatio(times, entrants[0].times)]));
  printTable(title, [
    ['', 'ns', `x ${entrants[0].name}`],
    ...entrants.map(({ name, times }) => [name, median(times).toFixed(1), ratios[name].toFixed(2)]),
  ]);
  printGoal(goal, holds(ratios));
}
