import fs from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startServer } from '../editor/tsserver.js';
import { createProject } from '../support/packed.js';
import { pluginsFromManual, tsconfig } from '../ts-patch/project.js';
import { security } from './programs.js';

const name = 'src/security.ts';

function edited(text, changes) {
  const lines = text.split('\n');
  const offsetOf = ({ line, offset }) =>
    lines.slice(0, line - 1).reduce((sum, each) => sum + each.length + 1, offset - 1);
  return changes.reduceRight(
    (rest, { start, end, newText }) => rest.slice(0, offsetOf(start)) + newText + rest.slice(offsetOf(end)),
    text,
  );
}

test("each of tsserver's quick fixes for the security example builds and caches", async () => {
  const files = {
    ...security(),
    'tsconfig.json': tsconfig({ plugins: pluginsFromManual('Editor'), noUnusedLocals: true, types: ['node'] }),
  };
  const project = await createProject({ files, tools: ['typescript6', '@types/node'] });
  // tsserver looks for plugins from its own real path, so a link to it would not do.
  const [linked, real] = [
    project.path('node_modules/typescript'),
    fs.realpathSync(project.path('node_modules/typescript')),
  ];
  if (real !== linked) {
    fs.unlinkSync(linked);
    fs.cpSync(real, linked, { recursive: true });
  }
  const editor = startServer(project);
  try {
    await editor.open(name);
    const [{ start, end, code }] = await editor.diagnostics(name);
    const range = { startLine: start.line, startOffset: start.offset, endLine: end.line, endOffset: end.offset };
    const fixes = await editor.request('getCodeFixes', { file: project.path(name), ...range, errorCodes: [code] });
    assert.equal(
      fixes.map(({ description }) => description),
      ['Inject Lazy<UserService> in authRealm', 'Start securityFilter later, with @Order(1)'],
    );

    for (const { changes } of fixes) {
      assert.equal(
        changes.map(({ fileName }) => fileName),
        [project.path(name)],
      );
      const text = edited(files[name], changes[0].textChanges);
      await editor.replace(name, project.read(name), text);
      assert.equal(await editor.diagnostics(name), []);
      project.write({ [name]: text });
      const { status, output } = await project.run('prewire', ['run', 'src/main.ts']);
      assert.equal([status, output.match(/(?<=loads so far: )\d+/g)], [0, ['1', '1', '2', '2']], output);
    }
  } finally {
    await editor.stop();
  }
});

test.run();
