// The fixtures are compiled by TypeScript 6. Look-ups and the ledger ask questions that the other two must answer alike.
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { compilerOptions, withProject, writeProject } from '../projects/support.js';
import { listFiles, root } from '../support/files.js';

function observe(fixture, typescript) {
  const from = path.join(root, 'test/fixtures', fixture);
  const names = listFiles(from).filter((name) => name.endsWith('.ts'));
  const files = Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(from, name), 'utf8')]));
  const folder = writeProject({ ...files, 'tsconfig.json': { compilerOptions } }, typescript);
  return withProject(folder, (project) => {
    const { diagnostics, compilation } = project.build();
    return {
      diagnostics: diagnostics.map(({ span, message }) => `${span?.line} ${message}`),
      lookups: compilation.model.lookups.map(
        ({ span, key, possible }) => `${span.line} ${key.split('@')[0]} ${possible}`,
      ),
    };
  });
}

for (const fixture of [
  'existing/destructured-parameters-at-fault',
  'existing/factory-at-fault',
  'existing/markers-at-fault',
  'existing/replaced-objects-at-fault',
  'ledger/annotations-as-values',
  'ledger/correct-program-is-quiet',
  'ledger/named-and-value-without-a-site',
  'ledger/tags-that-nothing-reads',
  'ledger/tags-through-mapped-types',
  'lookups/argument-is-evaluated-once',
  'lookups/get-in-other-forms',
]) {
  test(`${fixture} reads the same in TypeScript 5, 6 and 7`, () => {
    const expected = observe(fixture, 6);
    assert.ok(expected.diagnostics.length + expected.lookups.length > 0);
    for (const typescript of [5, 7]) assert.equal(observe(fixture, typescript), expected);
  });
}

test.run();
