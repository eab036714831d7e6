import fs from 'node:fs';
import path from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { odd, oddNames, projectOf, security, shop } from './programs.js';

const [good, failing, named] = [shop, security(), odd].map(projectOf);

/** `--update` rewrites these samples. format-1.json is what the first release printed, and is never rewritten. */
function assertSample(name, actual) {
  const file = new URL(`samples/${name}`, import.meta.url);
  if (process.argv.includes('--update')) fs.writeFileSync(file, actual);
  assert.fixture(actual, fs.readFileSync(file, 'utf8'));
}

/** A value with only the fields that an older one has, at every depth. */
function fieldsOf(older, value) {
  if (Array.isArray(value)) return value.map((item, index) => fieldsOf(older?.[index], item));
  if (Object(older) !== older || Object(value) !== value) return value;
  return Object.fromEntries(Object.keys(older).map((key) => [key, fieldsOf(older[key], value[key])]));
}

test('plan --json is version 1 of the format, whatever the working folder', async () => {
  const { status, stdout } = await good.prewireIn('src', 'plan', '--json', '--profile', 'test');
  assert.is(status, 0);
  assertSample('plan.json', stdout);
  const released = JSON.parse(fs.readFileSync(new URL('samples/format-1.json', import.meta.url), 'utf8'));
  assert.equal(fieldsOf(released, JSON.parse(stdout)), released);
});

test('the manual describes every field of the format', () => {
  const page = fs.readFileSync(new URL('../../docs/plan.md', import.meta.url), 'utf8');
  const sample = fs.readFileSync(new URL('samples/plan.json', import.meta.url), 'utf8');
  for (const [, field] of sample.matchAll(/"(\w+)":/g)) assert.match(page, `\`${field}\``);
});

test('plan lists each profile by phase', async () => {
  assertSample('plan.txt', (await good.prewire('plan')).stdout);
});

test('plan --json of a failing build has the plan, the chain and the diagnostics', async () => {
  const { status, stdout, stderr } = await failing.prewire('plan', '--json');
  const { plans, diagnostics } = JSON.parse(stdout);
  const [{ beans, steps }] = plans;
  const chain = [];
  for (let id = beans.find(({ early }) => early).id; id !== null; id = steps.find(({ bean }) => bean === id).neededBy) {
    chain.push(beans[id].name);
  }
  assert.equal([status, chain], [1, ['userService', 'authRealm', 'securityManager', 'securityFilter']]);
  assert.equal(
    diagnostics.map(({ code, at }) => [code, at.file]),
    [['PW301', 'src/security.ts']],
  );
  assert.match(stderr, 'error PW301 early-bean');
});

test('why finds a bean by its name, its class or its type, also in a failing build', async () => {
  const [byName, byType, early] = await Promise.all([
    good.prewire('why', 'catalogue', '--profile', 'live'),
    good.prewire('why', 'Mailer'),
    failing.prewire('why', 'UserService'),
  ]);
  assert.equal([byName.status, byType.status, early.status], [0, 0, 1]);
  assertSample('why.txt', byName.stdout);
  assertSample('why-early.txt', early.stdout);
  assert.equal(byType.stdout.match(/^\w+: .*/gm), ['smtp: Mailer [async]', 'outbox: Mailer [lazy]']);
});

test('a wrong name gets suggestions', async () => {
  const mistakes = {
    'why catalog': 'Did you mean catalogue?',
    'why proxy': 'Did you mean proxyProcessor?',
    'plan --profile tset': 'Did you mean test? The profiles are live, test.',
    'graph --context Shoop': 'Did you mean Shop?',
    'graph -o src/main.ts': 'would be a part of the program',
    'graph -o plan.png': 'Graphviz',
  };
  for (const [line, hint] of Object.entries(mistakes)) {
    const { status, stdout, stderr } = await good.prewire(...line.split(' '));
    assert.equal([status, stdout], [2, '']);
    assert.match(stderr, hint);
  }
});

test('with no plan there is a reason, and the JSON is still JSON', async () => {
  const [library, broken] = ['export class A {}', 'class {'].map((text) => projectOf({ 'src/main.ts': text }));
  const [none, json] = await Promise.all([library.prewire('graph'), broken.prewire('plan', '--json')]);
  assert.equal([none.status, json.status], [1, 1]);
  assert.match(none.stderr, 'no file of this project calls createContext()');
  assert.not.ok(fs.existsSync(path.join(library.folder, 'prewire-graph.html')));
  const { plans, diagnostics } = JSON.parse(json.stdout);
  assert.equal([plans, diagnostics[0].at.file], [[], 'src/main.ts']);
});

test('graph writes Mermaid and DOT, with the chain marked', async () => {
  const [mermaid, dot] = await Promise.all([
    failing.prewire('graph', '--format', 'mermaid'),
    failing.prewire('graph', '-o', 'out/plan.dot'),
  ]);
  assert.equal([mermaid.status, dot.status, dot.stdout], [1, 1, `Wrote ${path.join('out/plan.dot')}.\n`]);
  assertSample('graph.mmd', mermaid.stdout);
  assertSample('graph.dot', fs.readFileSync(path.join(failing.folder, 'out/plan.dot'), 'utf8'));
});

test('names stay text in the terminal and in both diagrams', async () => {
  const lines = ['plan', 'why B', 'graph --format mermaid', 'graph --format dot'];
  const [plan, why, mermaid, dot] = await Promise.all(
    lines.map(async (line) => (await named.prewire(...line.split(' '))).stdout),
  );
  for (const text of [plan, why, mermaid, dot]) assert.not.match(text, /(?!\n)[\p{Cc}\p{Bidi_Control}]/u);

  const shown = oddNames.map((name) => name.replace('\n\u001b[31m\u202e', '\\u000a\\u001b[31m\\u202e'));
  const inMermaid = [...mermaid.matchAll(/^ +p0b\d+\["((?:[\p{L}\d ,]|#\d+;)+)(?:<br>[\w ,]+)?"\]:::\w+$/gmu)].map(
    ([, label]) => label.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(code)),
  );
  const inDot = [
    ...dot.matchAll(/^ +p0b\d+ \[label="((?:[^"\\&]|\\["\\]|&amp;)+)(?:\\n[\w ,]+)?", fillcolor="#\w+"\];$/gm),
  ].map(([, label]) => label.replace(/\\(.)/g, '$1').replaceAll('&amp;', '&'));
  for (const labels of [inMermaid, inDot]) assert.equal(labels.slice(-3), shown);
});

test.run();
