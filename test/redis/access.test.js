import fs from 'node:fs';
import path from 'node:path';
import tls from 'node:tls';
import net from 'node:net';
import { createClient } from '@redis/client';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { cached, evict } from '../caching/cached.js';
import { requireBinary } from '../support/binaries.js';
import { temporaryFolder } from '../support/files.js';
import { run, runOrThrow } from '../support/processes.js';
import { counter, managersOf } from './managers.js';
import { manualRule } from './rule.js';
import { startRedis, until } from './servers.js';

const openssl = requireBinary('openssl');
const redis = await startRedis();
const url = `redis://shop:secret@127.0.0.1:${redis.port}/1`;
const manager = managersOf(test, () => ({ url, defaults: { max: 0 } }));
const allow = (...changes) => redis.command(...manualRule(), '~fleet*', '&fleet*', ...changes);
test.after(() => redis.stop());

test("the manual's ACL rule allows all that is needed", async () => {
  await redis.command(...manualRule());
  const [caches, other] = [manager({ prefix: 'shop' }), manager({ prefix: 'shop' })];
  const cache = caches.getCache('a');
  const { find } = counter(caches);
  const changes = [
    () => cache.evict(1),
    () => cache.put(1, 0),
    () => cache.evictTags('tag 1'),
    () => cache.clear(),
    cached(other, evict([], { tags: 'tag 1' }), async () => {}),
  ];
  for (const change of changes) {
    await cache.evict(1);
    const old = await find(1);
    assert.is(await find(1), old);
    await change();
    assert.is.not(await find(1), old);
  }
  const denied = (await redis.command('ACL', 'LOG')).map((entry) => entry[entry.indexOf('object') + 1]);
  assert.equal([caches.errors, other.errors, denied.filter((name) => !name.startsWith('client'))], [[], [], []]);
});

test('a user who lacks a command is told which, and where the rule is', async () => {
  await allow('-pexpire');
  const caches = manager();
  assert.is(await counter(caches).find(1), 1);
  assert.is(caches.errors.length, 1);
  assert.match(caches.errors[0], /pexpire.*ACL rule in Prewire's docs\/redis.md/i);
});

test('where SCAN is denied, only clearing fails', async () => {
  await allow('-scan');
  const caches = manager();
  const { find } = counter(caches);
  await find(1);
  const connections = await redis.figure('total_connections_received');
  for (let i = 0; i < 3; i++) await caches.getCache('a').clear();
  assert.equal([await find(2), await find(2)], [2, 2]);
  await cached(caches, evict([], { tags: 'tag 2' }), async () => {})();
  assert.is(await find(2), 3);
  await caches.close();
  assert.equal([await redis.figure('total_connections_received'), caches.errors.length], [connections + 1, 1]);
  assert.match(caches.errors[0], 'Without SCAN a cache cannot be cleared');
});

test('an eviction that is refused is sent again, and its cache is not read until then', async () => {
  await allow();
  const caches = manager();
  const [a, b] = [counter(caches, 'a'), counter(caches, 'b')];
  await Promise.all([a.find(1), b.find(1)]);
  await allow('-unlink');
  await caches.getCache('a').evict(1);
  assert.equal([await a.find(1), await b.find(1)], [2, 1]);
  await allow();
  await until(async () => !(await manager().getCache('a').has(1)));
  await a.caching();
  assert.is(caches.errors.length, 1);
});

test('over TLS, the name of the server is sent', async () => {
  await allow('~prewire:*', '&prewire:*');
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => path.join(temporaryFolder(), name));
  const subject = ['-subj', '/CN=localhost', '-addext', 'subjectAltName=DNS:localhost,IP:127.0.0.1'];
  const curve = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1'];
  await runOrThrow(openssl, ['req', '-x509', '-nodes', ...curve, ...subject, '-keyout', key, '-out', cert]);
  const names = new Set();
  const proxy = tls.createServer({ key: fs.readFileSync(key), cert: fs.readFileSync(cert) }, (socket) => {
    names.add(socket.servername);
    const upstream = net.connect(redis.port, '127.0.0.1').on('error', () => {});
    socket
      .on('error', () => upstream.destroy())
      .pipe(upstream)
      .pipe(socket);
  });
  await new Promise((resolve) => proxy.listen(0, '127.0.0.1', resolve));
  const { port } = proxy.unref().address();

  // A URL cannot name a certificate, and Node reads this variable only at its start.
  const program = `import { redisCaches } from 'prewire/redis';
    const cache = redisCaches({ url: 'rediss://shop:secret@localhost:${port}', timeout: '10s', defaults: { max: 0 } }).getCache('a');
    await cache.put(1, 'secure');
    console.log(await cache.get(1));`;
  const settings = { cwd: new URL('.', import.meta.url), env: { NODE_EXTRA_CA_CERTS: cert } };
  const { output } = await run(process.execPath, ['--input-type=module', '-e', program], settings);
  assert.equal([output, [...names]], ['secure\n', ['localhost']]);

  // An address is no name, and a name that the user gives stays.
  for (const [socket, name] of [
    [{ host: '127.0.0.1' }, false],
    [{ host: '127.0.0.1', servername: 'localhost' }, 'localhost'],
  ]) {
    names.clear();
    const client = createClient({ socket: { ...socket, port, tls: true, ca: fs.readFileSync(cert) } });
    const caches = manager({ url: undefined, client });
    await counter(caches).caching();
    assert.equal([caches.errors, [...names]], [[], [name]]);
  }
});

test.run();
