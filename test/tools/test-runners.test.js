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
