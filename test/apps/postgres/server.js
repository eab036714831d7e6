import { execFileSync, spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { requireBinary } from '../../support/binaries.js';
import { temporaryFolder } from '../../support/files.js';
import { freePort } from '../../support/ports.js';

const programs = path.dirname(fs.realpathSync(requireBinary('initdb')));

/** Starts a PostgreSQL of its own on loopback, until this process ends, and gives its URL. */
export async function startPostgres() {
  const [folder, user, password] = [temporaryFolder(), serverUser(), randomUUID()];
  fs.writeFileSync(path.join(folder, 'password'), password);
  if (user) for (const name of ['.', 'password']) fs.chownSync(path.join(folder, name), user.uid, user.gid);
  const options = { cwd: folder, env: { PATH: process.env.PATH, LC_ALL: 'C', PGDATA: 'data' }, ...user };
  const command = (name, ...args) => execFileSync(path.join(programs, name), args, { ...options, stdio: 'pipe' });

  command('initdb', '--no-sync', '--username=bank', '--pwfile=password', '--auth=scram-sha-256', '--encoding=UTF8');
  const port = await freePort();
  const settings = [`port = ${port}`, "listen_addresses = '127.0.0.1'", "unix_socket_directories = ''", 'fsync = off'];
  settings.push("shared_buffers = '16MB'", "deadlock_timeout = '50ms'");
  fs.appendFileSync(path.join(folder, 'data/postgresql.conf'), `${settings.join('\n')}\n`);
  // Ahead of the listener that removes the folder.
  process.prependListener('exit', () => spawnSync(path.join(programs, 'pg_ctl'), ['stop', '-m', 'immediate'], options));
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));
  try {
    command('pg_ctl', 'start', '--wait', '--log=log');
  } catch (cause) {
    throw new Error(`PostgreSQL did not start:\n${fs.readFileSync(path.join(folder, 'log'), 'utf8')}`, { cause });
  }
  return `postgres://bank:${password}@127.0.0.1:${port}/postgres`;
}

/** PostgreSQL refuses to run as root. */
function serverUser() {
  if (process.getuid?.() !== 0) return undefined;
  const name = spawnSync('id', ['postgres']).status === 0 ? 'postgres' : 'nobody';
  const id = (flag) => Number(execFileSync('id', [flag, name], { encoding: 'utf8' }));
  return { uid: id('-u'), gid: id('-g') };
}
