import path from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readExample } from '../../scripts/diagnostic-examples.js';
import { tryOut } from '../diagnostics/try-out.js';
import { requireBinary } from '../support/binaries.js';
import { createApplication, manual, printed, tsconfig, withMissingBean } from '../tools/application.js';

process.env.PATH += ['bun', 'deno'].map((name) => path.delimiter + path.dirname(requireBinary(name))).join('');
Object.assign(process.env, { DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' });

const bunfig = { 'bunfig.toml': manual('Bun') };
const command = 'node_modules/.bin/prewire';

for (const experimentalDecorators of [false, true]) {
  test(`Bun runs, tests and builds, with ${experimentalDecorators ? 'legacy' : 'standard'} decorators`, async () => {
    const files = {
      ...bunfig,
      'tsconfig.json': tsconfig({ experimentalDecorators }),
      'build.mjs': manual('Bun.build'),
      'test/greeter.test.ts': `import { expect, test } from 'bun:test';
        import { createContext } from 'prewire';
        import { Greeter } from '../src/beans/greeter';
        import { AppConfig } from '../src/config';
        test('caches', async () => {
          const greeter = (await createContext(AppConfig)).get(Greeter);
          greeter.twice(1);
          expect(greeter.loads).toBe(1);
        });`,
    };
    const project = await createApplication(files, experimentalDecorators ? [] : ['typescript7']);
    const ran = await project.run('bun', ['src/main.ts']);
    assert.ok(ran.output.startsWith(printed), ran.output);
    const tested = await project.run('bun', ['test']);
    assert.match(tested.output, /1 pass\n 0 fail/, tested.output);
    assert.is((await project.run('bun', ['build.mjs'])).output, '');
    project.remove('bunfig.toml');
    assert.ok((await project.run('bun', ['dist/main.js'])).stdout.startsWith(printed));
  });
}

test('Bun fails with the diagnostics, and builds nothing', async () => {
  const project = await createApplication({ ...bunfig, ...withMissingBean, 'build.mjs': manual('Bun.build') });
  for (const file of ['src/main.ts', 'build.mjs']) {
    const result = await project.run('bun', [file]);
    assert.match(result.stderr, /greeter\.ts:8:\d+ - error PW\d+ missing-bean/, result.output);
    assert.is(result.status, 1);
  }
  assert.not.ok(project.exists('dist'));
});

test('Deno builds and runs', async () => {
  const project = await createApplication({ 'package.json': { type: 'module', dependencies: { prewire: '*' } } });
  const result = await project.run('sh', ['-ec', manual('Deno')]);
  assert.match(result.stdout, `Wrote dist/main.mjs.\n${printed}`, result.output);
});

test('what needs Node says so, and so does code that was not compiled', async () => {
  const project = await createApplication();
  for (const [runtime, args, help] of [
    ['bun', [command, 'run', 'src/main.ts'], 'bunfig.toml'],
    ['bun', ['--preload', 'prewire/register', 'src/main.ts'], 'bunfig.toml'],
    ['deno', ['run', '-A', 'node_modules/prewire/dist/transformer/hosts/cli/bin.js', 'run', 'src/main.ts'], 'deno run'],
  ]) {
    const { status, stderr } = await project.run(runtime, args);
    assert.match(stderr, new RegExp(`other-runtime: .* needs Node, and this is ${runtime}\n.*${help}`, 'i'), stderr);
    assert.is(status, 1);
  }
  project.write({ 'bare.mjs': "import { Service } from 'prewire';\nService();" });
  assert.match((await project.run('bun', ['bare.mjs'])).stderr, /compiled by Prewire\. For Bun, .*prewire\/bun/);
  assert.match((await project.run('deno', ['run', '-A', 'bare.mjs'])).stderr, /compiled by Prewire\. For Deno, /);
});

test("the manual's example of other-runtime holds", async () => {
  const { wrong, right } = readExample('other-runtime');
  assert.equal((await tryOut(wrong)).names, ['other-runtime']);
  const { passed, output } = await tryOut(right);
  assert.ok(passed, output);
});

test.run();
