import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { readSettings } from 'prewire/generated/settings';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { stringify } from 'yaml';
import { read, site } from './support.js';

const samples = {
  'a.env': '# Database\nexport DB_NAME="Zoë\nM" # two lines\nDB_PORT = 5432 # usual\nDB_PIN=007\nDB_SSL=False\n',
  'a.json': '{\n// Database\n"db": { "name": "Zoë\\nM", "port": 5432, "pin": "007" },\n"db.ssl": "False",\n}\n',
  'a.yaml': '---\ndb:\n  name: |-\n    Zoë\n    M\n  port: 5432\n  pin: 007\n  ssl: False\n---\n',
};
const savings = {
  'UTF-8': (text) => text,
  'a byte-order mark': (text) => `\uFEFF${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'UTF-16LE and CRLF': (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'unmarked UTF-16': (text) => Buffer.from(text, 'utf16le'),
};
const sites = [site('db.name'), site('db.port', 'number'), site('db.pin'), site('db.ssl', 'boolean')];

for (const [name, text] of Object.entries(samples)) {
  for (const [how, save] of Object.entries(savings)) {
    test(`${name} saved with ${how}`, async () => {
      assert.equal(await read(sites, { files: { [name]: save(text) } }), ['Zoë\nM', 5432, '007', false]);
    });
  }
  test(`${name} in a code page is refused`, async () => {
    assert.match(await read(sites, { files: { [name]: Buffer.from(text, 'latin1') } }), /line \d\) is not valid UTF-8/);
  });
}

for (const [name, text, value] of [
  ['a.yaml', 'db: { x: no }', 'no'],
  ['a.yaml', 'db: { x: 1.10 }', '1.10'],
  ['a.yaml', 'db:\n  x: a#b # comment', 'a#b'],
  ['a.yaml', 'db: { x: "null" }', 'null'],
  ['a.yaml', 'db: { x: ~ }', 'default'],
  ['a.yaml', "db: { x: '${HOME}' }", '${HOME}'],
  ['a.yaml', 'base: &b { x: merged }\ndb: { <<: *b }', 'merged'],
  ['a.yaml', 'base: &b { x: merged }\ndb: { <<: [*b], x: own }', 'own'],
  ['a.yaml', 'db: &b { <<: *b, y: 1 }', 'default'],
  ['a.yaml', 'db: { x: a }\ndb: { y: !unused b }', 'a'],
  ['a.yaml', '# nothing', 'default'],
  ['a.json', '{ "db": { "x": 12345678901234567890.10 } }', '12345678901234567890.10'],
  ['a.json', '', 'default'],
  ['a.env', 'DB_X="a#b"', 'a#b'],
  ['a.env', 'DB_X=a=b\nDB_X=a=b', 'a=b'],
  ['a.env', "DB_X='${HOME}'", '${HOME}'],
  ['a.env', 'DB_X={"a": "b"}', '{"a": "b"}'],
  ['a.env', 'OTHER="one\nDB_X=inside\n"', 'default'],
  ['a.env', 'OTHER="open\nDB_X="a"', 'a'],
  ['a.env', 'DB_X=\nOTHER=1', ''],
  ['optional.env', undefined, 'default'],
]) {
  test(`${name}: ${JSON.stringify(text)} gives ${value}`, async () => {
    assert.equal(await read([site('db.x', 'string', { fallback: 'default' })], { files: { [name]: text } }), [value]);
  });
}

for (const [name, text, cause] of [
  ['a.env', '\nDB_X=SECRET#1', "a.env (line 2) has a '#'"],
  ['a.env', 'DB_X=#SECRET', "has a '#'"],
  ['a.env', 'DB_X="SECRET', 'opens a quote'],
  ['a.env', 'DB_X=“SECRET”', 'curly quotes'],
  ['a.env', 'DB_X=${SECRET}/a', 'placeholder'],
  ['a.env', 'DB_X SECRET', 'is not written as NAME=value'],
  ['a.env', 'DB_X=SECRET\nA="\n"\nDB_X=b', 'a.env (line 1, line 4) is set more than once'],
  ['a.env', 'A=1\nD\0B\0', 'mix of encodings'],
  ['a.json', '{ "db.x": "SECRET",\n"db": { "x": "b" } }', '(line 1, line 2) is set more than once'],
  ['a.json', '{\n"db.x": SECRET }', 'a.json (line 2) is not valid JSON'],
  ['a.json', '{ "db.x": "SECRET', 'is not valid JSON'],
  ['a.json', '{ "db.x": NaN }', 'needs double quotes'],
  ['a.json', '["SECRET"]', 'does not hold an object'],
  ['a.json', '['.repeat(100_000), 'nested too deeply'],
  ['a.json', '```json\n{}\n```', 'code fence'],
  ['a.yaml', 'db:\n  x: SECRET\n  x: b', '(line 2, line 3) is set more than once'],
  ['a.yaml', 'db:\n  x: "SECRET', 'is not valid YAML'],
  ['a.yaml', 'db:\n  x: @SECRET', 'reserved character'],
  ['a.yaml', 'db:\n  x: #SECRET', 'reads as a comment'],
  ['a.yaml', 'db:\n  x: !SECRET', 'reads as a tag'],
  ['a.yaml', 'db:\n  x: &SECRET', 'reads as an anchor'],
  ['a.yaml', 'db:\n  x: *SECRET', 'names no anchor'],
  ['a.yaml', 'db:\n  <<: *SECRET', 'merges something'],
  ['a.yaml', 'db:\n  x:SECRET', 'a plain space after its name'],
  ['a.yaml', 'db:\n\tx: SECRET', 'tab'],
  ['a.yaml', 'db:\n\u00A0\u00A0x: SECRET', 'no-break space'],
  ['a.yaml', 'db: { x: [SECRET] }', 'is a list, not a string'],
  ['a.yaml', 'a: 1\n---\ndb: { x: SECRET }', 'second document'],
  ['optional.yaml', 'SECRET', 'does not hold settings'],
  ['a.yaml', undefined, 'a.yaml does not exist'],
]) {
  test(`${name}: ${JSON.stringify(text?.slice(0, 40))} is refused, without its text`, async () => {
    const message = await read([site('db.x', 'string', { fallback: 'default' })], { files: { [name]: text } });
    assert.type(message, 'string');
    assert.match(message, cause);
    assert.not.match(message, 'SECRET');
  });
}

test('a key that a broken file may hold is not called a fault of its own', async () => {
  const message = await read([site('a'), site('b'), site('c', 'number')], {
    env: { C: 'x' },
    files: { 'a.json': '{' },
  });
  assert.match(message, 'have 2 faults');
  assert.match(message, "Missing from the sources that could be read: 'a', 'b'.");
});

test('a path in place of a file is explained', async () => {
  assert.match(await readSettings({ files: ['a.yaml'] }, []).catch(String), 'make it with envFile');
});

test('any text that a library writes is read back', async () => {
  const texts = fc.string({ unit: 'grapheme' }).filter((text) => !/\$\{|^[“‘„]/.test(text));
  const property = fc.asyncProperty(texts, async (x) => {
    assert.equal(await read([site('x')], { files: { 'a.json': JSON.stringify({ x }) } }), [x]);
    assert.equal(await read([site('x')], { files: { 'a.yaml': stringify({ x }) } }), [x]);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

test('a parser is loaded only by its own entry, and the core imports nothing', () => {
  const packagesOf = (entry, platform) => {
    const entryPoints = [fileURLToPath(import.meta.resolve(entry))];
    const { inputs } = buildSync({ entryPoints, platform, bundle: true, write: false, metafile: true }).metafile;
    return [
      ...new Set(Object.keys(inputs).flatMap((file) => /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file)?.[1] ?? [])),
    ];
  };
  assert.equal(packagesOf('prewire/generated/settings', 'browser'), []);
  assert.equal(packagesOf('prewire/settings/env', 'node'), ['dotenv']);
  assert.equal(packagesOf('prewire/settings/json', 'node'), ['@humanwhocodes/momoa']);
  assert.equal(packagesOf('prewire/settings/yaml', 'node'), ['yaml']);
});

test.run();
