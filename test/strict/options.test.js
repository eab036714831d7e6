import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { createWorkspace, packageFiles } from '../library/workspace.js';
import { check, compilerOptions, open, withProject, writeProject } from '../projects/support.js';
import { writeFiles } from '../support/files.js';
import { application, cachedVoid } from '../ts-patch/project.js';

const sources = { ...application, 'src/beans/mailer.ts': cachedVoid };
const strict = (value) => ({ prewire: { strict: value } });
const config = (more) => ({ compilerOptions, include: ['src'], ...more });
const verdicts = ({ diagnostics }) => diagnostics.map(({ severity, name }) => `${severity} ${name}`);
const verdictsOf = (files) => withProject(writeProject({ ...sources, ...files }), (one) => verdicts(one.build()));

const bases = {
  'on.json': strict(true),
  'off.json': strict(false),
  'other.json': { extends: './on', prewire: {} },
  'node_modules/@team/config/package.json': { name: '@team/config', exports: { './node': './configs/node.json' } },
  'node_modules/@team/config/configs/node.json': strict(true),
  'node_modules/plain/package.json': { name: 'plain' },
  'node_modules/plain/tsconfig.json': strict(true),
};

for (const [written, severity] of [
  [{}, 'warning'],
  [strict(true), 'error'],
  [{ extends: './other.json' }, 'error'],
  [{ extends: '@team/config/node' }, 'error'],
  [{ extends: 'plain' }, 'error'],
  [{ extends: ['./off.json', './on.json'] }, 'error'],
  [{ extends: ['./on.json', './off.json'] }, 'warning'],
  [{ extends: './on.json', ...strict(false) }, 'warning'],
  [{ extends: './on.json', ...strict(null) }, 'warning'],
]) {
  test(`${JSON.stringify(written)} gives the severity ${severity}`, () => {
    assert.equal(verdictsOf({ ...bases, 'tsconfig.json': config(written) }), [`${severity} cached-void`]);
  });
}

for (const [prewire, column, message, help] of [
  ['true', 14, '"prewire" must be an object, but is true', '"strict": true'],
  ['["strict"]', 14, '"prewire" must be an object, but is ["strict"]', '"strict": true'],
  ['{ "strict": "true" }', 26, '"strict" in "prewire" must be true or false, but is "true"', '"strict": true'],
  ['{ "stict": true }', 25, '"prewire" has no option "stict"', '"strict": true'],
  ['{ "verbose": true }', 27, '"prewire" has no option "verbose"', 'the options are: strict, library'],
]) {
  test(`"prewire": ${prewire} is refused where it is written, once`, () => {
    const folder = writeProject({
      ...sources,
      'base.json': `{\n  "prewire": ${prewire}\n}`,
      'tsconfig.json': config({ extends: ['./base.json', './base.json'] }),
    });
    assert.equal(check(folder), [`invalid-project-option base.json:2:${column}`]);
    const [diagnostic] = withProject(folder, (project) => project.build().diagnostics);
    assert.is(diagnostic.message, message);
    assert.match(diagnostic.help[0], help);
  });
}

test('an open project follows an edit to an extended file', () => {
  const folder = writeProject({ ...sources, 'base.json': {}, 'tsconfig.json': config({ extends: './base.json' }) });
  const project = open(folder);
  try {
    assert.equal(verdicts(project.build()), ['warning cached-void']);
    writeFiles(folder, { 'base.json': strict(true) });
    assert.ok(project.refresh());
    assert.equal(verdicts(project.build()), ['error cached-void']);
  } finally {
    project.close();
  }
});

test('each project of a solution decides for itself, and a solution is told that it cannot', () => {
  const solution = (own) => ({
    'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }], ...strict(true) },
    'tsconfig.app.json': config(own),
  });
  assert.equal(verdictsOf(solution({})), ['warning cached-void', 'warning ignored-project-option']);
  assert.equal(verdictsOf(solution(strict(false))), ['warning cached-void']);
  assert.equal(verdictsOf(solution(strict(true))), ['error cached-void']);
});

test('a warning inside a library stops a strict application, which can silence it at its createContext', () => {
  const main = (comment) => `import { Configuration, EnableCaching, Import, createContext } from 'prewire';
import { Mailer } from 'mail';
@Configuration() @Import(Mailer) @EnableCaching() class App {}
${comment}
void createContext(App);
`;
  const app = packageFiles('app', { 'main.ts': main('') }, { references: ['mail'] });
  Object.assign(app['app/tsconfig.json'], strict(true));
  const mail = packageFiles('mail', { 'index.ts': cachedVoid }, { options: { composite: true } });
  const workspace = createWorkspace({ ...mail, ...app });
  workspace.link('mail');
  const failed = workspace.tryBuild('app');
  assert.equal(verdicts(failed), ['error cached-void']);
  assert.match(failed.report, 'put // prewire-ignore cached-void above the createContext call');
  workspace.write({ 'app/src/main.ts': main('// prewire-ignore cached-void') });
  workspace.build('app');
});

test.run();
