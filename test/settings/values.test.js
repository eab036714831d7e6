import fc from 'fast-check';
import { readSettings } from 'prewire/generated/settings';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { read, site } from './support.js';

const fromEnv = (text, type, more) => read([site('x', type, more)], { env: { X: text } });
const levels = new Set(['debug', 'info']);

for (const [text, type, value] of [
  ['False', 'boolean', false],
  [' TRUE ', 'boolean', true],
  ['no', 'boolean', false],
  ['1', 'boolean', true],
  ['007', 'string', '007'],
  [' a ', 'string', ' a '],
  ['', 'string', ''],
  ['007', 'number', 7],
  ['08080', 'number', 8080],
  ['0o755', 'number', 493],
  ['-0x1F', 'number', -31],
  ['1_000', 'number', 1000],
  ['+1.5e3\r', 'number', 1500],
  ['9007199254740993', 'bigint', 9007199254740993n],
  ['INFO', levels, 'info'],
  ['2.0', new Set([1, 2]), 2],
  ['off', new Set([false, 'auto']), false],
  ['a, b,', ['string'], ['a', 'b']],
  ['', ['number'], []],
  ['["a,b", 1.10]', ['string'], ['a,b', '1.10']],
  ['[::1]', ['string'], ['[::1]']],
  ['[[1], [2, 3]]', [['number']], [[1], [2, 3]]],
]) {
  test(`${JSON.stringify(text)} is ${value}`, async () => assert.equal(await fromEnv(text, type), [value]));
}

for (const [text, type, cause] of [
  ['maybe', 'boolean', 'is not a boolean'],
  ['0755', 'number', 'decimal or octal'],
  ['1,500', 'number', 'comma'],
  ['30s', 'number', 'unit'],
  ['"80"', 'number', 'quotes'],
  ['NaN', 'number', 'is not a number'],
  ['9007199254740993', 'number', 'too large'],
  ['1e999', 'number', 'too large'],
  ['1.5', 'bigint', 'whole number'],
  ['warn', levels, 'is not one of "debug", "info"'],
  ['1,two', ['number'], 'item (number 2) that is not a number'],
  ['[p, q]', ['string'], 'is not JSON'],
]) {
  test(`${text} is refused, by cause and without the value`, async () => {
    const message = await fromEnv(text, type, { fallback: '1', optional: true });
    assert.match(message, "'x' in the environment (X)");
    assert.match(message, cause);
    assert.not.match(message, text);
  });
}

test('a blank counts as not set, and is never zero', async () => {
  assert.equal(await fromEnv('', 'number', { fallback: '5' }), [5]);
  assert.equal(await fromEnv(' ', 'boolean', { optional: true }), [undefined]);
  assert.match(await fromEnv('', 'number'), "'x' in the environment (X) is empty");
});

test('properties win over the environment, that over the last file, and a default comes last', async () => {
  const values = await read(
    [...'abcde'].map((key) => site(key, 'string', { fallback: 'default' })),
    {
      properties: { a: 'properties', b: undefined },
      env: { A: 'env', B: 'env' },
      files: { 'first.yaml': '{ a: first, b: first, c: first, d: first }', 'last.env': 'A=last\nB=last\nC=last' },
    },
  );
  assert.equal(values, ['properties', 'env', 'last', 'first', 'default']);
});

test('a key is found in each spelling', async () => {
  for (const options of [
    { properties: { db: { poolSize: 4 } } },
    { properties: { 'db.pool-size': '4' } },
    { properties: new Map([['db', { pool_size: 4 }]]) },
    { env: { DB_POOL_SIZE: '4' } },
    { env: { DB_POOLSIZE: '4' } },
    { files: { 'a.env': 'db_pool_size=4' } },
  ]) {
    assert.equal(await read([site('db.poolSize', 'number'), site('db.pool-size', 'number')], options), [4, 4]);
  }
  assert.equal(await read([site('hosts[1].name')], { properties: { hosts: [{}, { name: 'b' }] } }), ['b']);
});

test("an object's inherited members are not settings", async () => {
  const sites = ['constructor', '__proto__', 'a.length'].map((key) => site(key, 'string', { optional: true }));
  assert.equal(await read(sites, { properties: { a: [] } }), [undefined, undefined, undefined]);
});

test('all faults come together, each once', async () => {
  const sites = [
    site('db.host'),
    site('db.host'),
    site('db.port', 'number'),
    site('db'),
    site('n', 'number', { fallback: 'x' }),
  ];
  assert.is(
    await read(sites, { properties: { db: { user: 'u' } }, env: { DB_PORT: 'secret' } }),
    `The context cannot start: its settings have 4 faults.
  - 'db.host' is missing: set it, or the variable DB_HOST (looked in properties, the environment)
  - 'db.port' in the environment (DB_PORT) is not a number
  - 'db' in properties is a group of settings, not a string
  - 'n' in its default is not a number`,
  );
});

test('without options the process environment is read, at once', () => {
  process.env.PREWIRE_TEST_SETTING = '3';
  assert.equal(readSettings(undefined, [site('prewire.test.setting', 'number')]), [3]);
  delete process.env.PREWIRE_TEST_SETTING;
});

test('a value given in code comes back as it was', () => {
  const roundTrip = (type) => (x) => assert.equal(readSettings({ properties: { x } }, [site('x', type)]), [x]);
  const numbers = fc.oneof(fc.double({ noNaN: true }), fc.bigInt(-(10n ** 22n), 10n ** 22n).map(Number));
  fc.assert(
    fc.property(
      numbers.filter((x) => x !== 0),
      roundTrip('number'),
    ),
    { seed: 1, numRuns: 1000 },
  );
  fc.assert(fc.property(fc.bigInt(), roundTrip('bigint')), { seed: 1 });
  fc.assert(fc.property(fc.array(fc.string()), roundTrip(['string'])), { seed: 1 });
});

test.run();
