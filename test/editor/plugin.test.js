import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { packageFiles } from '../library/workspace.js';
import { createProject } from '../support/packed.js';
import { application, cachedVoid, earlyFilter, pluginsFromManual, tsconfig } from '../ts-patch/project.js';
import { startServer } from './tsserver.js';

const plugins = pluginsFromManual('Editor');
const filter = 'src/beans/filter.ts';

async function inEditor(files, work, { typescript = 'typescript5', prepare } = {}) {
  const project = await createProject({ files: { 'tsconfig.json': tsconfig({ plugins }), ...files } });
  project.addTool(typescript);
  prepare?.(project);
  // TypeScript 7 has no tsserver, so its users point the editor at Prewire's own TypeScript 6.
  const editor = startServer(
    project,
    typescript === 'typescript7' ? 'node_modules/prewire/node_modules/typescript' : undefined,
  );
  try {
    await work(editor, project);
  } finally {
    await editor.stop();
  }
}

const headlines = (diagnostics) => diagnostics.map(({ text }) => text.split(':')[0]);

/** Puts `wrapper`, a module that may import './real-compile.js', in the place of the installed `compile`. */
function wrapCompile(project, wrapper) {
  const folder = 'node_modules/prewire/dist/transformer';
  project.write({
    [`${folder}/real-compile.js`]: project.read(`${folder}/compile.js`),
    [`${folder}/compile.js`]: wrapper,
  });
}

for (const typescript of ['typescript5', 'typescript7']) {
  test(`${typescript}: diagnostics come and go while typing, with the chain as related locations`, () =>
    inEditor(
      { ...application, [filter]: earlyFilter, 'src/beans/mailer.ts': cachedVoid },
      async (editor, project) => {
        await editor.open(filter);
        const [early, ...others] = await editor.diagnostics(filter);
        assert.equal(others, []);
        assert.equal(
          [early.category, early.code, early.source, early.start],
          ['error', 301, 'prewire', { line: 6, offset: 15 }],
        );
        assert.match(early.text, /^PW301 early-bean: 'users' .*\n  help: /);
        assert.equal(
          early.relatedInformation.map(({ message, span }) => [message.split(',')[0], span.file, span.start.line]),
          [
            ['needed by realm', project.path(filter), 6],
            ['needed by filter', project.path(filter), 13],
          ],
        );
        assert.equal(
          (await editor.diagnostics('src/beans/mailer.ts')).map(({ category }) => category),
          ['warning'],
        );

        // The cause lies in another file, whose edits are not saved.
        await editor.open('src/beans/users.ts');
        await editor.replace('src/beans/users.ts', `@Cacheable('users') find`, 'find');
        assert.equal(await editor.diagnostics(filter), []);
        await editor.replace('src/beans/users.ts', 'find(name: string)', `@Cacheable('users') find(name: string)`);
        await editor.replace(filter, 'Initialization(): void {}', `Initialization(): void { const n: number = ''; }`);
        assert.equal(
          (await editor.diagnostics(filter)).map(({ code }) => code),
          [2322, 301],
        );

        await editor.replace(filter, 'class Page {}', 'class Page {');
        assert.not.match(JSON.stringify(await editor.diagnostics(filter)), 'PW');
        await editor.replace(filter, 'class Page {', 'class Page {}');
        await editor.replace(filter, '@Component()', '\n\n@Component()');
        assert.is((await editor.diagnostics(filter)).at(-1).start.line, 8);
      },
      { typescript },
    ));
}

test('scanned files outside the project count, and their faults show in it', () =>
  inEditor(
    { ...application, [filter]: earlyFilter, 'tsconfig.json': tsconfig({ plugins }, { include: ['src/*.ts'] }) },
    async (editor) => {
      await editor.open('src/main.ts');
      const diagnostics = await editor.diagnostics('src/main.ts');
      assert.equal(headlines(diagnostics), ['PW301 early-bean']);
      assert.match(diagnostics[0].text, 'src/beans/filter.ts:6');
    },
  ));

test('a referenced library need not be built', () => {
  const sources = Object.fromEntries(Object.entries(application).map(([name, text]) => [name.slice(4), text]));
  const main = `import { Component, Configuration, Import, createContext } from 'prewire';
import { App, type Store } from 'users';
@Component() class Page { constructor(readonly store: Store, readonly absent: Map<1, 2>) {} }
@Configuration() @Import(App, Page) class Site {}
await createContext(Site);
`;
  const index = `export * from './main.js';\nexport * from './store.js';\n`;
  const files = {
    ...packageFiles('users', { ...sources, 'index.ts': index }, { options: { composite: true } }),
    ...packageFiles('app', { 'main.ts': main }, { options: { plugins }, references: ['users'] }),
  };
  return inEditor(
    files,
    async (editor) => {
      await editor.open('app/src/main.ts');
      assert.equal(
        (await editor.diagnostics('app/src/main.ts')).map(({ start }) => start),
        [{ line: 3, offset: 62 }],
      );
    },
    { prepare: (project) => fs.symlinkSync(project.path('users'), project.path('node_modules/users')) },
  );
});

test("a diagnostic's fixes are offered as quick fixes", () => {
  const wrapper = `import * as real from './real-compile.js';
    export function compile(...args) {
      const compilation = real.compile(...args);
      const fixes = ({ span }) => [{ title: 'Remove it', edits: [{ ...span, text: '' }] }];
      return { ...compilation, diagnostics: compilation.diagnostics.map((one) => ({ ...one, fixes: fixes(one) })) };
    }`;
  return inEditor(
    { ...application, [filter]: earlyFilter },
    async (editor, project) => {
      await editor.open(filter);
      const [{ start, end, code }] = await editor.diagnostics(filter);
      assert.ok((await editor.request('getSupportedCodeFixes')).includes(String(code)));
      const file = project.path(filter);
      const fixesAt = (line) =>
        editor.request('getCodeFixes', {
          file,
          startLine: line,
          endLine: line,
          startOffset: 20,
          endOffset: 20,
          errorCodes: [code],
        });
      assert.equal(await fixesAt(start.line), [
        {
          fixName: 'prewire',
          description: 'Remove it',
          changes: [{ fileName: file, textChanges: [{ start, end, newText: '' }] }],
        },
      ]);
      assert.equal(await fixesAt(1), []);
    },
    { prepare: (project) => wrapCompile(project, wrapper) },
  );
});

test("a crash of the compiler leaves TypeScript's diagnostics alone", () =>
  inEditor(
    { ...application, 'src/bad.ts': `export const n: number = '';\n` },
    async (editor) => {
      await editor.open('src/bad.ts');
      assert.equal(
        (await editor.diagnostics('src/bad.ts')).map(({ code }) => code),
        [2322],
      );
    },
    { prepare: (project) => wrapCompile(project, `export function compile() { throw new Error('a bug'); }`) },
  ));

test.run();
