import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Alias } from 'yaml';
import { read, site } from './support.js';

const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');
const inYaml = (key, text) => read([site(key, 'string', { fallback: 'unset' })], { files: { 'a.yaml': text } });

for (const [name, start] of Object.entries({ 'a.env': 'X=1\n#', 'a.json': '{ "x": 1 }//', 'a.yaml': 'x: 1\n#' })) {
  test(`${name} is read up to 1 MiB, and refused beyond`, async () => {
    assert.equal(await read([site('x')], { files: { [name]: start.padEnd(2 ** 20, '-') } }), ['1']);
    assert.match(await read([site('x')], { files: { [name]: start.padEnd(2 ** 20 + 1, '-') } }), 'larger than 1 MiB');
  });
}

test("aliases are not left to the parser's resolve, which walks the whole document for each", async () => {
  const { resolve } = Alias.prototype;
  Alias.prototype.resolve = () => assert.unreachable();
  try {
    const text = lines(500, (i) => `b${i}: &b${i} { x: ${i} }\ns${i}: *b${i}\nm${i}: { <<: *b${i} }`);
    assert.equal([await inYaml('s499.x', text), await inYaml('m7.x', text)], [['499'], ['7']]);
  } finally {
    Alias.prototype.resolve = resolve;
  }
});

test('aliases that multiply at each level are followed once', async () => {
  const level = (i) => `l${i + 1}: &l${i + 1} { ${`a: *l${i}, `.repeat(10)} }`;
  assert.equal(await inYaml(`l30${'.a'.repeat(31)}`, `l0: &l0 { a: end }\n${lines(30, level)}`), ['end']);
});

test('a long chain of merges is followed, unless it copies too much', async () => {
  const chain = (name) =>
    `m0: &m0 { x: first }\n${lines(3000, (i) => `m${i + 1}: &m${i + 1} { <<: *m${i}, ${name(i)}: 1 }`)}`;
  assert.equal(
    await inYaml(
      'm3000.x',
      chain(() => 'y'),
    ),
    ['first'],
  );
  assert.match(
    await inYaml(
      'm3000.x',
      chain((i) => `y${i}`),
    ),
    /a\.yaml \(line \d+\) merges more than/,
  );
});

test.run();
