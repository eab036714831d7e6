import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { seeded } from '../support/seeds.js';
import { about, observe, observeByHand } from './observe.js';
import { programs } from './specimens.js';

test('with an advisor that only proceeds, a program prints what it does without Prewire', async () => {
  const counts = { compared: 0, advised: 0 };
  const property = fc.asyncProperty(programs(24), async (program) => {
    const [observed, byHand] = await Promise.all([
      observe(program, { refuses: false, tsc: true }),
      observeByHand(program),
    ]);
    for (const [index, { diagnostics, run }] of observed.entries()) {
      if (!run || (run.failure && diagnostics.length > 0)) continue;
      const same = (actual, expected, what) => {
        const shown = `${what}: ${JSON.stringify(actual)}\nBy hand: ${JSON.stringify(expected)}`;
        if (!isDeepStrictEqual(actual, expected))
          assert.unreachable(about(program.specimens[index], program.legacy, shown));
      };
      same(run.failure, undefined, 'The start');
      same(run.said, byHand[index].said, 'Until the first call');
      same(Object.keys(run.ways), Object.keys(byHand[index].ways), 'The ways');
      for (const [way, { outcome, said, advised }] of Object.entries(run.ways)) {
        const expected = byHand[index].ways[way];
        same([outcome, said], [expected.outcome, expected.said], way);
        if (diagnostics.length === 0 && typeof outcome !== 'string') same(advised, 1, `The advisor's calls, ${way}`);
        counts.compared++;
        counts.advised += advised;
      }
    }
  });
  await fc.assert(property, { ...seeded(12), endOnFailure: true });

  console.log(counts);
  assert.ok(counts.compared >= 1000 && counts.advised >= 500);
});

test.run();
