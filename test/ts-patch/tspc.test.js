import fs from 'node:fs';
import path from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { listFiles, temporaryFolder, writeFiles } from '../support/files.js';
import { runOrThrow } from '../support/processes.js';
import { application, cachedVoid, earlyFilter, pluginsFromManual, tsconfig, tspcProject } from './project.js';

const chain =
  /^src\/beans\/filter\.ts\(6,15\): error TS301: PW301 early-bean: 'users' .*\n(  needed by .*\n)+(  help: .*\n)+$/;

for (const typescript of ['typescript5', 'typescript6']) {
  test(`${typescript}: builds with declarations, and a warning does not fail it`, async () => {
    const project = await tspcProject({ ...application, 'src/beans/mailer.ts': cachedVoid }, { typescript });
    const output = await project.build('--declaration', '--declarationMap');
    assert.is(output.match(/^src\/beans\/mailer\.ts:4:\d+ - warning PW\d+ /gm)?.length, 1, output);
    assert.is(await project.output(), 'Ada1 Ada1\n');
    assert.ok(project.exists('dist/prewire.metadata.json'));

    await project.run('tsc', ['--declaration', '--declarationMap', '--outDir', 'plain']);
    for (const file of listFiles(project.path('plain')).filter((name) => name.includes('.d.ts'))) {
      assert.is(project.read(`dist/${file}`).replace(/^\/\/ prewire \w+\n/m, ''), project.read(`plain/${file}`));
    }
  });

  test(`${typescript}: an error has its chain and help, and nothing is written, in any mode`, async () => {
    const project = await tspcProject({ ...application, 'src/beans/filter.ts': earlyFilter }, { typescript });
    const twice = (args) => [args, args];
    const incremental = ['--incremental', '--declaration'];
    const modes =
      typescript === 'typescript5'
        ? [['--noEmit'], ...twice(['-b']), incremental]
        : [['--noEmitOnError', 'false'], ['--noCheck', '--incremental'], ...twice(incremental)];
    for (const args of modes) {
      const { status, output } = await project.tspc(...args);
      assert.is.not(status, 0, args.join(' '));
      assert.match(output, chain, `${args.join(' ')}:\n${output}`);
      assert.equal(
        listFiles(project.folder, (name) => name === 'node_modules').filter((file) =>
          /dist\/.*(js|ts|json)$/.test(file),
        ),
        [],
      );
    }
    project.remove('src/beans/filter.ts');
    await project.build('--incremental', '--declaration');
    assert.is(await project.output(), 'Ada1 Ada1\n');
  });
}

test('ts-patch 4 builds and reports', async () => {
  // Not a dependency of the checkout, because installing it warns on Node 20.
  const folder = temporaryFolder();
  writeFiles(folder, { 'package.json': {} });
  const flags = ['--install-strategy=shallow', '--prefer-offline', '--no-audit', '--no-fund', '--omit=peer'];
  await runOrThrow('npm', ['install', ...flags, 'ts-patch@4'], { cwd: folder });
  const project = await tspcProject(application);
  project.remove('node_modules/ts-patch');
  fs.cpSync(path.join(folder, 'node_modules/ts-patch'), project.path('node_modules/ts-patch'), { recursive: true });

  await project.build();
  assert.is(await project.output(), 'Ada1 Ada1\n');
  project.write({ 'src/beans/filter.ts': earlyFilter });
  assert.match((await project.tspc()).output, chain);
});

test('type errors and syntax errors hold the output back', async () => {
  const project = await tspcProject({ ...application, 'src/bad.ts': `export const n: number = 'one';\n` });
  assert.match((await project.tspc()).output, /^src\/bad\.ts\(1,14\): error TS2322: .*\n$/);
  assert.not(project.exists('dist'));

  project.write({ 'src/bad.ts': 'export const = ;\n' });
  assert.match((await project.tspc('--noEmitOnError', 'false')).output, /^(src\/bad\.ts.*error TS1\d+: .*\n)+$/);
  assert.not(project.exists('dist'));

  project.write({ 'src/bad.ts': `export const n: number = 'one';\n` });
  assert.is((await project.tspc('--noEmitOnError', 'false')).status, 2);
  assert.is(await project.output(), 'Ada1 Ada1\n');
});

test('an entry without transformProgram is refused', async () => {
  const plugins = [{ transform: 'prewire/transformer' }];
  const project = await tspcProject({ ...application, 'tsconfig.json': tsconfig({ plugins }) });
  const { status, output } = await project.tspc();
  assert.is(status, 1);
  assert.match(output, /^error TS608: PW608 not-a-program-transformer: .*\n  help: .*\n$/);
  assert.not(project.exists('dist'));
});

const typedEmit = {
  'src/globals.d.ts': `${application['src/globals.d.ts']}declare function typeName(value: unknown): string;\n`,
  'src/api.ts': `export const enum Level { Low = 3 }
export interface Dates {
  /** @Cacheable('dates') */
  next(): number;
}
export interface Unused {}
`,
  'src/barrel.ts': `export { Dates, Unused } from './api.js';\n`,
  'src/hidden/clock.ts': `import { Component } from 'prewire';
import { Dates } from '../barrel.js';
@Component()
export class Clock implements Dates {
  count = 0;
  next(): number { return ++this.count; }
}
`,
  'src/main.ts':
    `\uFEFFimport { Component, ComponentScan, Configuration, EnableCaching, Import, createContext } from 'prewire';
import { Level } from '@app/api.js';
import { Dates } from '@app/barrel.js';

@Component()
class Report {
  constructor(private readonly dates: Dates) {}
  print(): void {
    console.log(Level.Low, this.dates.next(), this.dates.next(), typeName(this.dates));
    console.log(new Error('här').stack?.split('\\n')[1]);
  }
}

@Configuration() @ComponentScan('./hidden') @Import(Report) @EnableCaching()
class App {}

createContext(App).then((app) => app.get(Report).print());
`.replaceAll('\n', '\r\n'),
  // Asks the checker about the nodes that it is given, and would nest its text if it ran twice.
  'type-name.cjs': `module.exports = (program, _config, { ts }) => (context) => (file) => {
    const checker = program.getTypeChecker();
    const visit = (node) => {
      if (ts.isCallExpression(node) && node.expression.text === 'typeName') {
        if (program.getSourceFile(file.fileName) !== node.getSourceFile()) throw new Error('a foreign node');
        return ts.factory.createStringLiteral('<' + checker.typeToString(checker.getTypeAtLocation(node.arguments[0])) + '>');
      }
      if (ts.isStringLiteral(node) && node.text.startsWith('<')) return ts.factory.createStringLiteral('<' + node.text + '>');
      return ts.visitEachChild(node, visit, context);
    };
    return visit(file);
  };`,
};

const outputs = [
  ['module', { sourceMap: true, inlineSources: true }, 'typescript6'],
  ['commonjs', { inlineSourceMap: true, experimentalDecorators: true, incremental: true }, 'typescript6'],
  ['commonjs', { sourceMap: true, module: 'CommonJS', moduleResolution: 'Node10', target: 'ES2019' }, 'typescript5'],
];
for (const [type, options, typescript] of outputs) {
  test(`const enums, dropped imports, doc tags, other transformers and maps: ${type}, ${Object.keys(options)}`, async () => {
    const plugins = [{ transform: './type-name.cjs' }, ...pluginsFromManual('tspc')];
    const config = tsconfig(
      { ...options, plugins, paths: { '@app/*': ['./src/*'] } },
      { include: ['src/main.ts', 'src/globals.d.ts'] },
    );
    const project = await tspcProject(
      { ...typedEmit, 'package.json': { type }, 'tsconfig.json': config },
      { typescript },
    );
    await project.build();
    assert.match(await project.output(), /^3 1 1 <Dates>\n +at .*print \(.*\/src\/main\.ts:10:17\)\n$/);
    if (options.inlineSources) {
      const { sources, sourcesContent } = JSON.parse(project.read('dist/main.js.map'));
      assert.equal([sources, sourcesContent], [['../src/main.ts'], [typedEmit['src/main.ts'].slice(1)]]);
    }
  });
}

test.run();
