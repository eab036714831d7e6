// What the users of shells, Docker, Compose, Kubernetes and Spring write is read as they mean it, or refused by cause.
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { temporaryFolder } from '../support/files.js';
import { seeded } from '../support/seeds.js';
import { read, site } from './support.js';

const { raw } = String;
const env = { HOME: '/home/ada', USER: 'ada', PATH: '/bin', lower: 'x' };
const inFile = (name, text) => read([site('db.x')], { env, files: { [name]: text } });

function assertRefused(message, cause) {
  assert.type(message, 'string', `read as ${JSON.stringify(message)}`);
  assert.match(message, cause);
  assert.not.match(message, 'SECRET');
}

for (const [name, text, cause] of [
  ['a.yaml', 'db:\n  host: h\n  x: pg://SECRET@${db.host}/shop', 'placeholder'],
  ['a.yaml', 'db:\n  x: pg://SECRET@${db.hots}/shop', 'placeholder'],
  ['a.yaml', 'db:\n  x: "SECRET-${other.host:localhost}"', 'placeholder'],
  ['a.yaml', 'db:\n  host: h\n  x: >-\n    pg://SECRET@${db.host}/shop', 'placeholder'],
  ['a.yaml', 'stage: dev\ndb:\n  x: SECRET-${stage}', 'placeholder'],
  ['a.yaml', 'db:\n  x: SECRET-${random.uuid}', 'placeholder'],
  ['a.yaml', 'db:\n  x: "C:\\temp\\new"', 'backslashes YAML reads as escapes'],
  ['a.json', '{ "db": { "host": "h", "x": "pg://SECRET@${db.host}" } }', raw`write the $ as \u0024`],
  ['a.json', '{ "db.x": "${SECRET}" }', 'placeholder'],
  ['a.json', raw`{ "db.x": "C:\temp\new" }`, 'backslashes JSON reads as escapes'],
  ['a.env', 'DB_X=pg://${HOST-SECRET}/x', 'placeholder'],
  ['a.env', 'DB_X=a${HOST?SECRET}', 'placeholder'],
  ['a.env', 'DB_X=a${host:-SECRET}', 'placeholder'],
  ['a.env', 'DB_X=SECRET${lower}', 'placeholder'],
  ['a.env', 'DB_X="$XDG_DATA_HOME/SECRET"', 'refers to a variable'],
  ['a.env', 'DB_X=pg://$ACCOUNT:SECRET@h', 'refers to a variable'],
  ['a.env', 'DB_X=SECRET$USER', 'refers to a variable'],
  ['a.env', 'base=/srv\nDB_X=$base/SECRET', 'refers to a variable'],
  ['a.env', raw`DB_X=%APPDATA%\SECRET`, 'refers to a variable'],
  ['a.env', 'DB_X=$(cat /run/SECRET)', 'command, which is not run'],
  ['a.env', 'DB_X="$(pwd)/SECRET"', 'command, which is not run'],
  ['a.env', 'DB_X=`cat /run/SECRET`', 'command in backticks'],
  ['a.env', raw`DB_X=SECRET\$1`, 'escapes a $'],
  ['a.env', 'DB_X=$$2y$$05$$SECRET', 'escapes a $'],
  ['a.env', raw`DB_X="C:\new\SECRET"`, 'backslash in double quotes'],
  ['a.env', raw`DB_X="C:\new"`, 'backslash in double quotes'],
  ['a.env', raw`DB_X="data\SECRET\reports"`, 'backslash in double quotes'],
  ['a.env', raw`DB_X="C:\\SECRET"`, 'backslash in double quotes'],
  ['a.env', raw`DB_X="{\"a\": \"SECRET\"}"`, 'backslash in double quotes'],
  ['a.env', raw`DB_X='SECRET\'s'`, 'escapes a quote'],
  ['a.env', 'DB_X="SECRET","b"', 'several quoted parts'],
  ['a.env', "DB_X='SECRET' 'b'", 'several quoted parts'],
  ['a.env', raw`DB_X='SECRET'\''s'`, 'several quoted parts'],
  ['a.env', raw`DB_X=$'SECRET\n'`, "a shell's $'...'"],
  ['a.env', 'DB_X=SECRET \\\n  more', 'goes on after a backslash'],
  ['a.env', 'declare -x DB_X="SECRET"', 'is not written as NAME=value'],
  ['a.env', '  - DB_X=SECRET', 'is not written as NAME=value'],
  ['a.env', 'DB_X=SECRET\ndb_x=b', '(line 1, line 2) is set more than once'],
  ['a.env', 'DB_X=SECRET\nDB__X=b', '(line 1, line 2) is set more than once'],
  ['a.yaml', 'db: { x: SECRET }\nDB: { X: b }', '(line 1, line 2) is set more than once'],
]) {
  test(`${name}: ${JSON.stringify(text)} is refused`, async () => assertRefused(await inFile(name, text), cause));
}

for (const [name, text, value] of [
  ...[
    'pa$sword',
    'pa$$w0rd',
    'Pa$SWORD',
    '$ECRET123',
    'x$(k9)!z',
    'a${b',
    'F?${DQN+qVPu',
    'Ke,$(C!/j)',
    '5$',
    '$2b$10$N9qo8uLOickgx2ZMRZoMye/IjZ',
    '$argon2id$v=19$m=65536$c29tZQ',
    raw`^\$\d+$`,
    raw`C:\new\reports`,
    'Hello ${user}, from ${site.name}',
  ].map((value) => ['a.env', `DB_X=${value}`, value]),
  ['a.env', raw`DB_X="C:\temp\data"`, raw`C:\temp\data`],
  ['a.env', raw`DB_X="\\server\temp"`, raw`\\server\temp`],
  ['a.env', raw`DB_X="-----BEGIN-----\nMIIB\r\n"`, '-----BEGIN-----\nMIIB\r\n'],
  ['a.env', 'DB_X="{"a":"b"}"', '{"a":"b"}'],
  ['a.env', 'DB_X=`it\'s "so"`', 'it\'s "so"'],
  ['a.env', raw`DB_X='$HOME $(id) C:\new'`, raw`$HOME $(id) C:\new`],
  ['a.env', 'DB__X=a', 'a'],
  ['a.yaml', 'db:\n  x: ${method} ${path} by ${user.name}', '${method} ${path} by ${user.name}'],
  ['a.yaml', 'db:\n  x: |-\n    cd ${HOME}', 'cd ${HOME}'],
  ['a.yaml', 'db:\n  x: $HOME', '$HOME'],
  ['a.yaml', "db:\n  x: 'a${db.x}'", 'a${db.x}'],
  ['a.yaml', 'base: &b { X: merged }\ndb: { <<: *b, x: own }', 'own'],
  ['a.yaml', 'a: &v one\nb: &v two\ndb: { x: *v }\nc: &v three', 'two'],
  ['a.json', raw`{ "db.x": "\u0024{HOME}" }`, '${HOME}'],
  ['a.json', raw`{ "db.x": "C:\\new" }`, raw`C:\new`],
]) {
  test(`${name}: ${JSON.stringify(text)} is read`, async () => assert.equal(await inFile(name, text), [value]));
}

test('a password is read exactly or refused, and always read in single quotes', async () => {
  const password = fc.stringMatching(/^[a-cnA-C1$${}()%!@:/\\_-]{1,14}$/);
  const property = fc.asyncProperty(password, async (x) => {
    for (const written of [x, `"${x}"`].filter((text) => !/^"[^\\]*(?:\\n[^\\]*)+"$/.test(text))) {
      const result = await inFile('a.env', `DB_X=${written}`);
      if (typeof result === 'string') assert.match(result, /^.*\n {2}- 'db.x' in a.env \(line 1\) .*single quotes/);
      else assert.equal(result, [x]);
    }
    assert.equal(await inFile('a.env', `DB_X='${x}'`), [x]);
  });
  await fc.assert(property, seeded(150));
});

test('keys that the program tells apart are not two spellings of one', async () => {
  const properties = { userName: 'a', username: 'b' };
  assert.equal(await read([site('userName'), site('username')], { properties }), ['a', 'b']);
  assertRefused(await read([site('userName')], { properties }), 'is set more than once');
});

test('a reference that the platform left in a variable is refused', async () => {
  for (const X of ['$(SECRET)', '${SECRET}', 'pg://u@$(SECRET_HOST)/a', 'pg://${USER}:SECRET@h', 'pg://$USER@h']) {
    assertRefused(await read([site('x')], { env: { ...env, X } }), 'never filled in');
  }
  for (const X of ['echo ${HOME} $(ID)', '$HOME', 'https://${TENANT}.example.com'])
    assert.equal(await read([site('x')], { env: { ...env, X } }), [X]);
});

const hosts = site('app.hosts', ['string'], { fallback: 'localhost' });

test('a list may be written item by item', async () => {
  for (const options of [
    { env: { APP_HOSTS_1: 'b,c', APP_HOSTS_0: 'a', APP_HOSTS_2: '' } },
    { env: { APP_HOSTS_0_: 'a', APP__HOSTS__1: 'b,c', APP_HOSTS: '' } },
    { files: { 'a.env': 'APP_HOSTS_0=a\nAPP_HOSTS_1=b,c' } },
    { files: { 'a.yaml': 'app:\n  hosts[0]: a\n  hosts[1]: b,c' } },
    { properties: { app: { hosts: { 0: 'a', 1: 'b,c' } } } },
  ]) {
    assert.equal(await read([hosts], options), [['a', 'b,c']]);
  }
  assert.equal(await read([hosts], { env: { APP_HOSTS_2_COMMENT: 'a' } }), [['localhost']]);
});

test('a list with two readings is refused', async () => {
  for (const [env, cause] of [
    [{ APP_HOSTS_1: 'SECRET' }, 'no item 0'],
    [{ APP_HOSTS_0: 'SECRET', APP_HOSTS_99999999999: 'b' }, 'no item 1'],
    [{ APP_HOSTS_0: 'SECRET', APP_HOSTS: 'b' }, 'both whole and item by item'],
    [{ APP_HOSTS: '"SECRET","b"' }, 'quotes that would become part of its items'],
    [{ APP_HOSTS: '"SECRET,b"' }, 'quotes that would become part of its items'],
    [{ APP_HOSTS: '(SECRET b)' }, "a shell's array"],
  ]) {
    assertRefused(await read([hosts], { env }), cause);
  }
});

const secrets = temporaryFolder();
function secret(content) {
  const file = path.join(fs.mkdtempSync(path.join(secrets, 'a')), 'SECRET');
  fs.writeFileSync(file, content);
  return file;
}
const password = site('db.password', 'string', { optional: true });

test('NAME_FILE gives the content of a file, in the place of NAME', async () => {
  const DB_PASSWORD_FILE = secret(' $HOME#1\r\n');
  for (const options of [
    { env: { DB_PASSWORD_FILE }, files: { 'a.yaml': 'db.password: development' } },
    { env: { DB_PASSWORD_FILE, DB_PASSWORD: '' } },
    { env: { DB_PASSWORD_FILE, DB_PASSWORD: ' $HOME#1' } },
    { env: { DB_PASSWORD_FILE: path.join(secrets, 'gone'), DB_PASSWORD: ' $HOME#1' } },
    { files: { 'a.env': `DB_PASSWORD_FILE=${DB_PASSWORD_FILE}` } },
  ]) {
    assert.equal(await read([password], options), [' $HOME#1']);
  }
});

test('a NAME_FILE that cannot be used is refused, without its path or its content', async () => {
  for (const [env, cause] of [
    [
      { DB_PASSWORD_FILE: path.join(secrets, 'SECRET') },
      '(DB_PASSWORD_FILE) names a file that cannot be read (ENOENT)',
    ],
    [{ DB_PASSWORD_FILE: secrets }, 'is not a plain file'],
    [{ DB_PASSWORD_FILE: secret('x'.repeat(2 ** 20 + 1)) }, 'at most 1 MiB'],
    [{ DB_PASSWORD_FILE: secret(Buffer.from([0xff, 0xfe, 0x41, 0])) }, 'is not UTF-8'],
    [{ DB_PASSWORD_FILE: secret('SECRET'), DB_PASSWORD: 'b' }, '(DB_PASSWORD, DB_PASSWORD_FILE) is set more than once'],
  ]) {
    assertRefused(await read([password], { env }), cause);
  }
});

test('a NAME_FILE that is a setting of its own is left alone', async () => {
  const file = secret('a');
  assert.equal(await read([password, site('db.passwordFile')], { env: { DB_PASSWORD_FILE: file } }), [undefined, file]);
  const others = ['ssl.cert', 'audit.log'].map((key) => site(key, 'string', { optional: true }));
  assert.equal(await read(others, { env: { SSL_CERT_FILE: file, AUDIT_LOG_FILE: file } }), [undefined, undefined]);
});

test("Kubernetes' link to a service is named, where a port is meant", async () => {
  const env = { DB_PORT: 'tcp://10.0.0.7:5432' };
  for (const port of [
    site('db.port', 'number'),
    site('db', { port: 'number' }),
    site('db.port', 'string', { fallback: '1' }),
  ]) {
    const message = await read([port], { env });
    assert.match(message, /'db.port' in the environment \(DB_PORT\) .*Kubernetes.*enableServiceLinks: false/);
    assert.not.match(message, '10.0.0.7');
  }
  assert.equal(await read([site('db.port')], { env }), [env.DB_PORT]);
});

test.run();
