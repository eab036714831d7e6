// When files are loaded, through the real hosts. test/fixtures/loading/ has the rules one by one.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { createWorkspace, packageFiles } from '../library/workspace.js';
import { manual } from '../tools/application.js';
import { buildWith, hostedProject, hosts } from '../tools/hosts.js';

const beans = {
  'mailer.ts': 'export abstract class Mailer { abstract readonly name: string }',
  'config.ts': `import { ComponentScan, Configuration } from 'prewire';
    console.log('config.ts');
    @Configuration() @ComponentScan('./beans') export class App {}`,
  'last.ts': "console.log('last.ts');",
  'beans/db.ts': `import { Component } from 'prewire';
    console.log('db.ts', process.env.DB);
    @Component() export default class Db {}`,
  ...Object.fromEntries(
    ['dev', 'prod'].map((profile) => [
      `beans/${profile}.ts`,
      `import { Component, Profile } from 'prewire';
      import { Mailer } from '../mailer.js';
      console.log('${profile}.ts');
      @Component() @Profile('${profile}') class Mail extends Mailer { name = '${profile}'; }
      export { Mail };`,
    ]),
  ),
};
const start = "createContext(App, { profile: process.env.PROD ? 'prod' : 'dev' })";
const imports = `import { createContext } from 'prewire';
  import { App } from './config.js';
  import type { Mailer } from './mailer.js';
  import './last.js';`;
const awaiting = {
  ...beans,
  'main.ts': `${imports}
    process.env.DB = 'set';
    const app = await ${start};
    console.log(app.get<Mailer>().name);`,
};
const printed = (profile) => `config.ts\nlast.ts\ndb.ts set\n${profile}.ts\n${profile}\n`;

for (const host of Object.keys(hosts).filter((name) => !['rollup', 'register', 'minified bundle'].includes(name))) {
  test(`${host}: under a top-level await, scanned files load at the call, and only those of its profile`, async () => {
    const { print, said = '' } = await buildWith(host, awaiting);
    assert.not.match(said, 'PW');
    assert.is(await print(), printed('dev'));
    assert.is(await print({ PROD: '1' }), printed('prod'));
  });
}

test("Rollup's single file still works, and the build says which files it loads in every profile", async () => {
  const { print, said } = await buildWith('rollup', awaiting);
  assert.is(said.match(/PW724 .* runs all its modules at once/g)?.length, 2, said);
  assert.match(await print(), /^config\.ts\nlast\.ts\n[^]*\ndev\n$/);
});

for (const host of ['run', 'bundle', 'whole project', 'webpack']) {
  test(`${host}: in CommonJS, a line between two imports runs between them`, async () => {
    const main = `process.env.DB = 'set';
      import './early.js';
      ${imports}
      void ${start}.then((app) => console.log(app.get<Mailer>().name));`;
    const sources = { ...beans, 'early.ts': "console.log('early.ts', process.env.DB); export {};", 'main.ts': main };
    const { print } = await buildWith(host, sources, { format: 'commonjs' });
    assert.is(await print(), `early.ts set\nconfig.ts\nlast.ts\ndb.ts set\ndev.ts\ndev\n`);
  });
}

for (const host of ['bundle', 'vite', 'rollup with chunks']) {
  test(`${host}: no deadlock where a scanned file imports the one that awaits, or a cycle has an await`, async () => {
    const { print } = await buildWith(host, {
      'config.ts': beans['config.ts'],
      'shared.ts': "console.log('shared.ts'); export const shared = 1;",
      'boot.ts': `import { createContext } from 'prewire';
        import { App } from './config.js';
        import './shared.js';
        export const boot = () => createContext(App);`,
      'main.ts': "import { boot } from './boot.js'; export const app: object = await boot(); console.log('started');",
      'slow.ts': 'export const slow = await Promise.resolve(1);',
      'back.ts': "import { Cyclic } from './beans/cyclic.js'; export const back = () => Cyclic;",
      'beans/users.ts': `import { Component } from 'prewire';
        import { app } from '../main.js';
        @Component() export class Users { context() { return app; } }`,
      'beans/sharing.ts': `import { Component } from 'prewire';
        import { shared } from '../shared.js';
        const own = shared;
        @Component() export class Sharing { own = own; }`,
      'beans/cyclic.ts': `import { Component } from 'prewire';
        import { slow } from '../slow.js';
        import { back } from '../back.js';
        @Component() export class Cyclic { parts = [slow, back]; }`,
    });
    assert.is(await print(), 'config.ts\nshared.ts\nstarted\n');
  });
}

test('under Vitest, a test sets the environment and its mocks before scanned files load', async () => {
  const project = await hostedProject(beans, { tools: ['vite', 'vitest'] });
  project.write({
    'vite.config.mjs': manual('Vite'),
    'test/start.test.ts': `import { expect, test, vi } from 'vitest';
      ${imports.replaceAll('./', '../src/')}
      vi.mock('../src/mailer.js', () => ({ Mailer: class { isMock = true; } }));
      test('starts', async () => {
        const log = vi.spyOn(console, 'log');
        vi.stubEnv('DB', 'stubbed');
        const app = await ${start};
        expect(log.mock.calls).toEqual([['db.ts', 'stubbed'], ['dev.ts']]);
        expect(app.get<Mailer>()).toEqual({ isMock: true, name: 'dev' });
      });`,
  });
  const { status, output } = await project.run('vitest', ['run']);
  assert.is(status, 0, output);
});

for (const type of ['module', 'commonjs']) {
  test(`a library of type ${type} loads only the files of the application's profile, and gains no export`, async () => {
    const { 'last.ts': _, ...own } = beans;
    const index = "export { App } from './config.js'; export { Mailer } from './mailer.js';";
    const environment = { 'env.d.ts': 'declare const process: { env: Record<string, string | undefined> };' };
    const workspace = createWorkspace({
      ...packageFiles('mail', { ...own, ...environment, 'index.ts': index }, { manifest: { type } }),
      ...packageFiles('app', {
        ...environment,
        'main.ts': `import { Configuration, createContext, Import } from 'prewire';
          import { App as Mail, Mailer } from 'mail';
          @Configuration() @Import(Mail) class App {}
          process.env.DB = 'set';
          console.log((await ${start}).get(Mailer).name);`,
      }),
    });
    workspace.build('mail');
    workspace.install('mail');
    workspace.build('app');
    assert.is(await workspace.run(), 'config.ts\ndb.ts set\ndev.ts\ndev\n');
    assert.not.match(workspace.read('mail/dist/beans/db.js') + workspace.read('mail/dist/beans/dev.js'), '$prewire');
  });
}

test.run();
