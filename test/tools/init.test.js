import fc from 'fast-check';
import { parse } from 'jsonc-parser';
import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { hosts } from '../../dist/transformer/hosts/cli/init/hosts.js';
import { addPlugins } from '../../dist/transformer/hosts/cli/init/tsconfig.js';
import { createProject } from '../support/packed.js';
import { manual } from './application.js';

const editor = { name: 'prewire/editor' };
const [transformer] = JSON.parse(manual('tspc')).compilerOptions.plugins;

/** The project's own files, with their text. */
function contents(project) {
  const top = fs.readdirSync(project.folder).filter((name) => name !== 'node_modules');
  const below = (name) =>
    fs.statSync(project.path(name)).isFile()
      ? name
      : fs.readdirSync(project.path(name)).map((file) => `${name}/${file}`);
  return Object.fromEntries(top.flatMap(below).map((name) => [name, project.read(name)]));
}

const from = ['.', 'test/hosts', 'test/nest/v11'];
const setUps = {
  cli: {},
  node: {},
  // TypeScript's own command needs the types that init says to install.
  tspc: { tools: ['typescript6', 'ts-patch', '@types/node'] },
  esbuild: { tools: ['esbuild'], section: 'esbuild' },
  rollup: { tools: ['rollup'], section: 'Rollup' },
  webpack: { tools: ['webpack', 'webpack-cli'], section: 'webpack' },
  rspack: { tools: ['@rspack/core', '@rspack/cli'], section: 'Rspack' },
  jest: { tools: ['jest'], section: 'Jest', prints: /Tests: +1 passed/ },
  nest: { tools: ['@nestjs/cli', 'typescript6', '@types/node'] },
  // test/hosts/runtimes.test.js runs it.
  bun: { section: 'Bun', command: 'prewire check', prints: /No errors/ },
  vitest: { tools: ['vitest'], section: 'Vite', prints: /Tests +1 passed/ },
  vite: { tools: ['vite'], section: 'Vite', command: 'prewire check && vite build', prints: /built in/ },
};

test('every host is tried below', () => assert.equal(Object.keys(setUps).sort(), Object.keys(hosts).sort()));

for (const [host, { tools, section, command, prints = /Hello, world! HELLO, WORLD! Loads: 1/ }] of Object.entries(
  setUps,
)) {
  test(`init --host ${host} writes a project that works by the command it prints, and then nothing more`, async () => {
    // As `npm init` leaves it.
    const project = await createProject({ files: { 'package.json': { type: 'commonjs' } }, tools, from });
    const first = await project.run('prewire', ['init', '--host', host]);
    assert.is(first.status, 0, first.output);
    const written = contents(project);
    assert.equal(parse(written['tsconfig.json']).prewire, { strict: true });
    if (section) assert.is(written[hosts[host].config.file], manual(section));

    const second = await project.run('prewire', ['init', '--host', host]);
    assert.match(second.stdout, 'Nothing to change.');
    assert.equal(contents(project), written);

    const [, next] = /Next:\n(?: {2}npm install --save-dev @types\/node\n)? {2}(.*)\n$/.exec(first.stdout);
    const result = await project.run('sh', ['-c', command ?? next.replace('npx ', '')]);
    assert.match(result.output, prints, result.output);
    assert.is(result.status, 0);
  });
}

test("a new project can use Node's globals before it has their types, on each compiler", async () => {
  for (const tools of [[], ['typescript7']]) {
    const project = await createProject({ tools });
    assert.match((await project.run('prewire', ['init'])).stdout, 'npm install --save-dev @types/node');
    project.write({ 'src/env.ts': "import { EOL } from 'node:os';\nconsole.log(typeof process.pid + EOL.length);" });
    assert.is((await project.run('prewire', ['run', 'src/env.ts'])).output, 'number1\n');
    assert.is((await project.run('prewire', ['build'])).output, '');
  }
});

test("init --host nest keeps the CLI's other plugins, names the test runner's files, and refuses another builder", async () => {
  const project = await createProject({
    files: {
      'package.json': { jest: { transform: { ts$: 'ts-jest' } } },
      'nest-cli.json': { compilerOptions: { builder: { type: 'swc' } } },
      'vitest.config.e2e.ts': 'export default {};',
      'src/main.ts': 'export {};',
    },
  });
  const refused = await project.run('prewire', ['init', '--host', 'nest']);
  assert.match(refused.stderr, /nest-cli\.json:4:\d+ - error PW\d+ not-set-up: .*its builder is swc/);
  assert.not.ok(project.exists('tsconfig.json'));
  project.write({ 'nest-cli.json': { compilerOptions: { plugins: [{ name: '@nestjs/swagger' }] } } });
  const { stdout } = await project.run('prewire', ['init', '--host', 'nest']);
  assert.equal(parse(project.read('nest-cli.json')).compilerOptions.plugins, [
    { name: '@nestjs/swagger' },
    'prewire/nest',
  ]);
  assert.match(
    stdout,
    /of package\.json: replace ts-jest with prewire\/jest\n.*vitest\.config\.e2e\.ts: import prewire/,
  );
});

test('an existing project gains plugins and nothing else', async () => {
  const files = {
    'base.json': { compilerOptions: { plugins: [{ name: 'other' }] } },
    'tsconfig.json':
      '\uFEFF{\r\n\t"extends": "./base.json",\r\n\t"compilerOptions": {\r\n\t\t"strict":   true // Always.\r\n\t}\r\n}',
    'lib/app.ts': 'export {};',
    'vite.config.ts': 'export default {};',
  };
  const project = await createProject({ files });
  const before = contents(project);
  const result = await project.run('prewire', ['init', '--host', 'vitest']);
  assert.match(result.stdout, "add to vite.config.ts: import prewire from 'prewire/vite';");
  const added = 'true, // Always.\r\n\t\t"plugins": [{ "name": "other" }, { "name": "prewire/editor" }]';
  assert.equal(contents(project), {
    ...before,
    'tsconfig.json': files['tsconfig.json'].replace('true // Always.', added),
  });
});

test('the application goes where the tsconfig.json looks for it', async () => {
  const project = await createProject({ files: { 'tsconfig.json': { include: ['app'] } } });
  assert.match((await project.run('prewire', ['init'])).stdout, 'npx prewire run app/main.ts');
  assert.match((await project.run('prewire', ['run', 'app/main.ts'])).output, 'Loads: 1');
});

test('a tsconfig.json that cannot be added to is left alone, as is all else', async () => {
  for (const [text, message] of [
    ['{\n  "a": 1\n  "b": 2\n}', /^tsconfig\.json:3:3 - error PW722 not-set-up: .*comma expected/],
    ['{ "compilerOptions": { "plugins": {} } }', /"plugins" must be a list/],
    ['[]', /must hold an object/],
  ]) {
    const project = await createProject({ files: { 'tsconfig.json': text } });
    const before = contents(project);
    const result = await project.run('prewire', ['init']);
    assert.match(result.stderr, message);
    assert.equal([result.status, contents(project)], [1, before]);
  }
});

test('in any layout, plugins are added by insertions alone, and once', () => {
  const gap = fc.constantFrom('', ' ', '\n  ', '\r\n\t', ' // a, } note\n', ' /* ], */ ');
  const list = (open, close, items) =>
    fc
      .tuple(items, fc.array(gap, { minLength: 3, maxLength: 3 }), fc.boolean())
      .map(
        ([parts, [a, b, c], comma]) =>
          open + a + parts.join(`,${b}`) + (comma && parts.length > 0 ? `${c},` : '') + c + close,
      );
  const object = (other, name, value) =>
    list(
      '{',
      '}',
      value.chain((text) => fc.shuffledSubarray([other, `"${name}": ${text}`])),
    );
  const plugins = list('[', ']', fc.shuffledSubarray(['{"name":"other"}', JSON.stringify(editor)]));
  const config = object('"include": ["src"]', 'compilerOptions', object('"strict": true', 'plugins', plugins));

  const holds = (before) => {
    const after = addPlugins(before, [transformer, editor], []);
    let kept = 0;
    for (const character of after) if (character === before[kept]) kept++;
    assert.is(kept, before.length);

    const [old, now] = [before, after].map((text) => JSON.parse(JSON.stringify(parse(text))));
    const had = old.compilerOptions?.plugins ?? [];
    const wanted = [...had, transformer, ...(had.some(({ name }) => name === editor.name) ? [] : [editor])];
    assert.equal(now, { ...old, compilerOptions: { ...old.compilerOptions, plugins: wanted } });
    assert.is(addPlugins(after, [transformer, editor], []), after);
  };
  fc.assert(fc.property(config, holds), { seed: 6, numRuns: 1000 });
});

test.run();
