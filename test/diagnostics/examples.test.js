// Each diagnostic's wrong program gives that diagnostic and no other, and its right one gives none. Arguments keep the
// diagnostics whose name has one of them.
import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { catalogue } from '../../dist/transformer/diagnostics/report.js';
import { examplesFolder, readExample } from '../../scripts/diagnostic-examples.js';
import { tryOut } from './try-out.js';

const words = process.argv.slice(2);

test('each example is of a diagnostic', () => {
  const strays = fs.readdirSync(examplesFolder).filter((file) => !(file.replace(/\.diff$/, '') in catalogue));
  assert.equal(strays, []);
});

for (const name of Object.keys(catalogue)) {
  if (words.length > 0 && !words.some((word) => name.includes(word))) continue;
  // test/hosts/runtimes.test.js tries this one, since it needs Bun.
  if (name === 'other-runtime') continue;

  test(name, async () => {
    const example = readExample(name);
    assert.ok(
      example,
      `Write test/diagnostics/examples/${name}.diff, as CONTRIBUTING.md describes, and run \`npm run docs\`.`,
    );
    const wrong = await tryOut(example.wrong);
    assert.equal(wrong.names, [name], `The wrong program gives:\n${wrong.output}`);
    const right = await tryOut(example.right);
    assert.ok(right.passed && right.names.length === 0, `The right program gives:\n${right.output}`);
  });
}

test.run();
