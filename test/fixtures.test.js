// node test/fixtures.test.js [--update] [part of a name...]. test/README.md describes a fixture.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { writeFiles } from './support/files.js';
import { findFixtures, observeFixture } from './support/fixtures.js';
import { limiter } from './support/processes.js';

const { values, positionals } = parseArgs({ options: { update: { type: 'boolean' } }, allowPositionals: true });
const fixtures = findFixtures().filter(
  ({ name }) => positionals.length === 0 || positionals.some((part) => name.includes(part)),
);
if (fixtures.length === 0) throw new Error(`No fixture matches ${positionals.join(' or ')}.`);

// One fixture compiles while others wait for their programs.
const inTurn = limiter(3);

for (const fixture of fixtures) {
  const observing = inTurn(() => observeFixture(fixture));
  // The test below reports a rejection, once its turn has come.
  observing.catch(() => {});

  test(fixture.name, async () => {
    const observations = await observing;
    if (values.update) writeFiles(fixture.folder, observations[0].files);
    for (const { mode, files } of observations) {
      for (const [name, actual] of Object.entries(files)) {
        const file = path.join(fixture.folder, name);
        assert.ok(fs.existsSync(file), `${name} is missing; --update would write:\n${actual}`);
        assert.fixture(actual, fs.readFileSync(file, 'utf8'), `${name} differs, with ${mode} decorators`);
      }
    }
  });
}

test.run();
