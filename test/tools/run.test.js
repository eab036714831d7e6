import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { createProject } from '../support/packed.js';
import { clock, createApplication, printed, throwPlace, tsconfig, withMissingBean } from './application.js';

const nodeProject = (files, options) =>
  createProject({
    files: { 'tsconfig.json': tsconfig({ types: ['node'], ...options }), ...files },
    tools: ['@types/node'],
  });

test('runs an application from any folder, and leaves no file behind', async () => {
  const project = await createApplication();
  const listing = () => fs.readdirSync(project.folder).concat(fs.readdirSync(project.path('src'), { recursive: true }));
  const before = listing();
  const result = await project.run('prewire', ['run', project.path('src/main.ts')], { cwd: '..' });
  assert.ok(result.stdout.startsWith(printed), result.output);
  assert.match(result.stdout, throwPlace);
  assert.equal([result.status, result.stderr, listing()], [0, '', before]);
});

test('the program has its own arguments, place, input, packages and exit code', async () => {
  const project = await nodeProject(
    {
      'package.json': { type: 'module', imports: { '#own/*': './src/*.js' } },
      'src/node_modules/near/index.js': "exports.near = 'near';",
      'src/node_modules/near/index.d.ts': 'export const near: string;',
      'src/node_modules/near/package.json': {},
      'src/data.json': { port: 80 },
      'src/own.ts': 'export const place = import.meta.url;',
      'src/old.cts': 'export const old = __filename;',
      'late/plugin.ts': "export const late: string = 'late';",
      'src/main.ts': `import { text } from 'node:stream/consumers';
        import { near } from 'near';
        import { place } from '#own/own';
        import data from './data.json';
        import { old } from './old.cjs';
        const { late } = await import('../late/' + 'plugin.js');
        console.log(JSON.stringify([process.argv.slice(1), place, await text(process.stdin), near, data.port, old, late]));
        process.exitCode = 7;`,
    },
    { resolveJsonModule: true },
  );
  const args = ['run', 'src/main.ts', 'first', '--', '--help', '-p', 'a b'];
  try {
    execFileSync(project.path('node_modules/.bin/prewire'), args, {
      cwd: project.folder,
      input: 'typed',
      encoding: 'utf8',
    });
    assert.unreachable();
  } catch ({ status, stdout, stderr }) {
    assert.equal([status, stderr], [7, '']);
    assert.equal(JSON.parse(stdout), [
      [project.path('src/main.ts'), 'first', '--help', '-p', 'a b'],
      `file://${project.path('src/own.ts')}`,
      'typed',
      'near',
      80,
      project.path('src/old.cts'),
      'late',
    ]);
  }
});

test('a CommonJS program is require.main, imports on demand, and forks TypeScript', async () => {
  const project = await nodeProject(
    {
      'package.json': {},
      'src/child.ts': "console.log('child' as string);",
      'src/values.ts': 'export const one = 1, two = 2;',
      'src/barrel.ts': "export * from './values'; export const three = 3;",
      'src/main.ts': `import { fork } from 'node:child_process';
        import path = require('node:path');
        void import('./barrel.js').then(({ one, two, three }) => {
          console.log(require.main === module, one + two + three);
          fork(path.join(__dirname, 'child.ts'));
        });`,
    },
    { module: 'NodeNext', moduleResolution: 'NodeNext' },
  );
  assert.is((await project.run('prewire', ['run', 'src/main.ts'])).output, 'true 6\nchild\n');
});

test("other libraries' decorators get their metadata", async () => {
  const project = await nodeProject(
    {
      'src/main.ts': `Object.assign(Reflect, { metadata: (key: string, type: Function) => () => console.log(key, type.name) });
        const column = (..._: unknown[]) => {};
        class Row { @column name!: string }`,
    },
    { experimentalDecorators: true, emitDecoratorMetadata: true },
  );
  assert.is((await project.run('prewire', ['run', 'src/main.ts'])).output, 'design:type String\n');
});

test("the program's own throw is not taken for Prewire's", async () => {
  const project = await nodeProject({ 'src/main.ts': "\n\nthrow new Error('mine' as string);" });
  const result = await project.run('prewire', ['run', 'src/main.ts']);
  assert.match(result.stderr, /Error: mine\n.*src\/main\.ts:3:7/);
  assert.not.match(result.stderr, 'bug in Prewire');
  assert.is(result.status, 1);
});

test('a signal reaches the program once, or ends it', async () => {
  const project = await nodeProject({
    'src/main.ts': `process.once('SIGINT', () => console.log('interrupted'));
      setInterval(() => {}, 1000);
      console.log('ready');`,
  });
  const program = project.start('prewire', ['run', 'src/main.ts']);
  await program.waitFor('ready');
  program.child.kill('SIGINT');
  await program.waitFor('interrupted');
  assert.is((await program.stop('SIGTERM')).signal, 'SIGTERM');
});

test('a type error and a wiring error are both reported, and nothing runs', async () => {
  const project = await createApplication({ ...withMissingBean, 'src/wrong.ts': "export const n: number = '';" });
  const result = await project.run('prewire', ['run', 'src/main.ts']);
  assert.match(result.stderr, /wrong\.ts:1:14 - error TS2322[^]*missing-bean/);
  assert.equal([result.status, result.stdout], [1, '']);
});

const server = (version, more = '') => ({
  'src/main.ts': `import { Bean, Configuration, createContext } from 'prewire';
    class Server {
      timer = setInterval(() => {}, 1000);
      async stop() {
        await new Promise((done) => setTimeout(done, 100));
        clearInterval(this.timer);
        console.log('closed ${version}');
      }
    }
    @Configuration() class App { @Bean({ destroyMethod: 'stop' }) server() { return new Server(); } }
    const app = await createContext(App);
    ${more}
    console.log('started ${version}');`,
});

test('--watch closes each context before the next starts, whatever the program does about signals', async () => {
  const project = await nodeProject(server(1));
  const watch = project.start('prewire', ['run', '--watch', 'src/main.ts']);
  const handlers = [
    "process.on('SIGTERM', async () => { console.log('own handler'); await app.close(); process.exit(0); });",
    "process.on('SIGTERM', () => process.exit(0));",
    '',
  ];
  try {
    await watch.waitFor('started 1');
    for (const [index, handler] of handlers.entries()) {
      project.write(server(index + 2, handler));
      await watch.waitFor(`started ${index + 2}`);
    }
  } finally {
    await watch.stop();
  }
  const { stdout, signal } = await watch.ended;
  assert.is(
    stdout,
    'started 1\nclosed 1\nstarted 2\nown handler\nclosed 2\nstarted 3\nclosed 3\nstarted 4\nclosed 4\n',
  );
  assert.is(signal, 'SIGTERM');
});

test('Ctrl-C, which reaches the watch and the program alike, closes the program once', async () => {
  const handler =
    "process.on('SIGINT', () => { console.log('interrupted'); process.exit(0); }); console.log(process.pid);";
  const watch = (await nodeProject(server(1, handler))).start('prewire', ['run', '--watch', 'src/main.ts']);
  const pid = parseInt(await watch.waitFor('started 1'));
  process.kill(pid, 'SIGINT');
  const { stdout, signal } = await watch.stop('SIGINT');
  assert.equal([stdout, signal], [`${pid}\nstarted 1\ninterrupted\nclosed 1\n`, 'SIGINT']);
});

test('Ctrl-C closes the program once too where the watch hears of it first', async () => {
  const project = await nodeProject({
    'src/main.ts': `import { once } from 'node:events';
      import { Component, createContext, PreDestroy } from 'prewire';
      @Component() class Server {
        timer = setInterval(() => {}, 1000);
        @PreDestroy() async stop() {
          const released = once(process, 'SIGUSR2');
          console.log('closing');
          await released;
          console.log('closed');
        }
      }
      await createContext(Server);
      process.on('SIGINT', () => { console.log('interrupted'); process.exit(0); });
      process.on('SIGTERM', () => console.log('terminated'));
      console.log(process.pid, 'started');`,
  });
  const watch = project.start('prewire', ['run', '--watch', 'src/main.ts']);
  const pid = parseInt(await watch.waitFor('started'));
  const ended = watch.stop('SIGINT');
  await watch.waitFor('closing');
  process.kill(pid, 'SIGINT');
  process.kill(pid, 'SIGUSR2');
  assert.is((await ended).stdout, `${pid} started\ninterrupted\nclosing\nclosed\n`);
});

test('a watch that is killed leaves no program behind', async () => {
  const watch = (await nodeProject(server(1))).start('prewire', ['run', '--watch', 'src/main.ts']);
  await watch.waitFor('started 1');
  assert.match((await watch.stop('SIGKILL')).stdout, 'closed 1');
});

test('--watch outlives an error and a program that ends', async () => {
  const project = await createApplication(withMissingBean);
  const watch = project.start('prewire', ['run', '--watch', 'src/main.ts']);
  try {
    await watch.waitFor(/missing-bean[^]*1 error\. Watching/);
    project.write(clock);
    assert.match(await watch.waitFor('The program ended. Watching'), `clock made\n${printed}`);
    project.write({ 'src/main.ts': "throw new Error('mine');" });
    await watch.waitFor('The program ended with code 1. Watching');
  } finally {
    await watch.stop();
  }
});

test.run();
