import fs from 'node:fs';
import path from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { listFiles, root } from '../support/files.js';
import { createProject } from '../support/packed.js';
import { createWorkspace, packageFiles } from './workspace.js';

const counter = (name = 'Counter') => `import { Cacheable, Component } from 'prewire';
@Component() export class ${name} {
  loads = 0;
  @Cacheable('counts') count(): number { return ++this.loads; }
  twice(): number { return this.count() + this.count(); }
}
`;
const core = {
  'index.ts': `import { ComponentScan, Configuration, EnableCaching } from 'prewire';
export { Counter } from './beans/counter.js';
@Configuration() @ComponentScan('./beans') @EnableCaching() export class CoreConfig {}
`,
  'beans/counter.ts': counter(),
};
const middle = (from) => ({
  'index.ts': `import { Bean, Configuration, Import } from 'prewire';
import { CoreConfig, type Counter } from '${from}';
@Configuration() @Import(CoreConfig) export class MiddleConfig {
  @Bean() sum(counter: Counter): number { return counter.twice(); }
}
`,
});
const app = (from) => ({
  'main.ts': `import { createContext } from 'prewire';
import { MiddleConfig } from '${from}';
createContext(MiddleConfig).then((app) => console.log(app.get('sum')));
`,
});
const composite = { composite: true };

function packages(specifier, { manifest, options } = {}) {
  return {
    ...packageFiles('core', core, { manifest, options: { ...composite, ...options } }),
    ...packageFiles('middle', middle(specifier('core')), { manifest, options: composite, references: ['core'] }),
    ...packageFiles('app', app(specifier('middle')), { manifest, references: ['middle'] }),
  };
}

for (const type of ['module', 'commonjs']) {
  test(`linked workspaces with project references are built in order (${type})`, async () => {
    const workspace = createWorkspace(packages((name) => name, { manifest: { type } }));
    workspace.link('core');
    workspace.link('middle');
    workspace.build('app');
    assert.is(await workspace.run(), '2\n');
  });
}

test('linked libraries work with preserveSymlinks', async () => {
  const options = { preserveSymlinks: true };
  const workspace = createWorkspace({
    ...packages((name) => name),
    ...packageFiles('app', app('middle'), { options }),
  });
  workspace.link('core');
  workspace.link('middle');
  workspace.build('middle');
  workspace.build('app');
  assert.is(await workspace.run(), '2\n');
});

test('project references work without links, with and without packages', async () => {
  const workspace = createWorkspace(packages((name) => `../../${name}/dist/index.js`));
  workspace.build('app');
  assert.is(await workspace.run(), '2\n');

  for (const name of ['core', 'middle', 'app']) fs.rmSync(workspace.at(name, 'package.json'));
  workspace.write({ 'package.json': { type: 'module' } });
  workspace.build('app');
  assert.is(await workspace.run(), '2\n');
});

test('metadata lies with the declarations when they have a folder of their own', async () => {
  const files = packages((name) => name, { options: { declarationDir: 'types' } });
  files['core/package.json'].exports = { types: './types/index.d.ts', default: './dist/index.js' };
  const workspace = createWorkspace(files);
  workspace.link('core');
  workspace.link('middle');
  workspace.build('app');
  assert.ok(fs.existsSync(workspace.at('core/types/prewire.metadata.json')));
  assert.is(await workspace.run(), '2\n');
});

test('a library still fits when the library below it moves a class to another file', async () => {
  const workspace = createWorkspace({ ...packages((name) => name), ...packageFiles('app', app('middle')) });
  workspace.link('core');
  workspace.link('middle');
  workspace.build('middle');
  for (const folder of ['core/dist', 'core/src/beans']) fs.rmSync(workspace.at(folder), { recursive: true });
  workspace.write({
    'core/src/beans/moved.ts': counter(),
    'core/src/index.ts': core['index.ts'].replace('counter.js', 'moved.js'),
  });
  workspace.build('core');
  workspace.build('app');
  assert.is(await workspace.run(), '2\n');
});

test('a project that emits beside its sources does not read its own earlier output', () => {
  const workspace = createWorkspace(packageFiles('core', core, { options: { outDir: undefined } }));
  workspace.build('core');
  const first = workspace.read('core/src/prewire.metadata.json');
  workspace.build('core');
  assert.is(workspace.read('core/src/prewire.metadata.json'), first);
});

test('the example runs, and its test passes with the double', async () => {
  const example = path.join(root, 'examples/library');
  const names = listFiles(example, (name) => name === 'node_modules' || name === 'dist');
  const files = Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(example, name))]));
  const project = await createProject({ files, tools: ['@types/node'] });
  fs.mkdirSync(project.path('node_modules/@example'));
  fs.symlinkSync(project.path('rates'), project.path('node_modules/@example/rates'));

  const started = await project.run('npm', ['start', '--silent']);
  assert.match(started.output, /asking the bank for USD\ntotal: 5775\n$/);
  assert.is(started.output.split('asking').length, 2);
  const tested = await project.run('npm', ['test', '--silent']);
  assert.is(tested.status, 0, tested.output);
  assert.match(tested.output, /pass 1\b/);
  assert.not.match(tested.output, 'asking the bank');
});

test.run();
