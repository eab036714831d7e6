import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { clock, createApplication, manual, printed, throwPlace, tsconfig, withMissingBean } from './application.js';

const [plain, nodeTest, uvu] = manual('Node, node:test and uvu')
  .trim()
  .split('\n')
  .map((line) => ['node', line.split(' ').slice(1)]);

/** It lies outside the tsconfig's `include`, as tests often do. */
const testFile = (imports, end = '') => ({
  'test/greeter.test.ts': `${imports}
    import { strictEqual, throws } from 'node:assert';
    import { createContext } from 'prewire';
    import { Greeter } from '../src/beans/greeter.js';
    import { AppConfig } from '../src/config.js';

    test('caches', async () => {
      await using app = await createContext(AppConfig);
      app.get(Greeter).twice(1);
      strictEqual(app.get(Greeter).loads, 1);
      throws(() => app.get(Greeter).fail());
      console.log('reached the end');
    });
    ${end}`,
});

const formats = {
  'ES modules': {},
  CommonJS: { 'package.json': {}, 'tsconfig.json': tsconfig({ module: 'NodeNext', moduleResolution: 'NodeNext' }) },
};

for (const [format, files] of Object.entries(formats)) {
  test(`prewire/register runs ${format}, with source maps`, async () => {
    const result = await (await createApplication(files)).run(...plain);
    assert.ok(result.stdout.startsWith(printed), result.output);
    assert.match(result.stdout, throwPlace);
    assert.equal([result.status, result.stderr], [0, '']);
  });

  test(`uvu runs ${format}`, async () => {
    const project = await createApplication({ ...files, ...testFile("import { test } from 'uvu';", 'test.run();') }, [
      'uvu',
    ]);
    const result = await project.run(...uvu);
    assert.match(result.stdout, /reached the end[^]*Passed: +1/, result.output);
    assert.is(result.status, 0);
  });
}

test('CommonJS has the whole of require, under the loader and the command, and so have packages', async () => {
  const project = await createApplication(
    {
      ...formats.CommonJS,
      'tsconfig.json': tsconfig({ module: 'Node16', moduleResolution: 'Node16', types: ['node'] }),
      'src/console.d.ts': '',
      'node_modules/old/index.js': "exports.facts = [typeof require.cache, typeof require('prewire').Service];",
      'src/facts.ts': `import { memoryCaches } from 'prewire';
        import { first } from '@data/index';
        void import('prewire').then((imported) => {
          const cached = require.cache[require.resolve('./data')]?.exports.first === first;
          const isOneCopy = imported.memoryCaches === memoryCaches;
          console.log(require.main === module, cached, isOneCopy, ...require('old').facts);
        });`,
      'src/modern.mts': `const name = 'old';
        console.log(...(await import(name)).facts, (await import('./data/names.js')).first);
        export {};`,
    },
    ['@types/node'],
  );
  for (const [command, ...args] of [
    ['node', '--import', 'prewire/register'],
    ['prewire', 'run'],
  ]) {
    assert.is((await project.run(command, [...args, 'src/facts.ts'])).output, 'true true true object function\n');
    assert.is((await project.run(command, [...args, 'src/modern.mts'])).output, 'object function Ada\n');
  }
});

test("prewire/register shows the command's diagnostics and nothing else", async () => {
  const project = await createApplication(withMissingBean);
  const [result, checked] = [await project.run(...plain), await project.run('prewire', ['check'])];
  assert.match(result.stderr, 'missing-bean');
  assert.equal([result.status, result.output], [1, checked.stderr]);
});

test('on TypeScript 7, a program runs and ends by itself, under the loader and the command', async () => {
  const project = await createApplication({}, ['typescript7']);
  for (const command of [plain, ['prewire', ['run', 'src/main.ts']]]) {
    const result = await project.run(...command);
    assert.ok(result.output.startsWith(printed), result.output);
    assert.is(result.status, 0);
  }
});

test('PREWIRE_TSCONFIG names the project', async () => {
  const project = await createApplication({ 'tsconfig.json': '{ broken', 'app.json': tsconfig() });
  const result = await project.run(...plain, { env: { PREWIRE_TSCONFIG: 'app.json' } });
  assert.ok(result.stdout.startsWith(printed), result.output);
});

test('node:test passes, and fails with the diagnostics', async () => {
  const project = await createApplication(testFile("import { test } from 'node:test';"));
  const passed = await project.run(...nodeTest);
  assert.match(passed.stdout, /reached the end[^]*pass 1/, passed.output);
  project.write(withMissingBean);
  const failed = await project.run(...nodeTest);
  assert.match(failed.output, /greeter\.ts:8:\d+ - error PW\d+ missing-bean/);
  assert.equal([passed.status, failed.status], [0, 1]);
});

const forVitest = (end) => ({ 'vite.config.mjs': manual('Vite'), ...testFile("import { test } from 'vitest';", end) });

test('Vitest runs tests, and places a failure on its line', async () => {
  const failing = `test('fails', async () => { (await createContext(AppConfig)).get(Greeter).fail(); });`;
  const result = await (await createApplication(forVitest(failing), ['vitest'])).run('vitest', ['run']);
  assert.match(result.output, /Tests +1 failed \| 1 passed/, result.output);
  assert.match(result.output, throwPlace);
});

test('Vitest in watch mode runs a test again when its plan changes', async () => {
  const project = await createApplication(forVitest(), ['vitest']);
  const watch = project.start('vitest', ['--watch']);
  try {
    await watch.waitFor(/reached the end[^]*Waiting for file changes/);
    project.write(withMissingBean);
    await watch.waitFor(/missing-bean[^]*Watching for file changes/);
    project.write(clock);
    await watch.waitFor(/clock made[^]*reached the end[^]*Waiting for file changes/);
    project.write({
      'src/beans/extra.ts': `import { Component } from 'prewire';
        @Component() export class Extra { constructor() { console.log('extra made'); } }`,
    });
    await watch.waitFor(/extra made[^]*Waiting for file changes/);
  } finally {
    await watch.stop();
  }
});

test.run();
