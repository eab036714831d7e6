import fs from 'node:fs';
import path from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { temporaryFolder } from '../support/files.js';
import { createProject } from '../support/packed.js';
import { application, createApplication, printed, throwPlace, tsconfig, withMissingBean } from './application.js';

async function build(project, outfile, ...flags) {
  const result = await project.run('prewire', ['build', 'src/main.ts', '--outfile', outfile, ...flags]);
  assert.is(result.status, 0, result.output);
  return result;
}

test('a bundle runs far from any node_modules, in each format, minified or not', async () => {
  const project = await createApplication();
  const elsewhere = temporaryFolder();
  for (const [name, ...flags] of [['a.mjs', '--minify'], ['b.cjs'], ['c.js']]) {
    await build(project, path.join(elsewhere, name), ...flags);
    const result = await project.run('node', ['--enable-source-maps', name], { cwd: elsewhere });
    assert.ok(result.output.startsWith(printed), result.output);
    assert.match(result.stdout, throwPlace);
  }
  assert.not.match(fs.readFileSync(path.join(elsewhere, 'a.mjs'), 'utf8'), 'class Greeter');
});

const installed = {
  'tsconfig.json': tsconfig({ types: ['node'], noImplicitAny: false }),
  'node_modules/templates/package.json': {},
  'node_modules/templates/page.txt': 'page',
  'node_modules/templates/index.js': `// A comment.
    'use strict';
    exports.page = require('fs').readFileSync(__dirname + '/page.txt', 'utf8');
    exports.strict = (function () { return !this; })();
    exports.optional = () => require('a-peer-that-is-not-installed');`,
  'node_modules/modern/package.json': { type: 'module', version: '1.2.3' },
  'node_modules/modern/index.js': `import { createRequire } from 'node:module';
    const require = createRequire(import.meta.url);
    export const { version } = require('./package.json');`,
  'node_modules/native/package.json': { gypfile: true },
  'node_modules/native/index.js': "exports.native = require('path').basename(module.filename);",
  'src/main.ts': `#!/usr/bin/env node
    import { basename } from 'node:path';
    import { version } from 'modern';
    import { native } from 'native';
    import { page, strict } from 'templates';
    export const late = await Promise.resolve('late');
    console.log(version, page, strict, native, late, basename(import.meta.url) === basename(__filename));`,
};

test('packages keep their files, native ones stay outside, and top-level await works in each format', async () => {
  const project = await createProject({ files: installed, tools: ['@types/node'] });
  const elsewhere = temporaryFolder();
  for (const file of [
    project.path('dist/a.js'),
    project.path('dist/b.cjs'),
    `${elsewhere}/c.mjs`,
    `${elsewhere}/d.js`,
  ]) {
    assert.match((await build(project, file)).stdout, 'loads native from node_modules');
    assert.is((await project.run(file, [], { cwd: '..' })).output, '1.2.3 page true index.js late true\n');
  }
  assert.match(project.read('dist/a.js'), 'from "native"');
  assert.not.match(project.read('dist/a.js'), project.folder);
});

test('a failed build leaves earlier output as it was', async () => {
  const project = await createApplication();
  await build(project, 'dist/main.js');
  const state = () => fs.readdirSync(project.path('dist')).map((name) => [name, project.read(`dist/${name}`)]);
  const before = state();
  const unbundled = `${application['src/main.ts']}import 'absent';\n`;
  const faults = [
    [withMissingBean, /missing-bean/],
    [{ 'src/main.ts': "export const n: number = '';" }, /TS2322/],
    [
      { 'src/main.ts': unbundled, 'src/absent.d.ts': "declare module 'absent';" },
      /^src\/main\.ts:17:8 - error PW720 not-bundled: Could not resolve "absent"[^]*--external/,
    ],
  ];
  for (const [files, message] of faults) {
    project.write({ ...application, ...files });
    const result = await project.run('prewire', ['build', 'src/main.ts', '-o', 'dist/main.js']);
    assert.match(result.stderr, message);
    assert.equal([result.status, state()], [1, before]);
  }
  await build(project, 'dist/main.js', '--external', 'absent');
});

test('an output that cannot be written, or is an input, is refused', async () => {
  const files = { 'tsconfig.json': tsconfig(), 'src/main.ts': "import './old.js';", 'src/old.js': 'console.log(1);' };
  const project = await createProject({ files });
  for (const [outfile, message] of [
    ['src', /not-written: cannot write src: it is a folder/],
    ['src/old.js', /is a part of the program/],
  ]) {
    const result = await project.run('prewire', ['build', 'src/main.ts', '-o', outfile]);
    assert.match(result.stderr, message);
    assert.is.not(result.status, 0);
  }
  assert.equal(fs.readdirSync(project.folder).sort(), ['node_modules', 'package.json', 'src', 'tsconfig.json']);
  assert.is(project.read('src/old.js'), files['src/old.js']);
});

test('with no entry, the project is emitted with its declarations', async () => {
  const project = await createProject();
  await project.run('prewire', ['init']);
  project.write({
    'tsconfig.json': project.read('tsconfig.json').replace('"target"', '"declaration": true, "target"'),
  });
  const result = await project.run('prewire', ['build']);
  assert.is(result.status, 0, result.output);
  assert.match((await project.run('node', ['dist/main.js'])).output, 'Loads: 1');
  assert.match(project.read('dist/greeter.d.ts'), 'class Greeter');
});

test.run();
