import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { compilerOptions, createWorkspace } from '../library/workspace.js';
import { listFiles } from '../support/files.js';
import { createProject } from '../support/packed.js';
import { application, cachedVoid, earlyFilter } from './project.js';

const config = (options, rest) => ({ compilerOptions: { ...compilerOptions, ...options }, include: ['src'], ...rest });
const project = (files) =>
  createWorkspace({ ...application, 'package.json': { type: 'module' }, 'tsconfig.json': config(), ...files });
const outputOf = (workspace) => listFiles(workspace.at('dist')).map((file) => [file, workspace.read(`dist/${file}`)]);

test('without declarations there is no metadata, and without rootDir the sources decide', async () => {
  const workspace = project({ 'tsconfig.json': config({ rootDir: undefined }), 'src/beans/mailer.ts': cachedVoid });
  assert.equal(
    workspace.tryBuild('src').diagnostics.map(({ severity }) => severity),
    ['warning'],
  );
  assert.equal(
    listFiles(workspace.at('dist')).filter((file) => !file.endsWith('.js')),
    [],
  );
  assert.is(await workspace.run('dist/main.js'), 'Ada1 Ada1\n');
});

test('emitDeclarationOnly writes the metadata and no JavaScript', () => {
  const workspace = project({ 'tsconfig.json': config({ declaration: true, emitDeclarationOnly: true }) });
  workspace.build('.');
  assert.equal(
    listFiles(workspace.at('dist')).filter((file) => !file.endsWith('.d.ts')),
    ['prewire.metadata.json'],
  );
});

test('a failed build reports both kinds of error, and leaves earlier output as it was', () => {
  const workspace = project();
  workspace.build('.');
  const before = outputOf(workspace);
  workspace.write({ 'src/beans/filter.ts': earlyFilter, 'src/bad.ts': `export const n: number = '';` });
  assert.equal(workspace.tryBuild('.').names, ['typescript', 'early-bean']);
  assert.equal(outputOf(workspace), before);
});

test('a file that cannot be written leaves none written', () => {
  const workspace = project();
  fs.mkdirSync(workspace.at('dist/main.js'), { recursive: true });
  assert.match(workspace.tryBuild('.').report, /not-written.*dist\/main\.js.*it is a folder/);
  assert.equal(outputOf(workspace), []);
});

const faults = [
  ['nothing-to-emit', config({ noEmit: true })],
  ['single-file-output', config({ outFile: 'all.js', outDir: undefined, module: 'AMD', moduleResolution: 'Node10' })],
  ['broken-tsconfig', '{ "include": '],
  ['empty-project', config({}, { include: ['nowhere'] })],
  ['missing-tsconfig', config({}, { references: [{ path: './nowhere' }] })],
  ['typescript', config({ composite: true }, { references: [{ path: '.' }] })],
];
for (const [name, content] of faults) {
  test(`a project that cannot be built: ${name}`, () => {
    const workspace = project({ 'tsconfig.json': content });
    const { names, report } = workspace.tryBuild('.');
    assert.ok(names.includes(name), report);
    assert.not(fs.existsSync(workspace.at('dist')));
  });
}

test("an error in a package's declarations is not the project's, and an output keeps its mode", async () => {
  const project = await createProject({
    files: {
      'tsconfig.json': {
        compilerOptions: { module: 'NodeNext', rootDir: 'src', outDir: 'dist', lib: ['ES2022'], types: [] },
      },
      'node_modules/old/package.json': { name: 'old', types: 'index.d.ts' },
      'node_modules/old/index.d.ts': 'export const old: Missing;',
      'src/main.ts': "export { old } from 'old';",
      'dist/main.js': '',
    },
  });
  fs.chmodSync(project.path('dist/main.js'), 0o755);
  for (const command of ['check', 'build']) assert.is((await project.run('prewire', [command])).stderr, '');
  assert.match(project.read('dist/main.js'), 'old');
  assert.is(fs.statSync(project.path('dist/main.js')).mode & 0o777, 0o755);
});

test.run();
