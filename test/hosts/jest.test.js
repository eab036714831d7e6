import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  clock,
  createApplication,
  greeter,
  manual,
  throwPlace,
  tsconfig,
  withMissingBean,
} from '../tools/application.js';

const specs = {
  'jest.config.mjs': manual('Jest'),
  'test/greeter.test.ts': `import { expect, test } from '@jest/globals';
    import { createContext } from 'prewire';
    import { Greeter } from '../src/beans/greeter.js';
    import { AppConfig } from '../src/config';

    test('caches', async () => {
      await using app = await createContext(AppConfig);
      process.stdout.write(app.get(Greeter).twice(1) + '\\n');
      expect(app.get(Greeter).loads).toBe(1);
    });`,
};
const commonJs = {
  'package.json': {},
  'tsconfig.json': tsconfig({ module: 'NodeNext', moduleResolution: 'NodeNext' }),
};

/** Jest's own cache lies in the project, so that each test starts without one. */
const jest = (project, args = [], env) =>
  project.run('jest', ['--cacheDirectory', project.path('.jest'), ...args], { env });

test('in CommonJS: mocks, spies, the lines of a failure, coverage and the entry points of the runtime', async () => {
  const project = await createApplication(
    {
      ...specs,
      ...commonJs,
      'src/data/names.ts': `export interface Names { of(id: number): string }
        export const first = 'Ada';
        export function last() { return 'Lovelace'; }`,
      'test/mocks.test.ts': `import { createContext } from 'prewire';
        import { cacheTransaction } from 'prewire/transaction';
        import { redisCaches } from 'prewire/redis';
        import * as names from '@data/names';
        import { Greeter } from '../src/beans/greeter.js';
        import { AppConfig } from '../src/config.js';

        jest.mock('../src/data/index.js', () => ({ first: 'Grace' }));

        test('mocks', async () => {
          const app = await createContext(AppConfig);
          expect(cacheTransaction(() => app.get(Greeter).greeting(1))).toBe('Hello, Grace1');
          expect((await import('@data/index')).first).toBe('Grace');
          jest.spyOn(names, 'last').mockReturnValue('Hopper');
          expect([names.last(), typeof redisCaches]).toEqual(['Hopper', 'function']);
        });
        test('fails', async () => (await createContext(AppConfig)).get(Greeter).fail());`,
    },
    ['jest', '@redis/client'],
  );
  const result = await jest(project, ['--coverage', '--coverageReporters=json-summary', '--maxWorkers=2']);
  assert.match(result.output, /Tests: +1 failed, 2 passed/, result.output);
  assert.match(result.output, throwPlace);
  const summary = JSON.parse(project.read('coverage/coverage-summary.json'));
  const { lines, functions, branches } = summary[project.path('src/beans/greeter.ts')];
  assert.equal([lines.pct, functions.pct, branches.total], [100, 100, 0]);
  assert.is(summary[project.path('src/data/names.ts')].functions.covered, 0);
});

test('ES modules run as such, with top-level await and import.meta', async () => {
  const project = await createApplication(
    {
      ...specs,
      'test/modern.test.ts': `import { expect, jest, test } from '@jest/globals';
        import { createContext } from 'prewire';
        import { Greeter } from '../src/beans/greeter.js';
        import { AppConfig } from '../src/config.js';

        const app = await createContext(AppConfig);
        test('is a module', () => {
          const spy = jest.spyOn(app.get(Greeter), 'greeting');
          app.get(Greeter).twice(1);
          expect([import.meta.url.endsWith('.ts'), spy.mock.calls.length]).toEqual([true, 2]);
        });`,
    },
    ['jest'],
  );
  const result = await jest(project, [], { NODE_OPTIONS: '--experimental-vm-modules' });
  assert.match(result.output, /Tests: +2 passed/, result.output);
});

test("with the transform alone, Jest's cache never holds stale wiring", async () => {
  const project = await createApplication(
    {
      ...commonJs,
      'package.json': {
        jest: { transform: { '\\.[jt]s$': 'prewire/jest' }, moduleNameMapper: { '^(\\..*)\\.js$': '$1' } },
      },
      'test/greeter.test.ts': specs['test/greeter.test.ts'],
    },
    ['jest'],
  );
  assert.match((await jest(project)).output, /Tests: +1 passed/);
  project.write(withMissingBean);
  const failed = await jest(project);
  assert.match(failed.output, /greeter\.ts:8:\d+ - error PW\d+ missing-bean/, failed.output);
  assert.is(failed.status, 1);
  project.write(clock);
  assert.match((await jest(project)).output, /clock made[^]*Tests: +1 passed/);
});

test('a watch in one process follows the wiring, and a scanned bean leads to its tests', async () => {
  const project = await createApplication({ ...specs, ...commonJs }, ['jest']);
  const related = await jest(project, ['--listTests', '--findRelatedTests', 'src/beans/fixed-names.ts']);
  assert.match(related.stdout, 'greeter.test.ts', related.output);

  const args = ['--watchAll', '--runInBand', '--no-watchman', '--cacheDirectory', project.path('.jest')];
  const watch = project.start('jest', args);
  try {
    await watch.waitFor(/1 passed[^]*Ran all test suites/);
    project.write({
      'src/beans/clock.ts': `import { Component } from 'prewire';
        @Component() export class Clock { constructor() { console.log('clock made'); } }`,
    });
    await watch.waitFor(/clock made[^]*Ran all test suites/);
    project.write({ 'src/beans/greeter.ts': greeter.replace('names: Names)', 'names: Names, date: Date)') });
    await watch.waitFor(/missing-bean[^]*Ran all test suites/);
  } finally {
    await watch.stop();
  }
});

test.run();
