// The cache on disk, through the session that Node's loader and Jest use.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { test } from 'uvu';
import { openCachedSession } from '../../dist/transformer/driver/cache/session.js';
import { createWorkspace, compilerOptions as libraryOptions } from '../library/workspace.js';
import { listFiles, writeFiles } from '../support/files.js';
import { createProject } from '../support/packed.js';
import { seeded } from '../support/seeds.js';
import { application, printed } from '../tools/application.js';

const file = (body) => `import * as p from 'prewire';\n${body}\n`;
const config = (options, prewire) => ({
  prewire,
  compilerOptions: { ...libraryOptions, lib: ['ES2022'], types: [], ...options },
  include: ['src'],
});

/** Each file's versions. `null` deletes it. Versions of one length show that no more than a size is compared. */
const versions = {
  'app/tsconfig.json': [config(), config({ experimentalDecorators: true }), config({}, { strict: true })],
  'app/package.json': [{ type: 'module' }, { type: 'commonjs' }],
  'app/src/main.ts': [
    file(`import { Mailer } from 'mail';
@p.Configuration() @p.ComponentScan('../beans') @p.Import(Mailer) @p.EnableCaching() class App {}
export const app = p.createContext(App);`),
  ],
  'app/src/names.ts': ["'one'", "'two'"].map((name) => `export const name = ${name};`),
  'app/beans/desk.ts': ['', "@p.Cacheable('nothing') clear(): void {}", 'constructor(date: Date) {}', 'broken('].map(
    (member) => file(`import { name } from '../src/names.js';\n@p.Component(name) export class Desk { ${member} }`),
  ),
  'app/beans/more/wall.ts': [null, 'export class Wall {}', file('@p.Component() export class Wall {}')],
  'app/beans/late.ts': [
    file(`import { Base } from 'late';\nimport { Made } from '../../generated/made.js';
@p.Component() export class Late extends Base {}\n@p.Component() export class Later extends Made {}`),
  ],
  'app/node_modules/late/index.d.ts': [null, 'export class Base { constructor(date: Date); }'],
  'app/node_modules/late/package.json': [{ type: 'module' }],
  'generated/made.ts': [null, file("export class Made { @p.Cacheable('made') made(): number { return 1; } }")],
  'mail/src/index.ts': ["'1m'", "'2m'"].map((ttl) =>
    file(`@p.Service() export class Mailer { @p.Cacheable('mail', { ttl: ${ttl} }) send(to: string) { return to; } }`),
  ),
};

function createApplication() {
  const workspace = createWorkspace({
    'mail/package.json': { name: 'mail', type: 'module', exports: './dist/index.js' },
    'mail/tsconfig.json': config({ declaration: true }),
  });
  const apply = (name, index) => {
    const text = versions[name][index % versions[name].length];
    if (text === null) fs.rmSync(workspace.at(name), { force: true });
    else workspace.write({ [name]: text });
    if (name.startsWith('mail/')) workspace.build('mail');
  };
  for (const name of Object.keys(versions)) apply(name, 0);
  fs.symlinkSync(workspace.at('mail'), workspace.at('app/node_modules/mail'));
  return { folder: workspace.at('app'), apply };
}

/** What a new process would get. */
function observe(folder, cache) {
  if (cache) process.env.PREWIRE_CACHE = cache;
  try {
    const session = openCachedSession({ from: folder, host: { keepsNames: 'all' } });
    const sources = ['src/main.ts', 'beans/desk.ts', 'beans/late.ts'].map((name) =>
      session.source(path.join(folder, name)),
    );
    return JSON.parse(JSON.stringify({ sources, diagnostics: session.diagnostics() }));
  } finally {
    delete process.env.PREWIRE_CACHE;
  }
}

const storeOf = (folder) => path.join(folder, 'node_modules/.cache/prewire');
const stampsOf = (store) => listFiles(store).map((name) => [name, fs.statSync(path.join(store, name)).ino]);

test('after random edits, new files and changed libraries, the output is that of a cold build', () => {
  const { folder, apply } = createApplication();
  const names = Object.keys(versions).filter((name) => versions[name].length > 1);
  // Every file is changed once in each round, in a random order.
  const round = fc.tuple(fc.shuffledSubarray(names, { minLength: names.length }), fc.infiniteStream(fc.nat(11)));
  const results = new Set([JSON.stringify(observe(folder))]);
  for (const [order, picks] of fc.sample(round, seeded(1))) {
    for (const name of order) {
      apply(name, 1 + (picks.next().value % (versions[name].length - 1)));
      const cached = observe(folder);
      assert.deepEqual(cached, observe(folder, '0'), name);
      const stamps = stampsOf(storeOf(folder));
      assert.deepEqual(observe(folder), cached);
      assert.deepEqual(stampsOf(storeOf(folder)), stamps, 'the second look built nothing');
      results.add(JSON.stringify(cached));
      if (!cached.sources[0]) apply(name, 0);
    }
  }
  assert.ok(results.size >= names.length - 1, `${results.size} results`);
});

test('an entry that is damaged, a lock whose owner is dead and a folder that cannot be written are only misses', () => {
  const { folder } = createApplication();
  const cold = observe(folder);
  assert.ok(cold.sources[0].code.includes('App$plan'));
  const store = storeOf(folder);
  for (const damage of [(text) => text.slice(0, text.length / 2), (text) => text.replaceAll('App$plan', 'Bad$plan')]) {
    for (const name of listFiles(store)) {
      writeFiles(store, {
        [name]: damage(fs.readFileSync(path.join(store, name), 'utf8')),
        [`${name}.lock`]: String(2 ** 30),
      });
    }
    assert.deepEqual(observe(folder), cold);
    for (const name of listFiles(store).filter((each) => each.endsWith('.lock'))) fs.rmSync(path.join(store, name));
  }
  assert.deepEqual(observe(folder, path.join(folder, 'package.json/below-a-file')), cold);
});

test('test files outside the tsconfig.json, run side by side, share one build', async () => {
  const tests = Array.from({ length: 4 }, (_, index) => `test/t${index}.test.ts`);
  const project = await createProject({
    files: {
      ...application,
      ...Object.fromEntries(tests.map((name) => [name, "import '../src/main.js';"])),
      // Only a process that compiles loads TypeScript.
      'count.cjs': `process.on('exit', () => {
        if (Object.keys(require.cache).some((file) => file.endsWith('typescript.js'))) console.log('compiled');
      });`,
    },
  });
  const args = ['--require', './count.cjs', '--import', 'prewire/register', '--test', '--test-concurrency=4', ...tests];
  const counts = async () => {
    const { stdout, status } = await project.run('node', args);
    return [status, stdout.split(printed.trim()).length - 1, stdout.split('compiled').length - 1];
  };
  assert.deepEqual(await counts(), [0, 4, 1]);
  assert.deepEqual(await counts(), [0, 4, 0]);

  project.write({ [tests[0]]: "import { createContext } from 'prewire';\ncreateContext(Date);" });
  assert.deepEqual((await counts()).slice(0, 2), [1, 3], 'an error in one fails only that one');
});

test.run();
