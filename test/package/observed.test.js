import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { catalogue } from '../../dist/transformer/diagnostics/report.js';
import { root, temporaryFolder } from '../support/files.js';
import { unobserved } from '../support/observed.js';
import { run } from '../support/processes.js';

test('a run counts a diagnostic as tested only once a build has given it', async () => {
  const folder = temporaryFolder();
  const before = unobserved(catalogue, folder);
  assert.is(before.length, Object.keys(catalogue).length);
  const options = { cwd: root, env: { PREWIRE_TEST_FOLDER: folder } };
  await run(process.execPath, ['test/fixtures.test.js', 'input/class-in-another-function'], options);
  const after = unobserved(catalogue, folder);
  assert.equal(
    before.filter((each) => !after.includes(each)),
    ['PW106 unreachable-class'],
  );
});

test.run();
