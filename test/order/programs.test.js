import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { runProgram } from '../support/programs.js';
import { seeded } from '../support/seeds.js';
import { graphs, profiles, withoutRequirements } from './graphs.js';
import { sourceOf } from './source.js';
import { assertVerdicts } from './verdicts.js';

/** Builds a graph's source and, if that works, compares what its processors really saw. Gives whether it ran. */
async function assertProgram(graph) {
  // Not type-checked: a decorator may name a class that is declared further down.
  const { diagnostics, output, status, stdout, stderr } = await runProgram(
    { 'main.ts': sourceOf(graph) },
    { typeCheck: false },
  );
  const verdicts = assertVerdicts(graph, diagnostics);
  if (!output) return false;

  assert.is(status, 0, stderr);
  for (const [index, profile] of profiles.entries()) {
    const missed = missesOf(graph, profile, JSON.parse(stdout.split('\n')[index]));
    const expected = verdicts[index].outcomes.map((outcome) => outcome.missed);
    assert.ok(
      expected.some((each) => isDeepStrictEqual(each, missed)),
      `In ${profile}, these were missed: ${JSON.stringify(missed)}, and not one of ${JSON.stringify(expected)}`,
    );
  }
  return true;
}

/** The `bean/processor` pairs that did not meet. Asserts on the way that proxies worked and hooks ran rightly. */
function missesOf({ beans }, profile, instances) {
  const processors = beans.filter((bean) => bean.role === 'processor' && (bean.profile ?? profile) === profile);
  const missed = instances.flatMap(({ name, hooks, loads, advised }) => {
    const bean = beans.find((each) => each.name === name) ?? {};
    assert.is(loads, bean.cached ? 1 : 0, `the loads of ${name}`);
    assert.is(advised, bean.advisor ? 1 : 0, `the advice of ${name}`);

    const takers = processors.filter((each) => each !== bean && ['object', bean.colour].includes(each.takes));
    const seenBy = takers.filter((each) => hooks.includes(`Before ${each.name}`));
    const expected = seenBy.flatMap((each) => [`Before ${each.name}`, `After ${each.name}`]);
    assert.equal(hooks.toSorted(), expected.toSorted(), `the hooks of ${name}`);
    return takers.filter((each) => !seenBy.includes(each)).map((each) => `${name}/${each.name}`);
  });
  return [...new Set(missed)].toSorted();
}

test('compiled and run, processors see exactly the beans that the order check says', async () => {
  const counts = { built: 0, refused: 0 };
  const withProcessors = graphs.filter(({ beans }) => beans.some(({ role }) => role === 'processor'));
  const property = fc.asyncProperty(withProcessors, async (graph) => {
    if (await assertProgram(graph)) return void counts.built++;
    counts.refused++;
    // A refused graph cannot run. Its twin does, and shows that beans really start in the order that was refused.
    assert.ok(await assertProgram(withoutRequirements(graph)));
  });
  await fc.assert(property, seeded(48));

  console.log(counts);
  assert.ok(counts.built >= 10 && counts.refused >= 10);
});

test.run();
