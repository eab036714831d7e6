import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { test } from 'uvu';
import { root, writeFiles } from '../support/files.js';
import { check, compilerOptions, findings, link, typescripts, withProject, writeProject } from './support.js';

const application = `import { Component, ComponentScan, Configuration, createContext } from 'prewire';
@Component() export class Clock {}
@Configuration() @ComponentScan() export class App {}
export const started = createContext(App);
`;
const needy =
  "import { Component } from 'prewire';\ninterface Absent { a: 1 }\n@Component() export class Needy { constructor(readonly absent: Absent) {} }\n";
const versionOf = (folder, options) => withProject(folder, (project) => project.build().compiler.version, options);
const beansOf = (build) => build.compilation.plans.flatMap(({ beans }) => beans.map(({ name }) => name));

for (const major of [6, 7]) {
  const project = (files) => writeProject({ 'src/main.ts': application, ...files }, major);
  const on = (title, body) => test(`${title}, on TypeScript ${major}`, body);

  on('a project is built once, by the compiler that suits it', () => {
    const folder = project();
    withProject(path.join(folder, 'src'), (opened) => {
      const build = opened.build();
      assert.deepEqual(findings(build, folder), []);
      assert.equal(build.compiler.version[0], `${major}`);
      assert.ok(beansOf(build).includes('clock'));
      assert.deepEqual([...build.files], [`${folder}/src/main.ts`]);
      assert.deepEqual(build.watch.folders, [`${folder}/src`]);
      assert.equal(opened.refresh(), false);
      assert.equal(opened.build(), build);
    });
  });

  on('scanned files join a program that does not include them', () => {
    const folder = project({
      'tsconfig.json': { compilerOptions, files: ['src/main.ts'] },
      'src/deep/needy.ts': needy,
    });
    assert.deepEqual(check(folder), ['missing-bean src/deep/needy.ts:3:47']);
  });

  on('syntax errors are all that is reported, one for each slip', () => {
    const broken = 'const wrong: number = "";\nclass A { m( { return 1; }\n}\n';
    const found = check(project({ 'src/needy.ts': needy, 'src/a.ts': broken, 'src/b.ts': 'const = ;' }));
    assert.deepEqual(
      found.map((text) => text.replace(/TS1\d{3} |:\d+$/g, '')),
      ['src/a.ts:2', 'src/b.ts:1'],
    );
  });

  on('faults of the tsconfig.json have a place and a next step', () => {
    for (const [config, expected] of [
      ['{\n  "include": ["src"]\n  "exclude": []\n}', 'broken-tsconfig tsconfig.json:3:3'],
      ['[]', 'broken-tsconfig tsconfig.json:1:1'],
      ['{ "extends": "./base.json" }', 'broken-tsconfig base.json:1:7'],
      ['{ "extends": "./absent.json" }', 'TS5083 tsconfig.json:1:14'],
      ['{ "extends": "./tsconfig.json" }', 'TS18000 tsconfig.json:1:14'],
      ['{ "compilerOptions": { "strikt": true } }', 'TS5025 tsconfig.json:1:24'],
      ['{ "compilerOptions": { "target": "es1" } }', 'TS6046 tsconfig.json:1:34'],
      ['{ "include": ["absent"] }', 'empty-project tsconfig.json:1:14'],
      ['{ "references": [{ "path": "absent" }] }', 'missing-tsconfig tsconfig.json:1:18'],
    ]) {
      const folder = project({ 'tsconfig.json': config, 'base.json': '{ "a" 1 }' });
      const build = withProject(folder, (opened) => opened.build());
      assert.deepEqual(findings(build, folder), [expected]);
      assert.ok(build.diagnostics[0].help.length > 0, config);
      assert.ok(build.watch.files.includes(build.diagnostics[0].span.file));
    }
  });

  on('an entry is compiled wherever it lies, and must exist', () => {
    const strict = { ...compilerOptions, composite: true, rootDir: 'src', outDir: 'dist' };
    const folder = project({
      'tsconfig.json': { compilerOptions: strict, include: ['src'] },
      'tool.ts': 'export const a: 1 = 2;',
    });
    assert.deepEqual(check(folder, { entries: ['tool.ts'] }), ['TS2322 tool.ts:1:14']);
    assert.deepEqual(check(folder, { entries: ['absent.ts'] }), ['missing-entry']);
    assert.deepEqual(check(folder, { entries: ['src'] }), ['missing-entry']);
    withProject(folder, (opened) => {
      assert.deepEqual(findings(opened.build(), folder), []);
      opened.include(`${folder}/tool.ts`);
      assert.deepEqual(findings(opened.build(), folder), ['TS2322 tool.ts:1:14']);
      fs.rmSync(`${folder}/tool.ts`);
      assert.ok(opened.refresh());
      assert.deepEqual(findings(opened.build(), folder), []);
    });
  });

  on('places are right in any encoding', () => {
    const text = `// 😀 Größe\r\n${needy.replaceAll('\n', '\r\n').replace('Needy {', 'Нужда { /*😀*/')}/*😀*/ export const é: 1 = 2;`;
    const wide = Buffer.from(`\uFEFF${text}`, 'utf16le');
    for (const bytes of [text, `\uFEFF${text}`, wide, Buffer.from(wide).swap16()]) {
      const folder = project({
        'src/dünn 名.ts': bytes,
        'tsconfig.json': `\uFEFF${JSON.stringify({ compilerOptions })}`,
      });
      withProject(folder, (opened) => {
        const build = opened.build();
        assert.deepEqual(findings(build, folder), ['missing-bean src/dünn 名.ts:4:54', 'TS2322 src/dünn 名.ts:5:21']);
        const marked = [...build.diagnostics, ...build.typeErrors()].map(({ span }) =>
          text.slice(span.start, span.end),
        );
        assert.deepEqual(marked, ['readonly absent: Absent', 'é']);
        assert.equal(opened.refresh(), false);
      });
    }
  });

  on('a solution stands for its projects that use Prewire', () => {
    const folder = project({
      'tsconfig.json': {
        files: [],
        references: [{ path: './tsconfig.node.json' }, { path: './tsconfig.app.json' }, { path: 'other' }],
      },
      'tsconfig.node.json': { compilerOptions, include: ['vite.config.ts'] },
      'tsconfig.app.json': { compilerOptions: { ...compilerOptions, experimentalDecorators: true }, include: ['src'] },
      'vite.config.ts': 'export const unchecked: 1 = 2;',
      'other/tsconfig.json': { compilerOptions },
      'other/main.ts': application.replace('Clock', 'Other'),
      'other/needy.ts': needy,
    });
    assert.deepEqual(check(folder), ['missing-bean other/needy.ts:3:47']);
    const build = withProject(folder, (opened) => opened.build(), { entries: ['src/main.ts'] });
    assert.deepEqual(build.diagnostics, []);
    assert.equal(build.tsconfig.file, `${folder}/tsconfig.app.json`);
    assert.equal(build.tsconfig.compilerOptions.experimentalDecorators, true);
  });

  on("a referenced project's source is wired without being built, with its own aliases", () => {
    const folder = project({
      'tsconfig.json': { compilerOptions, include: ['src'], references: [{ path: 'lib' }] },
      'src/main.ts': application.replace('@ComponentScan()', "@ComponentScan('.', '../lib')"),
      'lib/tsconfig.json': {
        compilerOptions: { ...compilerOptions, strict: false, composite: true, paths: { '@lib/*': ['./*'] } },
      },
      'lib/store.ts': "import { Component } from 'prewire';\n@Component() export class Store { put(loose) {} }",
      'lib/shop.ts':
        "import { Component } from 'prewire';\nimport { Store } from '@lib/store.js';\n@Component() export class Shop { constructor(store: Store) {} }",
    });
    withProject(folder, (opened) => {
      assert.deepEqual(findings(opened.build(), folder), []);
      assert.ok(beansOf(opened.build()).includes('shop'));
    });
  });
}

test('a long chain of imports overflows no stack', () => {
  const links = Array.from({ length: 3000 }, (_, index) => [`src/f${index}.ts`, `import './f${index + 1}.js';`]);
  const folder = writeProject({ ...Object.fromEntries(links), 'src/f3000.ts': 'export const end: 1 = 2;' });
  assert.deepEqual(check(folder), ['TS2322 src/f3000.ts:1:14']);
});

test('a tsconfig.json may have comments, trailing commas, or nothing', () => {
  for (const config of ['', '// nothing', '{ /**/ "compilerOptions": { /** a **/ "lib": ["es5",], // b\r\n }, }']) {
    assert.deepEqual(check(writeProject({ 'tsconfig.json': config, 'a.ts': 'export {};' })), []);
  }
});

test('a missing tsconfig.json is reported, and noticed when it comes', () => {
  const folder = writeProject({ 'tsconfig.json': undefined, 'src/main.ts': application });
  assert.deepEqual(check(folder, { tsconfig: 'other.json' }), ['missing-tsconfig']);
  withProject(folder, (project) => {
    assert.deepEqual(findings(project.build(), folder), ['missing-tsconfig']);
    assert.equal(project.refresh(), false);
    writeFiles(folder, { 'tsconfig.json': { compilerOptions } });
    assert.ok(project.refresh());
    assert.deepEqual(findings(project.build(), folder), []);
  });
});

const oldProject = {
  'package.json': {},
  'tsconfig.json': {
    compilerOptions: {
      target: 'ES2022',
      module: 'commonjs',
      moduleResolution: 'node',
      baseUrl: 'src',
      outDir: 'dist',
      downlevelIteration: true,
      importsNotUsedAsValues: 'remove',
    },
    include: ['src'],
  },
  'node_modules/@types/ambient/index.d.ts': 'declare const ambient: number;\ndeclare const faulty: Unknown;',
  'src/loose.ts': 'export function loose(value) { return value + ambient; }',
  'src/main.ts': `import './styles.css';\nimport { loose } from 'loose';\nimport type {} from 'prewire/redis';\n${application}loose(null);`,
};

test('a tsconfig.json written for TypeScript 5 is taken, whichever is installed', () => {
  assert.deepEqual(check(writeProject(oldProject, 5)), []);
  assert.deepEqual(check(writeProject(oldProject, 7)), ['compiler-fallback']);
  const bare = writeProject(oldProject);
  assert.deepEqual(check(bare), []);
  // As npm hoists Prewire's own.
  link(bare, 'typescript', typescripts[6]);
  assert.deepEqual(check(bare), []);
});

test('the defaults of TypeScript 6 and 7 hold where the project has them', () => {
  for (const major of [6, 7]) {
    const folder = writeProject(
      { 'tsconfig.json': { compilerOptions: { lib: ['es5'] } }, 'a.ts': 'export function f(a) {}' },
      major,
    );
    assert.deepEqual(check(folder), ['TS7006 a.ts:1:19']);
  }
});

test('a tsconfig.json written for TypeScript 7 is taken by 6', () => {
  const later = { ...compilerOptions, target: 'es2026', lib: ['es2026', 'es2026.math'], deduplicatePackages: false };
  assert.deepEqual(check(writeProject({ 'tsconfig.json': { compilerOptions: later }, 'main.ts': application })), []);
});

test('an unknown or broken TypeScript 7 gives way to 6, with a warning', () => {
  for (const [version, reason] of [
    ['7.9.0', /does not know the API of TypeScript 7\.9\.0/],
    ['7.1.0', /the API of TypeScript 7\.1\.0 failed/],
  ]) {
    const folder = writeProject({
      'src/main.ts': application,
      'node_modules/typescript/package.json': { name: 'typescript', version },
    });
    const { diagnostics, compiler } = withProject(folder, (project) => project.build());
    assert.deepEqual(
      diagnostics.map(({ severity }) => severity),
      ['warning'],
    );
    assert.match(diagnostics[0].message, reason);
    assert.match(compiler.version, /^6\./);
  }
});

test('TypeScript 6 takes over when the API fails between builds', () => {
  const api = JSON.stringify(path.join(typescripts[7], 'dist/api/sync/api.js'));
  const folder = writeProject({
    'src/main.ts': application,
    'node_modules/typescript/package.json': {
      name: 'typescript',
      version: '7.1.0',
      exports: { './sync': './sync.cjs', './ast': './ast.cjs' },
    },
    'node_modules/typescript/ast.cjs': `module.exports = require(${JSON.stringify(path.join(typescripts[7], 'dist/ast/index.js'))});`,
    'node_modules/typescript/sync.cjs': `const real = require(${api});
      module.exports = { ...real, API: function (options) { return (globalThis.lastApi = new real.API(options)); } };`,
  });
  withProject(folder, (project) => {
    assert.match(project.build().compiler.version, /^7\./);
    globalThis.lastApi.client.close();
    assert.deepEqual(findings(project.build(), folder), ['compiler-fallback']);
    writeFiles(folder, { 'src/needy.ts': needy });
    assert.ok(project.refresh());
    assert.deepEqual(findings(project.build(), folder), ['missing-bean src/needy.ts:3:47']);
    globalThis.lastApi.client.close();
    writeFiles(folder, { 'src/needy.ts': 'export {};' });
    assert.ok(project.refresh());
    assert.deepEqual(findings(project.build(), folder), ['compiler-fallback']);
  });
});

test('PREWIRE_TYPESCRIPT=6 chooses TypeScript 6 without a warning', () => {
  const folder = writeProject({ 'src/main.ts': application }, 7);
  process.env.PREWIRE_TYPESCRIPT = '6';
  try {
    assert.match(versionOf(folder), /^6\./);
    assert.deepEqual(check(folder), []);
  } finally {
    delete process.env.PREWIRE_TYPESCRIPT;
  }
});

test('on TypeScript 7, 6 is never loaded, and an open project lets the process end', () => {
  const script = `import { createRequire } from 'node:module';
    import { openProject } from '${pathToFileURL(path.join(root, 'dist/transformer/driver/project/open.js'))}';
    const build = openProject({ from: '.', importExtension: 'source' }).build();
    const loaded = Object.keys(createRequire(import.meta.url).cache).filter((file) => file.endsWith('typescript.js'));
    console.log(JSON.stringify([build.compiler.version[0], build.typeErrors(), loaded]));`;
  const cwd = writeProject({ 'src/main.ts': application }, 7);
  const printed = execFileSync(process.execPath, ['--input-type=module', '-e', script], { cwd, timeout: 60_000 });
  assert.deepEqual(JSON.parse(printed), ['7', [], []]);
});

test.run();
