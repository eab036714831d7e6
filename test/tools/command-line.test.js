import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { commands } from '../../dist/transformer/hosts/cli/table.js';
import { createProject } from '../support/packed.js';
import { application, clock, createApplication, tsconfig, withMissingBean } from './application.js';

const noStack = /^\s+at /m;

test('--help and the manual name every command and option; --version is the version', async () => {
  const project = await createProject();
  const page = fs.readFileSync(new URL('../../docs/commands.md', import.meta.url), 'utf8');
  const overview = await project.run('prewire', ['--help']);
  for (const [name, { flags }] of Object.entries(commands)) {
    assert.match(overview.stdout, `\n  ${name} `);
    assert.match(page, `prewire ${name}`);
    const help = await project.run('prewire', [name, '--help']);
    for (const flag of Object.keys(flags)) for (const text of [help.stdout, page]) assert.match(text, `--${flag}`);
  }
  const { version } = JSON.parse(project.read('node_modules/prewire/package.json'));
  assert.is((await project.run('prewire', ['--version'])).stdout, `${version}\n`);
});

test('a wrong command line is told what would be right', async () => {
  const project = await createApplication({ 'old.js': '' });
  const mistakes = {
    chekc: "unknown command 'chekc'. Did you mean check?",
    constructor: "unknown command 'constructor'.",
    'src/main.ts': 'Did you mean "prewire run src/main.ts"?',
    '--watch': 'a command must come before --watch',
    'check --wacth': 'no option --wacth. Did you mean --watch?',
    'check --watch=no': '--watch takes no value',
    'check src': "does not expect 'src'",
    'check -p': '-p needs a value',
    run: '"run" needs <entry.ts>',
    'run src/main.ts --port 80': 'go after "--"',
    'run src/nothing.ts': 'cannot find the entry src/nothing.ts',
    'run old.js/a/b.ts': 'cannot find the entry',
    'run old.js': 'old.js is not TypeScript',
    'build src/main.ts': '--outfile dist/main.js',
    'build src/main.ts --outfile --minify': '--outfile needs a value',
    'build src/main.ts -o src/main.ts': 'is TypeScript',
    'build src/main.ts -o a.js --format umd': "--format is one of esm, cjs, not 'umd'",
    'build src/main.ts -o a.cjs --format esm': 'Node cannot run a.cjs',
    'build --minify': '--minify is for a bundle',
    'init --host gulp': '--host is one of cli, node, tspc',
  };
  for (const [line, message] of Object.entries(mistakes)) {
    const result = await project.run('prewire', line.split(' '));
    assert.match(result.stderr, message, `${line}: ${result.output}`);
    assert.not.match(result.stderr, noStack);
    assert.is(result.status, 2);
  }
});

test('check finds the nearest tsconfig.json, or takes -p', async () => {
  const project = await createApplication({
    'other/tsconfig.json': tsconfig(),
    'other/src/a.ts': 'const a: string = 1;',
  });
  const nearest = await project.run('prewire', ['check'], { cwd: 'src/beans' });
  assert.equal([nearest.status, nearest.output], [0, 'No errors.\n']);
  const named = await project.run('prewire', ['-p', 'other', 'check']);
  assert.match(named.stderr, 'other/src/a.ts:1:7 - error TS2322');
  assert.equal([named.status, named.stdout], [1, '1 error.\n']);
});

test("a CommonJS project sees Prewire's types, also by the old resolution", async () => {
  const project = await createApplication({ 'package.json': { type: 'commonjs' } });
  for (const [module, moduleResolution] of [
    ['CommonJS', 'Node10'],
    ['NodeNext', 'NodeNext'],
  ]) {
    project.write({ 'tsconfig.json': tsconfig({ module, moduleResolution }) });
    assert.is((await project.run('prewire', ['check'])).output, 'No errors.\n');
  }
});

test('a project that cannot be read gets a diagnostic from every command', async () => {
  const project = await createApplication({ 'broken.json': '{ "include": ' });
  const lines = [
    'check -p nowhere',
    'run src/main.ts -p broken.json',
    'build src/main.ts -o a.js -p nowhere',
    'build -p broken.json',
  ];
  for (const line of lines) {
    const result = await project.run('prewire', line.split(' '));
    assert.match(result.stderr, /error (PW|TS)\d+/, line);
    assert.not.match(result.stderr, noStack);
    assert.is(result.status, 1);
  }
});

test("a crash says that it is Prewire's bug", async () => {
  const project = await createApplication();
  project.write({
    'node_modules/prewire/dist/transformer/compile.js': "export function compile() { throw new Error('oops'); }",
  });
  const result = await project.run('prewire', ['check']);
  assert.match(result.stderr, /bug in Prewire[^]*Error: oops/);
  assert.is(result.status, 70);
});

test('check --watch follows edits, new and deleted files, and the tsconfig.json', async () => {
  const project = await createApplication();
  const watch = project.start('prewire', ['check', '--watch']);
  const steps = [
    [() => project.write(withMissingBean), /missing-bean[^]*1 error/],
    [() => project.write(clock), /No errors/],
    [() => project.remove('src/beans/time'), /missing-bean[^]*1 error/],
    [() => project.write(clock), /No errors/],
    [() => project.write({ 'src/beans/time/clock.ts': 'class {' }), /clock\.ts:1[^]*\d errors?/],
    [() => project.write({ ...clock, 'tsconfig.json': '{' }), /tsconfig\.json:1[^]*1 error/],
    [() => project.write({ 'tsconfig.json': application['tsconfig.json'] }), /No errors/],
  ];
  try {
    await watch.waitFor('No errors. Watching for changes.');
    for (const [change, expected] of steps) {
      change();
      assert.match(await watch.waitFor(expected), expected);
    }
  } finally {
    await watch.stop();
  }
});

test.run();
