// Builds the PostgreSQL example with probe.ts, and opens contexts of it in this process.
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import * as assert from 'uvu/assert';
import { temporaryFolder } from '../../support/files.js';
import { runOrThrow } from '../../support/processes.js';
import { apps, prewire } from '../apps.js';

export const NAMES = ['ada', 'bob', 'eve'];

/** `edits` maps files of the example to pairs of a text and what replaces it. Gives the bundle's exports. */
export async function buildBank(edits = {}) {
  const cwd = temporaryFolder(path.join(apps, '.tmp'));
  fs.cpSync(path.join(apps, 'postgres'), cwd, { recursive: true });
  fs.copyFileSync(new URL('probe.ts', import.meta.url), path.join(cwd, 'main.ts'));
  for (const [name, pairs] of Object.entries(edits)) {
    for (const [old, replacement] of pairs) {
      const text = fs.readFileSync(path.join(cwd, name), 'utf8');
      assert.ok(text.includes(old), `${name} has no "${old}"`);
      fs.writeFileSync(path.join(cwd, name), text.replace(old, replacement));
    }
  }
  await runOrThrow(process.execPath, [prewire, 'build', 'main.ts', '--outfile', 'bank.js'], { cwd });
  return import(pathToFileURL(path.join(cwd, 'bank.js')).href);
}

/**
 * Runs `body` with some contexts on new tables, in which each account holds 100, and on empty caches. `copies` is how
 * many entries of Redis a context keeps in memory.
 */
export async function withBank({ built, postgres, redis, contexts = 1, connections = 4, copies = 100 }, body) {
  const env = { DATABASE_URL: postgres, DATABASE_CONNECTIONS: String(connections) };
  if (redis) Object.assign(env, { REDIS_URL: redis.url, REDIS_PREFIX: randomUUID(), REDIS_COPIES: String(copies) });
  const opening = Array.from({ length: contexts }, () => built.open(redis ? 'redis' : 'memory', env));
  const opened = await Promise.all(opening);
  try {
    await opened[0].database.query(`DROP TABLE IF EXISTS accounts, payments; ${built.createTables}`);
    await opened[0].database.query('INSERT INTO accounts SELECT unnest($1::text[]), 100', [NAMES]);
    // A transaction that begins before Redis is connected stores nothing.
    for (const { caches } of opened) await caches.getCache('accounts').has('nobody');
    return await body(...opened);
  } finally {
    await Promise.all(opened.map((context) => context.close()));
  }
}

/** The balance of an account by each cached reader. */
export const readers = {
  find: async ({ accounts }, name) => (await accounts.find(name)).balance,
  findAll: async ({ accounts }, name) => balanceIn(await accounts.findAll(NAMES), name),
  richest: async ({ accounts }, name) => balanceIn(await accounts.richest(NAMES.length), name),
};

/** Each adds to a balance, and gives the account. */
export const writers = {
  put: ({ accounts }, name, amount) => accounts.add(name, amount),
  evict: ({ probe }, name, amount) => probe.addAndEvict(name, amount),
};

export async function storedBalance({ database }, name) {
  return balanceIn(await database.query('SELECT * FROM accounts'), name);
}

/** Makes the commit of the caller's transaction fail. */
export function spoilCommit({ database }) {
  return database.query('INSERT INTO payments VALUES ($1, 0), ($1, 0)', [randomUUID()]);
}

function balanceIn(accounts, name) {
  return accounts.find((account) => account.name === name).balance;
}
