import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startServer } from '../editor/tsserver.js';
import { createProject } from '../support/packed.js';
import { bundlers } from '../tools/bundlers.js';
import { application, cachedVoid, pluginsFromManual, tsconfig, tspcProject } from '../ts-patch/project.js';

const mailer = 'src/beans/mailer.ts';
const base = (strict) => ({ 'base.json': { prewire: { strict } } });
const filesWith = (options) => ({
  ...application,
  ...base(true),
  [mailer]: cachedVoid,
  'tsconfig.json': tsconfig(options, { extends: './base.json' }),
});

const hosts = {
  'prewire run': { build: ['prewire', ['run', 'src/main.ts']] },
  'prewire build': { build: ['prewire', ['build']], output: 'dist/main.js' },
  'prewire/register': { build: ['node', ['--import', 'prewire/register', 'src/main.ts']] },
  ...bundlers,
};

for (const [name, { tools, files, build, output }] of Object.entries(hosts)) {
  test(`${name} fails on a warning, and neither runs nor writes the program`, async () => {
    const project = await createProject({ files: { ...filesWith({}), ...files }, tools });
    const result = await project.run(...build);
    assert.is.not(result.status, 0, result.output);
    assert.match(result.output, '"strict" makes this warning an error');
    assert.not.match(result.output, 'Ada1');
    if (output) assert.not.ok(project.exists(output));
  });
}

test('tspc --build follows the option from one incremental build to the next', async () => {
  const project = await tspcProject({ ...filesWith({ composite: true }), ...base(false) });
  assert.match(await project.build('--build'), 'warning PW');
  for (const [value, expected] of [
    [true, /error TS\d+: PW\d+ cached-void/],
    ['yes', /error TS111: .* must be true or false, but is "yes" \(base\.json:/],
  ]) {
    project.write(base(value));
    const { status, output } = await project.tspc('--build');
    assert.is.not(status, 0, output);
    assert.match(output, expected);
  }
  project.write(base(false));
  await project.build('--build');
  assert.is(await project.output(), 'Ada1 Ada1\n');
});

test('the editor follows the option, and shows a bad value at createContext', async () => {
  const project = await createProject({ files: filesWith({ plugins: pluginsFromManual('Editor') }) });
  project.addTool('typescript5');
  const editor = startServer(project);
  const shown = async (file) => (await editor.diagnostics(file)).map(({ category, text }) => `${category} ${text}`);
  try {
    await editor.open(mailer);
    assert.match((await shown(mailer))[0], /^error PW\d+ cached-void/);
    project.write(base(false));
    assert.match((await shown(mailer))[0], /^warning PW\d+ cached-void/);
    project.write(base(1));
    assert.match((await shown('src/main.ts'))[0], /^error PW111 invalid-project-option/);
  } finally {
    await editor.stop();
  }
});

test.run();
