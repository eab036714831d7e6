import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { createApplication, manual, printed, throwPlace, tsconfig, withMissingBean } from './application.js';
import { bundlers } from './bundlers.js';

async function buildAndRun(project, command, output) {
  const built = await project.run(...command);
  assert.is(built.status, 0, built.output);
  const ran = await project.run('node', ['--enable-source-maps', output]);
  assert.ok(ran.stdout.startsWith(printed), ran.output);
  assert.match(ran.stdout, throwPlace, ran.output);
  return built;
}

/** Without indentation, which some tools add. */
const flat = (text) => text.replace(/^ +/gm, '').trim();

let reference;
/** What `prewire check` says of the missing bean. */
async function checked() {
  reference ??= await (await createApplication(withMissingBean)).run('prewire', ['check']);
  assert.match(reference.stderr, 'missing-bean');
  return flat(reference.stderr);
}

for (const [name, { tools, files, build, development = build, output }] of Object.entries(bundlers)) {
  test(`${name} builds a program that caches, with source maps`, async () => {
    await buildAndRun(await createApplication(files, tools), build, output);
  });

  test(`${name} shows the command's diagnostics, fails, and writes nothing`, async () => {
    const project = await createApplication({ ...files, ...withMissingBean }, tools);
    const result = await project.run(...development);
    assert.is.not(result.status, 0);
    assert.ok(flat(result.output).includes(await checked()), result.output);
    assert.not.ok(project.exists(output));
  });

  test(`${name} follows the named tsconfig: legacy decorators, assigned fields; and shows warnings`, async () => {
    const named = Object.entries(files).map(([file, text]) => [
      file,
      text.replace('prewire()', "prewire({ tsconfig: 'app.json' })"),
    ]);
    const project = await createApplication(
      {
        ...Object.fromEntries(named),
        'tsconfig.json': {},
        'app.json': tsconfig({ experimentalDecorators: true, useDefineForClassFields: false }),
        'src/beans/fields.ts': `import { Autowired, Cacheable, Component, PostConstruct } from 'prewire';
          import { Greeter } from './greeter.js';
          @Component() export class Fields {
            @Autowired() greeter!: Greeter;
            unset?: string;
            @PostConstruct() check() { if (!this.greeter || 'unset' in this) throw new Error('fields'); }
            @Cacheable('nothing') nothing(): void {}
          }`,
      },
      tools,
    );
    const built = await buildAndRun(project, build, output);
    assert.is(built.output.match(/fields\.ts:7:\d+ - warning PW/g)?.length, 1, built.output);
  });
}

test('esbuild and Rollup emit CommonJS, from a configuration that is CommonJS too', async () => {
  const project = await createApplication(
    {
      'package.json': { type: 'commonjs' },
      'build.js': `require('esbuild').build({ entryPoints: ['src/main.ts'], outfile: 'dist/a.js', bundle: true, minify: true,
        platform: 'node', sourcemap: true, plugins: [require('prewire/esbuild')()] });`,
      'rollup.config.js': `module.exports = { input: 'src/main.ts', output: { file: 'dist/b.js', format: 'cjs', sourcemap: true },
        external: /^prewire/, plugins: [require('prewire/rollup').default()] };`,
    },
    ['esbuild', 'rollup'],
  );
  await buildAndRun(project, ['node', ['build.js']], 'dist/a.js');
  await buildAndRun(project, ['rollup', ['-c']], 'dist/b.js');
});

test('esbuild without bundling writes modules that find each other', async () => {
  const project = await createApplication(
    {
      'src/data/index.ts': `export { Names, first } from './names.js';\n`,
      'build.mjs': `import { build } from 'esbuild'; import prewire from 'prewire/esbuild';
        await build({ entryPoints: ['src/**/*.ts'], outdir: 'dist', sourcemap: true, plugins: [prewire()] });`,
    },
    ['esbuild'],
  );
  project.write({
    'src/beans/fixed-names.ts': project.read('src/beans/fixed-names.ts').replace('../data', '../data/index.js'),
  });
  await buildAndRun(project, ['node', ['build.mjs']], 'dist/main.js');
});

test("Rollup's TypeScript plugin may stand before Prewire", async () => {
  const config = `import typescript from '@rollup/plugin-typescript';\n${manual('Rollup').replace('prewire()', 'typescript(), prewire()')}`;
  const project = await createApplication({ 'rollup.config.mjs': config }, ['rollup', '@rollup/plugin-typescript']);
  await buildAndRun(project, bundlers.rollup.build, 'dist/main.mjs');
});

test("ts-loader goes on checking the user's text", async () => {
  const rule = "module: { rules: [{ test: /\\.ts$/, loader: 'ts-loader' }] },\n  plugins:";
  const project = await createApplication(
    {
      'webpack.config.mjs': manual('webpack').replace('plugins:', () => rule),
      'tsconfig.json': tsconfig({ rootDir: 'src' }),
    },
    ['webpack', 'webpack-cli', 'ts-loader'],
  );
  await buildAndRun(project, bundlers.webpack.build, 'dist/main.cjs');
  project.write({ 'src/logged.ts': `${project.read('src/logged.ts')}export const wrong: number = '';` });
  assert.match((await project.run('webpack')).output, 'TS2322');
});

test("webpack's cache on disk does not keep a file whose edits have changed", async () => {
  const config = manual('webpack').replace('plugins:', "cache: { type: 'filesystem' },\n  plugins:");
  const project = await createApplication({ 'webpack.config.mjs': config }, bundlers.webpack.tools);
  await buildAndRun(project, bundlers.webpack.development, 'dist/main.cjs');
  project.write({
    'src/beans/extra.ts': `import { Component } from 'prewire';
      @Component() export class Extra { constructor() { console.log('extra made'); } }`,
  });
  await project.run(...bundlers.webpack.development);
  assert.match((await project.run('node', ['dist/main.cjs'])).stdout, 'extra made');
});

test("Vite's own layout works: a solution tsconfig.json, JSX, and a source file imported as text", async () => {
  const project = await createApplication(
    {
      ...bundlers.vite.files,
      'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
      'tsconfig.app.json': tsconfig({ jsx: 'react', jsxFactory: 'h', noEmit: true }),
      'src/h.ts': 'export const h = (tag: string) => tag;',
      'src/view.tsx': `import { h } from './h'; import text from '@data/names.ts?raw';
        if (<p /> !== 'p' || !text.includes('interface Names')) throw new Error('view');`,
    },
    ['vite'],
  );
  project.write({ 'src/main.ts': `${project.read('src/main.ts')}import './view';` });
  await buildAndRun(project, bundlers.vite.build, bundlers.vite.output);
});

test('a plugin refuses an option that it does not have', async () => {
  for (const name of Object.keys(bundlers)) {
    const { default: prewire } = await import(`prewire/${name}`);
    assert.throws(() => prewire({ tsConfig: 'x' }), /no option 'tsConfig'; its only one is 'tsconfig'/);
    assert.throws(() => prewire('tsconfig.json'), /takes an object/);
  }
});

test.run();
