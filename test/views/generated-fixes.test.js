// A remedy is tried on the model, but applied to the text. Here the reader, on generated programs, has the last word.
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { graphs } from '../order/graphs.js';
import { modelOf } from '../order/model.js';
import { sourceOf } from '../order/source.js';
import { planProgram } from '../../dist/transformer/plan-program.js';
import { buildProgram } from '../support/programs.js';
import { seeded } from '../support/seeds.js';
import { large } from './programs.js';
import { applyFix } from './remedies.js';

/** An early bean that misses several processors names only the first, so it counts by the bean. */
const errorsOf = ({ diagnostics }) =>
  diagnostics
    .filter(({ severity }) => severity === 'error')
    .flatMap(({ name, message, profiles = [''] }) =>
      profiles.map((profile) => `${profile} ${name} ${name === 'early-bean' ? message.split(' ')[0] : message}`),
    );

test('in generated programs, every fix removes its error and brings no other', async () => {
  const hasEarlyBean = (graph) => planProgram(modelOf(graph)).diagnostics.some(({ name }) => name === 'early-bean');
  const kinds = new Set();
  for (const graph of fc.sample(graphs.filter(hasEarlyBean), seeded(20))) {
    const files = { 'main.ts': sourceOf(graph) };
    const built = await buildProgram(files);
    const early = built.diagnostics.find(({ name }) => name === 'early-bean');
    for (const fix of early.fixes ?? []) {
      const fixed = applyFix(files, built.folder, fix);
      const after = errorsOf(await buildProgram(fixed));
      const allowed = errorsOf(built).filter((error) => !errorsOf({ diagnostics: [early] }).includes(error));
      assert.equal(
        after.filter((error) => !allowed.includes(error)),
        [],
        `${fix.title}\n${fixed['main.ts']}`,
      );
      kinds.add(fix.title.split(' ')[0]);
    }
  }
  assert.equal([...kinds].sort(), ['Inject', 'Make', 'Start']);
});

test('with many errors in a large program the trials are limited, and one new order still answers for all', async () => {
  const { diagnostics } = await buildProgram(large(2000, 100), { typeCheck: false });
  assert.is(diagnostics.length, 100);
  assert.ok(diagnostics.every(({ help }) => help.at(-1).endsWith('start filter later, with @Order(1)')));
  const searched = diagnostics.filter(({ help }) => help.length > 1).length;
  assert.ok(searched > 0 && searched < 20, `${searched} have more help`);
});

test.run();
