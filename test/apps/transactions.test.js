import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { runOrThrow } from '../support/processes.js';
import { apps } from './apps.js';

test('a self-call rolls back on SQLite, and what it has put is not cached', async () => {
  const { output } = await runOrThrow('npm', ['run', '--silent', 'transactions'], { cwd: apps });
  assert.equal(output.trim().split('\n'), [
    'before: ada 100, bob 0 (rows read so far: 2)',
    'paid',
    'paid',
    'rolled back: CHECK constraint failed: balance >= 0',
    'after: ada 75, bob 25 (rows read so far: 3)',
  ]);
});

test.run();
