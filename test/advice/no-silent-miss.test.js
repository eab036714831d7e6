import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { seeded } from '../support/seeds.js';
import { about, observe } from './observe.js';
import { mayBeReported, programs } from './specimens.js';

const REPORTS = ['hidden-mixin', 'unadvised-object', 'skipped-advice', 'skipped-decorator', 'unused-annotation'];

/** Some specimens are rightly told that they should not be cached, which is no report of a miss. */
const isAboutItsCache = ({ isCached, timing, making }, name) =>
  isCached &&
  ((name === 'lost-thenable' && timing === 'thenable') || (name === 'unkeyed-state' && making === 'configurable'));

test('with an advisor that refuses, every way to a method throws, or the build has reported it', async () => {
  const counts = { reported: 0, refused: 0 };
  const property = fc.asyncProperty(programs(24), fc.boolean(), async (program, tsc) => {
    for (const [index, { diagnostics, run }] of (await observe(program, { refuses: true, tsc })).entries()) {
      const specimen = program.specimens[index];
      const check = (holds, what) => holds || assert.unreachable(about(specimen, program.legacy, what));
      const names = diagnostics.map(({ name }) => name).filter((name) => !isAboutItsCache(specimen, name));
      check(names.length === 0 || mayBeReported(specimen), `A correct program got ${diagnostics[0]?.message}`);
      check(
        names.every((name) => REPORTS.includes(name) || (name === 'unmatched-pointcut' && names.length > 1)),
        `It got ${names}`,
      );
      // That one is about the cache, not the advice.
      if (names.some((name) => name !== 'skipped-decorator')) {
        counts.reported++;
        continue;
      }
      check(!run.failure, `The start failed: ${run.failure}`);
      check(run.ways.viaThis.outcome === 'refused', `A self-call gave ${run.ways.viaThis.outcome}`);
      for (const [way, { outcome, said }] of Object.entries(run.ways)) {
        check(typeof outcome === 'string' && !said.some((line) => line.startsWith('"ran"')), `The body ran: ${way}`);
        if (outcome === 'refused') counts.refused++;
      }
    }
  });
  await fc.assert(property, { ...seeded(12), endOnFailure: true });

  console.log(counts);
  assert.ok(counts.reported >= 5 && counts.refused >= 500);
});

test.run();
