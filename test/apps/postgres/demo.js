import * as assert from 'uvu/assert';
import { runOrThrow } from '../../support/processes.js';
import { apps } from '../apps.js';

/** Runs the example as its README says, on a database without its tables. */
export async function assertDemo(env, ...args) {
  const { output } = await runOrThrow('npm', ['run', '--silent', 'postgres', '--', ...args], { cwd: apps, env });
  assert.equal(output.trim().split('\n'), [
    'a payment: done',
    '  ada 70, bob 30',
    'an overdraft: new row for relation "accounts" violates check constraint "accounts_balance_check"',
    '  ada 70, bob 30',
    'a commit that fails: duplicate key value violates unique constraint "payments_reference_key"',
    '  ada 70, bob 30',
    'an overdraft among three: done',
    '  ada 45, bob 55',
  ]);
}
