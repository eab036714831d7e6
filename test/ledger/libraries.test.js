import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { createWorkspace, packageFiles } from '../library/workspace.js';
import { check, compilerOptions, writeProject } from '../projects/support.js';

const sources = {
  'src/index.ts': `export * from './prices.js';\nexport { Rates as RatesConfig } from './rates.js';\n`,
  'src/main.ts': `import { Prices } from './prices.js';\nnew Prices().of(1);\n`,
  'src/prices.ts': `import { Cacheable } from 'prewire';
export class Prices { @Cacheable('prices') of(id: number) { return id; } }
`,
  'src/rates.ts': `import { Cacheable, Configuration, Import, Service } from 'prewire';
@Service() class Converter { @Cacheable('rates') of(id: number) { return id; } }
@Configuration() @Import(Converter) export class Rates {}
`,
};
const prices = ['unused-annotation src/prices.ts:2:23'];
const all = [...prices, 'unused-annotation src/rates.ts:2:30', 'unused-annotation src/rates.ts:3:50'];
const emitting = { declaration: true, rootDir: 'src', outDir: 'dist' };

function findingsOf({ manifest, options = emitting, prewire, files, typescript }) {
  const project = {
    ...sources,
    'package.json': { name: 'shop', type: 'module', private: true, ...manifest },
    'tsconfig.json': { prewire, compilerOptions: { ...compilerOptions, ...options }, include: ['src'] },
    ...files,
  };
  return check(writeProject(project, typescript));
}

for (const [name, project, expected] of [
  ["Nest's template", {}, all],
  ['a `main` that starts the program', { manifest: { main: 'dist/main.js' } }, all],
  ['the `main` of npm init', { manifest: { main: 'index.js' } }, all],
  ['a `main` that exports classes', { manifest: { main: 'dist/index.js' } }, []],
  ['`exports`', { manifest: { exports: './dist/index.js' } }, []],
  [
    '`exports` without declarations',
    { manifest: { exports: './dist/index.js' }, options: { rootDir: 'src', outDir: 'dist' } },
    all,
  ],
  ['`exports` of source', { manifest: { exports: './src/index.ts' }, options: { noEmit: true } }, []],
  ['`types`', { manifest: { types: 'build/bundle.d.ts' } }, []],
  ['`composite`', { options: { ...emitting, composite: true } }, []],
  ['a package that may be published', { manifest: { private: false } }, prices],
  ['the same without declarations', { manifest: { private: false }, options: {} }, all],
  ['"library": true', { prewire: { library: true } }, []],
  ['"library": false', { prewire: { library: false }, options: { ...emitting, composite: true } }, all],
]) {
  test(`without a context, ${name} gives ${expected.length} warnings`, () =>
    assert.equal(findingsOf(project), expected));
}

const start = `import { Component, Configuration, createContext } from 'prewire';
@Component() class Forgotten {}
@Configuration() class App {}
void createContext(App);
`;

for (const typescript of [5, 6, 7]) {
  test(`TypeScript ${typescript}: a library with a context of its own offers what its entries export`, () => {
    const manifest = { exports: { '.': { types: './dist/index.d.ts', default: './dist/index.js' } } };
    const findings = findingsOf({ manifest, files: { 'src/start.ts': start }, typescript });
    assert.equal(findings, ['unused-annotation src/start.ts:2:20']);
  });
}

test('a project of nothing but tests does not judge the source that they import', () => {
  const files = {
    'test/prices.test.ts': `import '../src/main.js';\n`,
    'tsconfig.json': { compilerOptions, include: ['test'] },
  };
  assert.equal(findingsOf({ files }), []);
});

test("source that is shared from outside the project's folder is not its to judge", () => {
  const folder = writeProject({
    ...sources,
    'app/main.ts': `import '../src/index.js';\n${start}`,
    'app/tsconfig.json': { compilerOptions },
  });
  assert.equal(check(`${folder}/app`), ['unused-annotation main.ts:3:20']);
});

test('a whole-project build warns as a check does', () => {
  const workspace = createWorkspace(
    packageFiles('shop', { 'prices.ts': sources['src/prices.ts'] }, { manifest: { exports: undefined } }),
  );
  assert.equal(workspace.tryBuild('shop').names, ['unused-annotation']);
});

test("a library's tags pass through mapped types, in the library and in the application", async () => {
  const store = `import { Component } from 'prewire';
export interface Store { /** @Cacheable('keys') */ load(key: string): number;
  /** @Cacheable('sizes') */ size(key: string): number }
@Component() export class Disk implements Omit<Store, 'size'> { loads = 0; load(key: string) { return ++this.loads; } }
`;
  const main = `import { Component, Configuration, EnableCaching, Import, createContext } from 'prewire';
import { Disk, type Store } from 'stores';
@Component() class Net implements Pick<Store, 'size'> { loads = 10; size(key: string) { return ++this.loads; } }
@Configuration() @Import(Disk, Net) @EnableCaching() class App {}
const app = await createContext(App);
console.log(app.get(Disk).load('a'), app.get(Disk).load('a'), app.get(Net).size('b'), app.get(Net).size('b'));
`;
  const workspace = createWorkspace({
    ...packageFiles('stores', { 'index.ts': store }, { options: { removeComments: true } }),
    ...packageFiles('app', { 'main.ts': main }),
  });
  workspace.build('stores');
  workspace.install('stores');
  assert.equal(workspace.tryBuild('app').report, '');
  assert.is(await workspace.run(), '1 1 11 11\n');
});

test.run();
