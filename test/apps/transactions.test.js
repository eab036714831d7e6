import path from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { root } from '../support/files.js';
import { runOrThrow } from '../support/processes.js';

test('a self-call rolls back on SQLite', async () => {
  const { output } = await runOrThrow('npm', ['run', '--silent', 'transactions'], {
    cwd: path.join(root, 'examples/apps'),
  });
  assert.equal(output.trim().split('\n'), [
    'before: ada 100, bob 0',
    'paid',
    'rolled back: CHECK constraint failed: balance >= 0',
    'paid',
    'after: ada 75, bob 25',
  ]);
});

test.run();
