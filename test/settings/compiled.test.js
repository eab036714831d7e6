import fs from 'node:fs';
import path from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { createWorkspace, packageFiles } from '../library/workspace.js';
import { compilerOptions, withProject, writeProject } from '../projects/support.js';
import { root } from '../support/files.js';

// The fixtures take `URL` from Node's types, and these from the DOM's.
const lib = ['ES2022', 'DOM', 'ESNext.Disposable'];

for (const fixture of ['groups', 'groups-that-cannot-be-filled']) {
  test(`settings/${fixture} reads the same in TypeScript 5, 6 and 7`, () => {
    const main = fs.readFileSync(path.join(root, 'test/fixtures/settings', fixture, 'main.ts'), 'utf8');
    const observe = (typescript) => {
      const folder = writeProject(
        { 'main.ts': main, 'tsconfig.json': { compilerOptions: { ...compilerOptions, lib } } },
        typescript,
      );
      return withProject(folder, (project) => {
        const { diagnostics, compilation } = project.build();
        // A look-up's key holds a hash of the folder.
        return (
          diagnostics.map(({ message }) => message).join('\n') ||
          compilation.edit(path.join(folder, 'main.ts')).code.replace(/@\w{8}/g, '')
        );
      });
    };
    const expected = observe(6);
    assert.match(expected, /"name":"url","type":\{"kind":"url"\}|cannot hold itself/);
    for (const typescript of [5, 7]) assert.is(observe(typescript), expected);
  });
}

test("a library's groups, durations and URLs reach the application", async () => {
  const mail = `import { Component, Value, type Duration } from 'prewire';
interface Smtp { url: URL; id: string; file?: string; options: { timeout: Duration } }
@Component()
export class Mailer {
  constructor(@Value('mail') readonly smtp: Smtp) {}
}`;
  const main = `import { createContext } from 'prewire';
import { Mailer } from 'mail';
const env = { MAIL_URL: 'smtp://h:25', MAIL_ID: '/a#b', MAIL_OPTIONS_TIMEOUT: 'PT5S' };
const { smtp } = (await createContext(Mailer, { env })).get(Mailer);
console.log(smtp.url.port, JSON.stringify(smtp));`;
  const workspace = createWorkspace({
    ...packageFiles('mail', { 'index.ts': mail }, { options: { lib, experimentalDecorators: true } }),
    ...packageFiles('app', { 'main.ts': main }, { options: { lib } }),
  });
  workspace.build('mail');
  workspace.install('mail');
  workspace.build('app');
  assert.is(await workspace.run(), '25 {"id":"/a#b","options":{"timeout":"5s"},"url":"smtp://h:25"}\n');
});

test.run();
