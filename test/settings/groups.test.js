import fc from 'fast-check';
import { readSettings } from 'prewire/generated/settings';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { stringify } from 'yaml';
import { seeded } from '../support/seeds.js';
import { read, site } from './support.js';

const shape = { host: 'string', 'poolSize?': 'number', 'tls?': { key: 'string', 'ca?': 'string' } };
const db = site('db', shape);
const servers = site('servers', [{ host: 'string', 'ports?': ['number'] }]);

test('each field of a group comes from the first source that has it', async () => {
  const options = { env: { DB_POOL_SIZE: '4' }, files: { 'a.yaml': 'db: { host: h, pool-size: 1, tls: { key: k } }' } };
  assert.equal(await read([db], options), [{ host: 'h', poolSize: 4, tls: { key: 'k' } }]);
});

test('what is optional and unset is left out', async () => {
  assert.equal(await read([db], { env: { DB_HOST: 'h', DB_POOL_SIZE: '' } }), [{ host: 'h' }]);
  assert.equal(await read([site('db', shape, { optional: true }), site('log', { 'level?': 'string' })], {}), [
    undefined,
    {},
  ]);
});

test('an optional group that is partly set needs the rest, and each fault has its own key', async () => {
  assert.is(
    await read([db], { env: { DB_POOL_SIZE: 'x', DB_TLS_CA: 'c' } }),
    `The context cannot start: its settings have 3 faults.
  - 'db.host' is missing: set it, or the variable DB_HOST (looked in properties, the environment)
  - 'db.poolSize' in the environment (DB_POOL_SIZE) is not a number
  - 'db.tls.key' is missing: set it, or the variable DB_TLS_KEY (looked in properties, the environment)`,
  );
});

test("text in a group's place is refused, unless it is an unrelated variable", async () => {
  const optional = site('db', shape, { optional: true });
  assert.match(await read([optional], { files: { 'a.yaml': 'db: pg://h' } }), '(line 1) is not a group of settings');
  assert.match(await read([optional], { env: { DB: '{"host":"h"}' } }), 'a variable that starts with DB_');
  assert.match(await read([servers], { env: { SERVERS: '[{"host":"h"}]' } }), 'a variable that starts with SERVERS_0_');
  assert.match(await read([servers], { properties: { servers: { host: 'h' } } }), 'is not a list of settings');
  assert.match(await read([servers], { properties: { servers: ['h'] } }), "'servers.0' in properties is not a group");
  assert.equal(await read([optional], { env: { DB: 'postgres' } }), [undefined]);
});

test('a list of groups comes whole from one source', async () => {
  const files = { 'a.yaml': 'servers: [{ host: a }, { host: b }]' };
  assert.equal(await read([servers], { files, env: { SERVERS_0_HOST: 'c' } }), [[{ host: 'c' }]]);
  assert.equal(await read([servers], { files, properties: { servers: [] } }), [[]]);
  assert.match(
    await read([servers], { files, env: { SERVERS_0_PORTS: '1' } }),
    /'servers.0.host' is missing.*comes whole/,
  );
  assert.match(await read([servers], {}), "'servers' is missing: set it, or the variable SERVERS_0_...");
});

test('any group reads the same from properties, variables, JSON and YAML', async () => {
  const leaf = fc.oneof(
    fc.stringMatching(/^[a-z0-9]{1,5}$/).map((value) => ['string', value]),
    fc.integer().map((value) => ['number', value]),
    fc.boolean().map((value) => ['boolean', value]),
  );
  const { group } = fc.letrec((tie) => ({
    item: fc.oneof({ maxDepth: 3 }, leaf, tie('group')),
    list: fc
      .tuple(tie('item'), fc.integer({ min: 1, max: 12 }))
      .map(([[type, value], n]) => [[type], Array(n).fill(value)]),
    group: fc
      .dictionary(fc.constantFrom('id', 'host', 'maxIdle'), fc.oneof(tie('item'), tie('list')), { minKeys: 1 })
      .map((fields) =>
        [0, 1].map((part) => Object.fromEntries(Object.entries(fields).map(([name, pair]) => [name, pair[part]]))),
      ),
  }));
  const flatten = (value, name) =>
    typeof value === 'object'
      ? Object.entries(value).flatMap(([key, part]) => flatten(part, `${name}_${key.toUpperCase()}`))
      : [[name, String(value)]];
  const property = fc.asyncProperty(group, async ([type, app]) => {
    const variables = flatten(app, 'APP');
    fc.pre(variables.length < 200);
    for (const options of [
      { properties: { app } },
      { env: Object.fromEntries(variables) },
      { files: { 'a.env': variables.map((pair) => pair.join('=')).join('\n') } },
      { files: { 'a.json': JSON.stringify({ app }) } },
      { files: { 'a.yaml': stringify({ app }) } },
    ]) {
      assert.equal(await read([site('app', type)], options), [app]);
    }
  });
  await fc.assert(property, seeded(40));
});

const fromEnv = (X, type) => read([site('x', type)], { env: { X } });

test('a duration is read in the forms of Prewire, Go and ISO 8601, and in words', async () => {
  const forms = {
    '1.5h': '1.5h',
    ' 250ms': '250ms',
    '5 Minutes': '5m',
    '2hrs': '2h',
    PT5M: '5m',
    P7D: '7d',
    '1h30m': '5400000ms',
    P1DT1S: '86401000ms',
  };
  for (const [text, value] of Object.entries(forms)) assert.equal(await fromEnv(text, 'duration'), [value]);
  const type = { kind: 'duration', words: ['never', false] };
  for (const [X, value] of [
    ['Never', 'never'],
    ['off', false],
    ['1s', '1s'],
  ]) {
    assert.equal(readSettings({ env: { X } }, [{ key: 'x', type }]), [value]);
  }
});

test('a URL is parsed', async () => {
  const href = 'postgres://ada:p%23@db:5432/shop?ssl=1';
  assert.equal(await fromEnv(href, 'url'), [new URL(href)]);
  assert.is((await read([site('x', 'url')], { properties: { x: new URL(href) } }))[0].href, href);
  assert.is((await fromEnv('mailto:ada@example.com', 'url'))[0].pathname, 'ada@example.com');
});

for (const [text, type, cause] of [
  ['45', 'duration', 'has no unit'],
  ['6M', 'duration', 'minutes or months'],
  ['P6M', 'duration', 'minutes or months'],
  ['2w', 'duration', 'is not a duration'],
  ['PT', 'duration', 'is not a duration'],
  ['1h30', 'duration', 'is not a duration'],
  ['"5m"', 'duration', 'quotes'],
  ['localhost:5432', 'url', 'starts with its scheme'],
  ['C:/data', 'url', 'starts with its scheme'],
  ['pg://ada:se/cret@db', 'url', 'percent-encode'],
  ['pg://ada:123#secret@db', 'url', 'percent-encode'],
]) {
  test(`${text} is no ${type}`, async () => {
    const message = await fromEnv(text, type);
    assert.match(message, cause);
    assert.not.match(message, text);
  });
}

test.run();
