// One file under several paths, and packages that ship only source.
import fs from 'node:fs';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { joinPath, pathKey, specifierOf, spelled } from '../../dist/transformer/model/paths.js';
import { createProject } from '../support/packed.js';
import { seeded } from '../support/seeds.js';
import { createApplication, manual, printed, tsconfig } from '../tools/application.js';

test('on Windows, every spelling of a path has one key, and another path has another', () => {
  const name = fc.stringMatching(/^[a-zA-Z][\w .-]{0,5}\w$/);
  const property = fc.property(fc.array(name, { minLength: 3, maxLength: 6 }), fc.boolean(), (names, isShare) => {
    const tail = names.join('\\');
    const [plain, long] = isShare ? [`\\\\${tail}`, `\\\\?\\UNC\\${tail}`] : [`c:\\${tail}`, `\\\\?\\C:\\${tail}`];
    const all = [plain, long, plain.replaceAll('\\', '/')];
    assert.equal(
      [...new Set(all.map((each) => spelled(each, 'win32')))],
      [`${isShare ? '//' : 'C:/'}${names.join('/')}`],
    );
    assert.is(new Set([...all, plain.toUpperCase()].map((each) => pathKey(each, 'win32'))).size, 1);
    assert.is.not(pathKey(`${plain}x`, 'win32'), pathKey(plain, 'win32'));
    assert.is(pathKey(plain, 'linux'), plain);
  });
  fc.assert(property, seeded(200));
});

test('joins and imports keep to their drive or share', () => {
  assert.is(joinPath('//server/share/app/src', '../beans'), '//server/share/app/beans');
  assert.is(joinPath('/app/src', './beans'), '/app/src/beans');
  assert.is(specifierOf('C:/app/src/beans/a.ts', 'c:/app/src/main.ts'), './beans/a.ts');
  assert.is(specifierOf('//server/share/lib/a.ts', '//SERVER/share/app/main.ts'), '../lib/a.ts');
  assert.is(specifierOf('D:/lib/a.ts', 'C:/app/main.ts'), 'D:/lib/a.ts');
  assert.is(specifierOf('//server/other/a.ts', '//server/share/main.ts'), '//server/other/a.ts');
});

/** Moves a part of the project, and leaves a link in its place. */
function moveBehindLink(project, from, to) {
  fs.mkdirSync(project.path(`${to}/..`), { recursive: true });
  fs.renameSync(project.path(from), project.path(to));
  fs.symlinkSync(project.path(to), project.path(from));
}

const ways = [
  'prewire run src/main.ts',
  'node --import prewire/register src/main.ts',
  'prewire build src/main.ts -o out.mjs >&2 && node out.mjs',
  'rollup -c --silent && node dist/main.mjs',
];

for (const [what, from, to] of [
  ['its sources', 'src', 'elsewhere/deep/source'],
  ['a scanned file', 'src/beans/greeter.ts', 'src/.real/greeter.ts'],
]) {
  test(`a project is compiled with ${what} behind a link`, async () => {
    const project = await createApplication({ 'rollup.config.mjs': manual('Rollup') }, ['rollup']);
    moveBehindLink(project, from, to);
    for (const way of ways) {
      const result = await project.run('sh', ['-c', way]);
      assert.ok(result.stdout.startsWith(printed), `${way}\n${result.output}`);
      assert.not.match(result.stderr, 'PW');
    }
  });
}

test('a file that the program has under two paths gets a warning', async () => {
  const project = await createApplication({ 'src/shared/tool.ts': 'export class Tool {}' });
  fs.symlinkSync(project.path('src/shared/tool.ts'), project.path('src/tool.ts'));
  const { stderr } = await project.run('prewire', ['check']);
  assert.match(stderr, /warning PW\d+ two-spellings: this file is also in the program as .*tool\.ts/);
});

test("a workspace package's source runs and bundles, and a build that cannot write it says so", async () => {
  const project = await createProject({
    files: {
      'tsconfig.json': tsconfig({
        module: 'NodeNext',
        moduleResolution: 'NodeNext',
        rootDir: 'src',
        outDir: 'dist',
        lib: undefined,
      }),
      'packages/mail/package.json': { name: 'mail', type: 'module', exports: './index.ts' },
      'packages/mail/index.ts': `import { Cacheable, Service } from 'prewire';
        @Service() export class Mailer { sent = 0; @Cacheable('mail') send(to: string) { return to + ++this.sent; } }`,
      'src/main.ts': `import { Configuration, EnableCaching, Import, createContext } from 'prewire';
        import { Mailer } from 'mail';
        @Configuration() @EnableCaching() @Import(Mailer) class App {}
        const mailer = (await createContext(App)).get(Mailer);
        console.log(mailer.send('a'), mailer.send('a'));`,
    },
  });
  fs.symlinkSync(project.path('packages/mail'), project.path('node_modules/mail'));
  for (const way of ways.slice(0, 3)) assert.is((await project.run('sh', ['-c', way])).stdout, 'a1 a1\n', way);
  const built = await project.run('prewire', ['build']);
  assert.match(
    built.stderr,
    /main\.ts:4:\d+ - error PW\d+ not-emitted: Mailer is in packages\/mail\/index\.ts/,
    built.output,
  );
  assert.equal([built.status, project.exists('dist')], [1, false]);
});

test.run();
