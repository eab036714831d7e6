// What each container adds to a bundle of three beans, and what each of Prewire's features adds to that.
import assert from 'node:assert/strict';
import { bundle, outputOf } from './bundle.js';
import { applicationFor, containers } from './containers.js';
import { features, greeting } from './features.js';
import { printGoal, printTable } from './report.js';

/** The gzipped size of each program, and what it adds to the first. All must print the same. */
async function measure(programs) {
  const rows = [];
  const outputs = new Set();
  for (const [name, source, compiler] of programs) {
    const { file, gzipped } = await bundle(source, { compiler, minify: true });
    outputs.add(await outputOf(file));
    rows.push([name, gzipped, gzipped - (rows[0]?.[1] ?? gzipped)]);
  }
  assert.equal(outputs.size, 1, `The programs disagree: ${[...outputs].join(' | ')}`);
  return { rows, output: [...outputs][0] };
}

const peers = await measure(
  Object.entries(containers).map(([name, container]) => [name, applicationFor(container, 3), container.compiler]),
);
printTable('Three beans, minified and gzipped', [['', 'bytes', 'added'], ...peers.rows]);
printGoal('at most 1,000 bytes added', peers.rows.find(([name]) => name === 'Prewire')[2] <= 1000);

const own = await measure(Object.entries(features).map(([name, source]) => [name, source, 'prewire']));
assert.equal(own.output, greeting);
printTable('One feature at a time, minified and gzipped', [['', 'bytes', 'added'], ...own.rows]);
