// Sizes are deterministic, unlike times, so the benchmark's own programs can pin them.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { bundle, outputOf } from '../../bench/bundle.js';
import { applicationFor, containers } from '../../bench/containers.js';
import { features, greeting } from '../../bench/features.js';

test('Prewire adds at most 1,000 gzipped bytes to three beans', async () => {
  const build = (container) => bundle(applicationFor(container, 3), { compiler: container.compiler, minify: true });
  const [byHand, prewire] = [await build(containers['by hand']), await build(containers.Prewire)];
  assert.is(await outputOf(prewire.file), await outputOf(byHand.file));
  const added = prewire.gzipped - byHand.gzipped;
  assert.ok(added <= 1000, `It adds ${added}. \`npm run bench -- size\` shows more.`);
});

/** What each program may bring in from outside Prewire, Node's modules for reading files aside. */
const expected = {
  none: [],
  advice: [],
  settings: [],
  'request scope': ['node:async_hooks'],
  'settings and a .env file': ['dotenv'],
  'settings and a JSON file': ['@humanwhocodes/momoa'],
  'settings and a YAML file': ['yaml'],
  'caching in memory': [],
};

for (const [feature, packages] of Object.entries(expected)) {
  test(`with the feature '${feature}', a bundle holds ${packages.join() || 'no other package'}`, async () => {
    const { file, inputs } = await bundle(features[feature], { compiler: 'prewire', minify: true });
    const names = inputs.map((input) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(input)?.[1] ?? input);
    const found = names.filter((name, index) => name !== inputs[index] || name === 'node:async_hooks');
    assert.equal([...new Set(found)], packages);
    assert.is(await outputOf(file), greeting);
  });
}

test.run();
