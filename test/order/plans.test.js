import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { planProgram } from '../../dist/transformer/plan-program.js';
import { seeded } from '../support/seeds.js';
import { graphs } from './graphs.js';
import { modelOf } from './model.js';
import { assertVerdicts } from './verdicts.js';

test('the order check refuses exactly the graphs in which a bean misses a processor that it requires', () => {
  const counts = { plans: 0, forced: 0, sound: 0, 'skipped-processor': 0, 'early-bean': 0, 'missing-processor': 0 };
  const property = fc.property(graphs, (graph) => {
    for (const { verdict, isForced } of assertVerdicts(graph, planProgram(modelOf(graph)).diagnostics)) {
      counts.plans++;
      counts[verdict]++;
      if (isForced) counts.forced++;
    }
  });
  fc.assert(property, seeded(4000));

  console.log(counts);
  // The generator must keep reaching every verdict, on graphs that mostly allow only one.
  for (const [name, count] of Object.entries(counts)) assert.ok(count > counts.plans / 25, `few are ${name}`);
  assert.ok(counts.forced > counts.plans * 0.9);
});

test.run();
